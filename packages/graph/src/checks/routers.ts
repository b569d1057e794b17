import type { Router } from '../lsdb/facts.ts';
import { groupBy } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId } from '../order.ts';
import type { Finding } from './finding.ts';
import { idsOf, listed } from './wording.ts';

/** The groups of routers in one AS that share a name of some kind. Separate ASes may well use the same. */
function* namesakes(
  network: Network,
  has: (router: Router, name: string) => boolean,
): Iterable<[string, Router[]]> {
  for (const [name, routers] of network.routers.byName.shared()) {
    const holders = routers.filter((router) => has(router, name)).sort(byId);
    for (const group of groupBy(holders, ({ node }) => node.asn).values())
      if (group.length > 1) yield [name, group];
  }
}

export function* duplicateRouterIds(network: Network): Iterable<Finding> {
  for (const [routerId, routers] of namesakes(network, ({ node }, name) => node.routerIds.includes(name))) {
    const names = routers.map((router) =>
      router.node.hostname ? network.routers.displayName(router) : router.node.igpId,
    );
    yield {
      check: 'duplicate-router-id',
      severity: 'error',
      message: `Router ID ${routerId} is used by ${listed(names)}`,
      nodes: idsOf(routers),
      links: [],
    };
  }
}

export function* duplicateHostnames(network: Network): Iterable<Finding> {
  for (const [, routers] of namesakes(
    network,
    ({ node }, name) => node.hostname?.trim().toLowerCase() === name,
  )) {
    const ids = routers.map(({ node }) => node.routerIds[0] ?? node.igpId);
    yield {
      check: 'duplicate-hostname',
      severity: 'warning',
      message: `The host name ${routers[0]?.node.hostname} is used by ${listed(ids)}`,
      nodes: idsOf(routers),
      links: [],
    };
  }
}

export function* overloadedRouters({ routers }: Network): Iterable<Finding> {
  for (const router of routers.byId.values()) {
    if (!router.node.overloaded) continue;
    const states = router.presences.flatMap((presence) => presence.states);
    const topologies = new Set(
      states.flatMap(({ overloadedIn }) => (overloadedIn === 'all' ? 0 : overloadedIn)),
    );
    const where = topologies.has(0) ? '' : ` in topology ${listed([...topologies].map(String))}`;
    yield {
      check: 'overloaded-router',
      severity: 'warning',
      message: `${routers.displayName(router)} has the overload bit set, and carries no transit traffic${where}`,
      nodes: [router.id],
      links: [],
    };
  }
}
