/** Each check, with the title of its findings. */
export const CHECK_TITLES = {
  'one-way-link': 'One-way links',
  'asymmetric-metric': 'Asymmetric metrics',
  'duplicate-router-id': 'Duplicate router IDs',
  'prefix-sid-clash': 'Clashing prefix SIDs',
  'sid-outside-srgb': 'SID indexes outside an SRGB',
  'overloaded-router': 'Overloaded routers',
  'critical-router': 'Routers whose loss would split the network',
  'critical-link': 'Links whose loss would split the network',
  'split-network': 'Networks that are in pieces',
  'duplicate-subnet': 'Duplicate subnets',
  'duplicate-hostname': 'Duplicate host names',
  'feed-oddity': 'Oddities of the feed',
} as const;

export type CheckName = keyof typeof CHECK_TITLES;

export interface Finding {
  readonly check: CheckName;
  /** An error misroutes or drops traffic now; a warning may be intended. */
  readonly severity: 'error' | 'warning';
  /** Holds names as routers sent them. */
  readonly message: string;
  /** The IDs of the nodes and links concerned. */
  readonly nodes: readonly string[];
  readonly links: readonly string[];
}
