/** The routes behind the entries of a topology. */
import {
  type DecodedRoute,
  isIsis,
  type LinkNlri,
  type LinkStateAttributes,
  type Nlri,
  type NodeNlri,
  type PrefixNlri,
  Protocol,
} from '@bgpls/linkstate';

export interface TopologyRoute {
  /** The NLRI in base64. */
  readonly key: string;
  readonly stale: boolean;
  readonly decoded: DecodedRoute;
}

export interface RouteOf<N extends Nlri> extends TopologyRoute {
  readonly decoded: DecodedRoute & { nlri: N };
}

/** Every route that names one node. The node exists for as long as there is any. */
export interface NodeRoutes {
  readonly advertisements: Set<RouteOf<NodeNlri>>;
  readonly prefixes: Set<RouteOf<PrefixNlri>>;
  readonly outgoing: Set<RouteOf<LinkNlri>>;
  readonly incoming: Set<RouteOf<LinkNlri>>;
}

export const NO_ATTRIBUTES: LinkStateAttributes = {};

/**
 * Identifiers leave some descriptors out, so several routes can claim one entry. The lowest key wins,
 * which makes the choice the same on every gateway, whatever the order of arrival.
 */
export function inKeyOrder<R extends TopologyRoute>(routes: Iterable<R>): R[] {
  return [...routes].sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** OpenDaylight gives direct and static routes the IS-IS containers too. */
export function hasIsisContainers(protocolId: number): boolean {
  return isIsis(protocolId) || protocolId === Protocol.direct || protocolId === Protocol.static;
}
