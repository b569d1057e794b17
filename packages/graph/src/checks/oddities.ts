/** Habits of producers that make the feed differ from the network. They are no fault of the routers. */
import { advertsOf, type Router } from '../lsdb/facts.ts';
import { groupBy } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId } from '../order.ts';
import type { Finding } from './finding.ts';
import { idsOf, keysOf, linkName, routerNames } from './wording.ts';

const NO_SYSTEM_ID = '0000.0000.0000';

function oddity(message: string, routers: readonly Router[], links: string[] = []): Finding {
  return { check: 'feed-oddity', severity: 'warning', message, nodes: idsOf(routers), links };
}

/** Only a pseudonode's links cost nothing (RFC 2328 appendix C.3). */
function isLanWithRouterId({ adjacency }: Network, router: Router): boolean {
  const { pseudonode, hostname, family } = router.node;
  if (pseudonode || hostname || family === 'bgp' || adjacency.outgoing.length(router.slot) < 2) return false;
  return adjacency.linksFrom(router).every(({ igpMetric }) => igpMetric === 0);
}

function hasNoSystemId({ node }: Router): boolean {
  return node.igpId === NO_SYSTEM_ID && !node.hostname && node.routerIds.length === 0;
}

/** A node that the producer made up, or mistook for a router. */
export function isPhantom(network: Network, router: Router): boolean {
  return hasNoSystemId(router) || isLanWithRouterId(network, router);
}

function* oddNodes(network: Network): Iterable<Finding> {
  for (const router of network.routers.byId.values()) {
    if (!isPhantom(network, router)) continue;
    const name = network.routers.displayName(router);
    const message = hasNoSystemId(router)
      ? `The feed has a node ${name}, which is no router's system ID`
      : `${name} looks like a LAN that the feed reports under a router's ID, so paths and tables show it as a router`;
    yield oddity(message, [router], keysOf(network.adjacency.linksAt(router)));
  }
}

function* oddLinks(network: Network): Iterable<Finding> {
  const links = [...network.links.values()].filter(
    ({ from, to, igpMetric, external }) =>
      from === to || (igpMetric === undefined && !external && !from.pseudonode),
  );
  for (const link of links.filter(({ from, to }) => from === to)) {
    yield oddity(
      `The link from ${linkName(network, link)} leads back to its own node`,
      [link.from],
      [link.route.key],
    );
  }
  const unmeasured = links.filter(
    ({ from, to, role, scope }) => from !== to && role === 'link' && scope.isIgp,
  );
  for (const [scope, group] of groupBy(unmeasured, (link) => link.scope)) {
    const routers = [...new Set(group.map(({ from }) => from))].sort(byId);
    const message = `Links of ${routerNames(network, routers)} in ${scope.title} came without a metric, and no path uses them`;
    yield oddity(message, routers, keysOf(group));
  }
}

function* oddScopes(network: Network): Iterable<Finding> {
  const { census, adjacency } = network;
  for (const scope of network.scopes().filter(({ level, ospfArea }) => level ?? ospfArea)) {
    const members = [...new Set(Array.from(census.holders(scope, 'member').keys(), ({ router }) => router))];
    const title = scope.title;
    if (members.length > 1 && members.every(({ slot }) => adjacency.outgoing.length(slot) === 0)) {
      yield oddity(
        `The feed has routers of ${title} but no link. FRR exports only links that have link-params`,
        [],
      );
    }
    const hasSids = (router: Router): boolean =>
      advertsOf(router).some((advert) => advert.scope === scope && advert.sids.length > 0);
    if (!census.has(scope, 'srgb') && members.some(hasSids)) {
      yield oddity(`The feed has prefix SIDs of ${title} but no SRGB, so no label can be worked out`, []);
    }
  }
}

export function* feedOddities(network: Network): Iterable<Finding> {
  yield* oddNodes(network);
  yield* oddLinks(network);
  yield* oddScopes(network);
}
