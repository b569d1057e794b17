import type { Router } from '../lsdb/facts.ts';
import { groupBy } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId, compareText } from '../order.ts';
import { piecesOf } from '../view/pieces.ts';
import type { Finding } from './finding.ts';
import { isPhantom } from './oddities.ts';
import { idsOf, routerCount, routerNames } from './wording.ts';

/** Separate IGP instances and ASes need not be connected. The routers of one should be. */
export function* splitNetworks(network: Network): Iterable<Finding> {
  const pieces = piecesOf(network);
  const members = [...network.routers.byId.values()].flatMap((router) => {
    if (router.pseudonode || isPhantom(network, router)) return [];
    const scopes = router.presences.flatMap(({ states }) => states.map(({ scope }) => scope));
    return scopes
      .filter(({ isIgp }) => isIgp)
      .map((scope) => ({ router, scope, piece: pieces[router.slot] }));
  });
  const reported = new Set<string>();
  for (const inIgp of groupBy(members, ({ router, scope }) => `${scope.igp} ${router.node.asn}`).values()) {
    const grouped = [...groupBy(inIgp, ({ piece }) => piece).values()];
    if (grouped.length < 2) continue;
    const parts = grouped.map(
      (part) => [...new Set(part.map(({ router }) => router))].sort(byId) as [Router, ...Router[]],
    );
    const [main, ...others] = parts.sort((a, b) => b.length - a.length || compareText(a[0].id, b[0].id));
    const apart = others.flat();
    const areas = groupBy(inIgp, ({ router, scope }) => network.areas.of(router, scope));
    const isAreaSplit = [...areas.values()].some((inArea) =>
      inArea.some(({ piece }) => piece !== inArea[0].piece),
    );
    const message =
      `The network is in ${parts.length} pieces: no link joins ${routerNames(network, apart)} ` +
      `to the ${routerCount(main?.length ?? 0)} of the largest${isAreaSplit ? '' : '. The feed may lack an area between them'}`;
    // Routers that run two IGPs are split in both.
    if (reported.has(message)) continue;
    reported.add(message);
    yield {
      check: 'split-network',
      severity: isAreaSplit ? 'error' : 'warning',
      message,
      nodes: idsOf(apart),
      links: [],
    };
  }
}
