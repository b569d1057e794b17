export type CheckName =
  | 'one-way-link'
  | 'asymmetric-metric'
  | 'duplicate-router-id'
  | 'prefix-sid-clash'
  | 'sid-outside-srgb'
  | 'overloaded-router'
  | 'critical-router'
  | 'critical-link';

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
