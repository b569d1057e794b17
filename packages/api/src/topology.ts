import { z } from 'zod';
import { NodeRef, oneOf, pagedAnswer, TopologyQuery, time, topologyAnswer, wholeNumber } from './common.ts';

const area = z.string().describe('Such as `IS-IS L1 49.0001`, `IS-IS L2` or `OSPFv2 0.0.0.1`.');
const stale = z.boolean().describe('Kept from a peer that is restarting or out of reach.');
const topology = z.number().describe('The multi-topology ID.');
const bandwidth = z.number().describe('In bit/s.');
const labelRanges = z.array(z.object({ first: z.number(), last: z.number() }));

export const Node = NodeRef.extend({
  kind: z.enum(['router', 'pseudonode']),
  hostname: z.string().optional().describe('As advertised. `name` adds an ID where routers share one.'),
  routerIds: z.array(z.string()),
  igpId: z.string().describe('The IS-IS system ID or the OSPF router ID.'),
  as: z.number().optional(),
  areas: z.array(area),
  overloaded: z.boolean(),
  srgb: labelRanges,
  links: z.number().describe('How many links leave it.'),
  prefixes: z.number(),
  stale,
}).meta({ id: 'Node' });
export type Node = z.infer<typeof Node>;

export const Link = z
  .object({
    id: z.string(),
    from: NodeRef,
    to: NodeRef,
    reverse: z.string().optional().describe('The ID of the other direction, if that is announced.'),
    oneWay: z
      .boolean()
      .describe('It lacks the other direction that it needs. A link to another AS needs none.'),
    doubtful: z.literal(true).optional().describe('The feed would also fit another pairing of its reports.'),
    area,
    topology,
    localAddress: z.string().optional(),
    remoteAddress: z.string().optional(),
    localId: z.number().optional().describe('The interface ID of an unnumbered link.'),
    remoteId: z.number().optional(),
    igpMetric: z.number().optional(),
    teMetric: z.number().optional(),
    delay: z.number().optional().describe('In microseconds.'),
    maxBandwidth: bandwidth.optional(),
    reservableBandwidth: bandwidth.optional(),
    unreservedBandwidth: z.array(bandwidth).optional().describe('For the priorities 0 to 7.'),
    adminGroups: z.array(z.number()).describe('The numbers of the bits that are set.'),
    srlgs: z.array(z.number()),
    adjacencySids: z.array(z.string()).describe('MPLS labels and SRv6 End.X SIDs.'),
    stale,
  })
  .meta({ id: 'Link', description: 'One direction of a link.' });
export type Link = z.infer<typeof Link>;

export const Prefix = z
  .object({
    id: z.string(),
    prefix: z.string(),
    node: NodeRef,
    area,
    topology,
    metric: z.number().optional(),
    sids: z.array(
      z.object({ algorithm: z.number(), index: z.number().optional(), label: z.number().optional() }),
    ),
    stale,
  })
  .meta({ id: 'Prefix' });
export type Prefix = z.infer<typeof Prefix>;

export const Attribute = z
  .object({ name: z.string(), value: z.string() })
  .meta({ id: 'Attribute', description: 'Worded for people. Names and forms may change between releases.' });
export type Attribute = z.infer<typeof Attribute>;

export const Route = z
  .object({ area, peer: z.string(), stale, attributes: z.array(Attribute) })
  .meta({ id: 'Route', description: 'Everything that one BGP-LS route says.' });
export type Route = z.infer<typeof Route>;

export const Evidence = z
  .object({
    kind: z.string().describe('Such as `router-id`, `address` or `likeness`.'),
    message: z.string(),
    doubtful: z.boolean().describe('The feed would also fit another pairing.'),
  })
  .meta({ id: 'Evidence', description: 'Why things that the feed names apart are taken for one.' });
export type Evidence = z.infer<typeof Evidence>;

export const NodeDetail = topologyAnswer
  .extend({
    node: Node,
    routes: z.array(Route).describe('One for each area or level in which the node is announced.'),
    srv6Sids: z.array(z.string()),
    evidence: z.array(Evidence),
    lostLinks: z
      .array(z.object({ link: Link, withdrawnAt: time.optional() }))
      .describe('Its links that were lost lately.'),
  })
  .meta({ id: 'NodeDetail' });
export type NodeDetail = z.infer<typeof NodeDetail>;

export const LinkDirection = z
  .object({
    link: Link,
    route: Route,
    withdrawnAt: time.optional().describe('Present when this is the last that was known of a lost link.'),
  })
  .meta({ id: 'LinkDirection' });
export type LinkDirection = z.infer<typeof LinkDirection>;

export const LinkDetail = topologyAnswer
  .extend({
    forward: LinkDirection,
    reverse: LinkDirection.optional(),
    sameWire: z
      .array(Link)
      .describe('What other protocols, levels, topologies and producers report of its wire.'),
    evidence: z.array(Evidence),
  })
  .meta({ id: 'LinkDetail' });
export type LinkDetail = z.infer<typeof LinkDetail>;

export const NodePage = pagedAnswer.extend({ items: z.array(Node) }).meta({ id: 'NodePage' });
export type NodePage = z.infer<typeof NodePage>;
export const LinkPage = pagedAnswer.extend({ items: z.array(Link) }).meta({ id: 'LinkPage' });
export type LinkPage = z.infer<typeof LinkPage>;
export const PrefixPage = pagedAnswer.extend({ items: z.array(Prefix) }).meta({ id: 'PrefixPage' });
export type PrefixPage = z.infer<typeof PrefixPage>;

export const ListQuery = TopologyQuery.extend({
  match: z.string().trim().optional().describe('Text that a name, ID, address, prefix or SID must contain.'),
  area: z
    .string()
    .trim()
    .optional()
    .describe('Whole words of an area: `0.0.0.1`, `49.0001`, `IS-IS L2`, `OSPFv2`.'),
  node: z.string().trim().optional().describe('Only what belongs to this router: its name, router ID or ID.'),
  limit: wholeNumber(1, 10_000).default(1000).describe('1,000 by default.'),
  after: z.string().optional().describe('The `next` of the page before.'),
});

export const SearchQuery = TopologyQuery.extend({
  q: z.string().trim().min(1).describe('A name, router ID, address, prefix or SID, or a part of one.'),
  kind: oneOf('node', 'link', 'prefix').optional(),
  limit: wholeNumber(1, 100).default(20),
});

export const SearchHit = z
  .object({
    kind: z.enum(['node', 'link', 'prefix']),
    id: z.string(),
    title: z.string(),
    node: NodeRef.describe('The node itself, the start of the link, or the origin of the prefix.'),
    matched: Attribute,
    down: z.literal(true).optional().describe('It was lost lately.'),
  })
  .meta({ id: 'SearchHit' });
export type SearchHit = z.infer<typeof SearchHit>;

export const SearchResult = topologyAnswer
  .extend({ total: z.number(), hits: z.array(SearchHit).describe('Best first.') })
  .meta({ id: 'SearchResult' });
export type SearchResult = z.infer<typeof SearchResult>;

export const GraphNode = NodeRef.extend({
  area: z.number().describe('An index into `areas`.'),
  pseudonode: z.literal(true).optional(),
  state: z.enum(['overloaded', 'stale', 'down']).optional(),
}).meta({ id: 'GraphNode' });
export type GraphNode = z.infer<typeof GraphNode>;

export const GraphEdge = z
  .object({
    id: z.string().describe('The ID of one direction.'),
    reverse: z.string().optional().describe('The ID of the other.'),
    area: z.number(),
    from: z.string(),
    to: z.string(),
    state: z.enum(['one-way', 'stale', 'down']).optional(),
    doubtful: z.literal(true).optional(),
  })
  .meta({ id: 'GraphEdge', description: 'Both directions of a link.' });
export type GraphEdge = z.infer<typeof GraphEdge>;

export const Graph = topologyAnswer
  .extend({ areas: z.array(area), nodes: z.array(GraphNode), edges: z.array(GraphEdge) })
  .meta({
    id: 'Graph',
    description: 'What a drawing needs. Links and nodes lost lately are there as `down`.',
  });
export type Graph = z.infer<typeof Graph>;
