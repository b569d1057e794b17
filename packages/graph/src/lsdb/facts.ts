/**
 * What the routers state, in the compact form that computations need. Anything else is read from the route when it is
 * wanted. The members that `identity/` works out are marked as such.
 */
import type { GraphLink, GraphNode, GraphPrefix, GraphRoute, PrefixSid, TeAttributes } from '../model.ts';
import type { NodeIdentity } from './node-identity.ts';
import type { NodeState } from './node-state.ts';
import type { Scope } from './scope.ts';
import type { FreeBandwidth } from './te-attributes.ts';

/** A node as one protocol instance names it. It lasts while any route names it. */
export interface Presence {
  readonly identity: NodeIdentity;
  /** One for each of its node routes, the most trusted first. */
  states: readonly NodeState[];
  /** Those in which any route names it. */
  scopes: readonly Scope[];
  /** How many links of other ASes lead to it. They do not put it in their scope. */
  foreignLinks: number;
  readonly adverts: Advert[];
  srv6Sids: readonly Srv6Sid[];
  /** The router IDs that its links give for it, or once gave. They may name it, but join nothing. */
  idsOnLinks: readonly string[];
  /** Identity's. */
  router: Router;
}

/** A router or a LAN, in all its protocols. */
export interface Router {
  /** Its place in the typed arrays. */
  readonly slot: number;
  readonly id: string;
  readonly pseudonode: boolean;
  presences: readonly Presence[];
  /** Those of all its presences. */
  scopes: readonly Scope[];
  node: GraphNode;
}

/** The descriptors of one end of a link, and of the other. */
export interface Interfaces {
  localIpv4: string | undefined;
  remoteIpv4: string | undefined;
  localIpv6: string | undefined;
  remoteIpv6: string | undefined;
  localId: number | undefined;
  remoteId: number | undefined;
}

/** What a link's attribute says. The TE attributes are those that SR Policy uses. */
export interface LinkState extends Interfaces, TeAttributes {
  route: GraphRoute;
  hasAttribute: boolean;
  igpMetric: number | undefined;
  bandwidth: FreeBandwidth | undefined;
  hasApplicationAttributes: boolean;
  /** Read when a flexible algorithm first asks. */
  flexAlgo: { readonly legacy: boolean; readonly attributes: TeAttributes } | undefined;
  /** Its adjacency, peering and End.X SIDs as text. See `sidsOfLink`. */
  sids: string;
  name: string | undefined;
  /** For a BGP peering: whether its SID stands for the whole session or for one link of it (RFC 9086 section 5). */
  peering: 'session' | 'adjacency' | undefined;
  described: GraphLink | undefined;
}

/** One direction of a link in one scope and topology, as one producer reports it. */
export interface Link extends LinkState {
  readonly slot: number;
  readonly local: Presence;
  readonly remote: Presence;
  readonly scope: Scope;
  readonly topology: number;
  /** Tells apart the speakers that report one network under different descriptors. */
  readonly producer: string;
  /** It is a BGP peering or leads to another AS, so no SPF uses it. */
  readonly external: boolean;
  /** The rest is identity's. */
  from: Router;
  to: Router;
  wire: Wire;
  /** The other direction of the wire, in the same scope and topology. */
  reverse: Link | undefined;
  /** The topologies in which some link leads back, which is all that the routers' two-way check asks. */
  answeredIn: readonly number[];
  /** A copy repeats another producer's link. A session runs over links that are reported themselves. */
  role: 'link' | 'copy' | 'session';
}

/** One physical link, or one router's attachment to a LAN: both directions, in every protocol, level and topology. */
export interface Wire {
  readonly links: readonly Link[];
  /** Bits of `WireEvidence`. */
  readonly evidence: number;
}

/** SIDs that a mapping server gives to `size` consecutive prefixes (RFC 8661 section 3.2). */
export interface MappingRange {
  readonly size: number;
  readonly sids: readonly PrefixSid[];
}

export interface AdvertState {
  route: GraphRoute;
  hasAttribute: boolean;
  metric: number | undefined;
  /**
   * Whether the router has the prefix itself, or passes it on from another area or level (`leaked`) or from outside the
   * IGP (`external`). Not every producer says.
   */
  origin: 'own' | 'unsaid' | 'leaked' | 'external';
  /** IS-IS's up/down bit. */
  isDown: boolean;
  /** It offers a way to the prefix, and does not just bind SIDs to it or rule unicast out. */
  isReachability: boolean;
  sids: readonly (PrefixSid & { readonly flags: number })[];
  ranges: readonly MappingRange[];
  /** For an SRv6 locator. */
  locatorAlgorithm: number | undefined;
  flexAlgoMetrics: readonly { readonly algorithm: number; readonly flags: number; readonly metric: number }[];
  forwardingAddress: string | undefined;
  described: GraphPrefix | undefined;
}

/** One node's advertisement of a prefix in one scope and topology. */
export interface Advert extends AdvertState {
  readonly owner: Presence;
  readonly destination: Destination;
  readonly scope: Scope;
  readonly topology: number;
  readonly producer: string;
  readonly ospfRouteType: number | undefined;
  /** Its place among its owner's. */
  position: number;
}

/** A prefix, with all its advertisements. */
export interface Destination {
  /** The length of the address, its octets and the prefix's length as characters, which sorts by address. */
  readonly key: string;
  readonly prefix: string;
  adverts: Advert[];
}

export interface Srv6Sid {
  readonly route: GraphRoute;
  readonly sid: string;
  readonly behavior: number | undefined;
  readonly algorithm: number | undefined;
}

/** Of two reports of one thing, the one to go by comes first. */
export function byTrust(a: Pick<NodeState, 'route' | 'hasAttribute'>, b: typeof a): number {
  const order =
    Number(a.route.stale) - Number(b.route.stale) || Number(b.hasAttribute) - Number(a.hasAttribute);
  return order || (a.route.key < b.route.key ? -1 : Number(a.route.key > b.route.key));
}

/** What a router says of itself in a scope. */
export function stateIn({ presences }: Router, scope: Scope): NodeState | undefined {
  for (const { states } of presences) for (const state of states) if (state.scope === scope) return state;
  return undefined;
}

/** Like `stateIn`, but where the feed has no node route in the scope, what the router says elsewhere in the IGP counts. */
export function capabilitiesIn(router: Router, scope: Scope): NodeState | undefined {
  return (
    stateIn(router, scope) ??
    router.presences.flatMap(({ states }) => states).find((it) => it.scope.igp === scope.igp)
  );
}

export function advertsOf({ presences }: Router): Advert[] {
  return presences.flatMap(({ adverts }) => adverts);
}

/** Both lead the same way along their wire. */
export function runAlike(a: Link, b: Link): boolean {
  return a.from === b.from || (a.from.pseudonode && b.from.pseudonode);
}

/** A link, and then what other protocols, levels, topologies and producers report of the same direction of its wire. */
export function twinsOf(link: Link): Link[] {
  return [link, ...link.wire.links.filter((other) => other !== link && runAlike(other, link))];
}
