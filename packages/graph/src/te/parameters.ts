/**
 * What a path query may ask, besides its ends. The query's type, the API's schema, the RPC and its YANG, the command's
 * flags, the page's form and the manual's table all come from these rows. It imports nothing, so that all of them can.
 */

interface Wording {
  /** What a form calls it. */
  readonly label: string;
  readonly description: string;
  /** What holds when it is left out, if that needs saying. */
  readonly otherwise?: string;
  /** A form shows it at once, and the others on request. */
  readonly common?: true;
}

/** `bandwidth` is in bit/s and `delay` in microseconds. `routers`, `links` and `numbers` are lists. */
export type PathParameter = Wording &
  (
    | { readonly kind: 'choice'; readonly choices: Readonly<Record<string, string>> }
    | { readonly kind: 'number' | 'numbers'; readonly min: number; readonly max: number }
    | { readonly kind: 'bandwidth' | 'delay' | 'links' }
    | { readonly kind: 'routers'; readonly ordered?: true }
  );

export const MAX_PATHS = 64;

const ADMIN_GROUPS = { kind: 'numbers', min: 0, max: 2047 } as const;

export const PATH_PARAMETERS = {
  metric: {
    kind: 'choice',
    choices: { igp: 'IGP metric', te: 'TE metric', delay: 'Delay', hops: 'Hops' },
    label: 'Shortest by',
    description: 'what to minimise',
    otherwise: "the IGP metric, or the flexible algorithm's",
    common: true,
  },
  dataplane: {
    kind: 'choice',
    choices: { 'sr-mpls': 'SR-MPLS', srv6: 'SRv6', none: 'None' },
    label: 'Segments',
    description: 'which segments to give',
    otherwise: 'sr-mpls',
  },
  bandwidth: {
    kind: 'bandwidth',
    label: 'Free bandwidth',
    common: true,
    description: 'the bandwidth that must be unreserved on every link',
  },
  priority: {
    kind: 'number',
    min: 0,
    max: 7,
    label: 'Bandwidth priority',
    description: 'the priority of that bandwidth',
    otherwise: '7',
  },
  via: {
    kind: 'routers',
    ordered: true,
    label: 'Through routers',
    description: 'pass through these routers, in this order',
  },
  excludeNodes: { kind: 'routers', label: 'Avoid routers', description: 'avoid these routers' },
  excludeLinks: {
    kind: 'links',
    label: 'Avoid links',
    description:
      'avoid these links, in both directions: interface addresses, link IDs, or A--B for all between two routers',
  },
  excludeSrlgs: {
    kind: 'numbers',
    min: 0,
    max: 2 ** 32 - 1,
    label: 'Avoid SRLGs',
    description: 'avoid links in these SRLGs',
  },
  excludeAny: {
    ...ADMIN_GROUPS,
    label: 'Avoid admin groups',
    description: 'avoid links in any of these administrative groups, given as bit numbers',
  },
  includeAny: {
    ...ADMIN_GROUPS,
    label: 'Need any admin group',
    description: 'use only links in at least one of these administrative groups',
  },
  includeAll: {
    ...ADMIN_GROUPS,
    label: 'Need all admin groups',
    description: 'use only links in all of these administrative groups',
  },
  maxCost: {
    kind: 'number',
    min: 0,
    max: 2 ** 32 - 1,
    label: 'Highest cost',
    description: 'the most that a path may cost, in the metric that is minimised',
  },
  maxDelay: { kind: 'delay', label: 'Highest delay', description: 'the most delay that a path may have' },
  maxHops: {
    kind: 'number',
    min: 1,
    max: 65_535,
    label: 'Most hops',
    description: 'the most links that a path may have',
  },
  algorithm: {
    kind: 'number',
    min: 128,
    max: 255,
    label: 'Flexible algorithm',
    description: 'follow this flexible algorithm',
  },
  topology: {
    kind: 'number',
    min: 0,
    max: 4095,
    label: 'Multi-topology ID',
    description: 'the multi-topology ID',
    otherwise: "0, or IS-IS's topology 2 for SRv6 and for a source that has no other",
  },
  maxPaths: {
    kind: 'number',
    min: 1,
    max: MAX_PATHS,
    label: 'Equal-cost paths',
    description: 'give up to this many equal-cost paths',
    otherwise: '1',
  },
  disjoint: {
    kind: 'choice',
    choices: {
      link: 'Link-disjoint',
      node: 'Node-disjoint',
      srlg: 'SRLG-disjoint',
      'node-srlg': 'Node- and SRLG-disjoint',
    },
    label: 'Second path',
    description: 'find the cheapest two paths that share no link, and also no router, no SRLG, or neither',
  },
} as const satisfies Record<string, PathParameter>;

export type PathParameterName = keyof typeof PATH_PARAMETERS;

export const PATH_PARAMETER_ROWS = Object.entries(PATH_PARAMETERS) as [PathParameterName, PathParameter][];

type ValueOf<Row> = Row extends { choices: infer Choices }
  ? keyof Choices
  : Row extends { kind: 'routers' | 'links' }
    ? readonly string[]
    : Row extends { kind: 'numbers' }
      ? readonly number[]
      : number;

export type PathParameters = {
  readonly [Name in PathParameterName]?: ValueOf<(typeof PATH_PARAMETERS)[Name]>;
};

export type Hyphenated<Name extends string> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${Hyphenated<Rest>}`
  : Name;

/** A parameter's name as a flag, a YANG leaf, and the constraint in the reason for no path. */
export function hyphenated<Name extends string>(name: Name): Hyphenated<Name> {
  return name.replace(/[A-Z]/g, '-$&').toLowerCase() as Hyphenated<Name>;
}

const UNITS: Partial<Record<PathParameter['kind'], string>> = { bandwidth: 'bit/s', delay: 'microseconds' };

/** One sentence for a reference. */
export function parameterHelp({ kind, description, otherwise }: PathParameter): string {
  const unit = UNITS[kind] ? `, in ${UNITS[kind]}` : '';
  const sentence = `${description}${unit}${otherwise ? `; by default ${otherwise}` : ''}.`;
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}
