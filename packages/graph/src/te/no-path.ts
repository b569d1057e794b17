/** Which constraint removed the last path. They are applied one more at a time. */

import { formatBandwidth, formatDelay } from '@bgpls/linkstate/units';
import type { Link, Router } from '../lsdb/facts.ts';
import { Heap } from '../spf/heap.ts';
import { Search } from '../spf/search.ts';
import type { Adjacency } from '../view/adjacency.ts';
import type { Bound } from './bounds.ts';
import { type PathFinder, sumOf } from './finder.ts';
import type { Metric, NoPath, PathQuery } from './query.ts';
import { allOf, connectionRules, metricRules, type Rule, unreservedOn } from './rules.ts';

const AMOUNTS: Record<Metric, (amount: number) => string> = {
  igp: (amount) => `an IGP metric of ${amount}`,
  te: (amount) => `a TE metric of ${amount}`,
  delay: (amount) => `a delay of ${formatDelay(amount)}`,
  hops: (amount) => (amount === 1 ? '1 hop' : `${amount} hops`),
};

/** The most that any one path has on all its links. */
function widest(
  adjacency: Adjacency,
  source: Router,
  destination: Router,
  widthOf: (link: Link) => number,
): number {
  const widths = new Map([[source, Number.POSITIVE_INFINITY]]);
  const heap = new Heap();
  for (heap.push(Number.NEGATIVE_INFINITY, source.slot); heap.size > 0; ) {
    const width = -heap.leastKey;
    const router = adjacency.routers.at(heap.pop());
    if (router === destination) return width;
    for (const link of width === widths.get(router) ? adjacency.linksFrom(router) : []) {
      const onward = Math.min(width, widthOf(link));
      if (onward <= (widths.get(link.to) ?? 0)) continue;
      widths.set(link.to, onward);
      heap.push(-onward, link.to.slot);
    }
  }
  return 0;
}

export function describeEnds({ network: { routers }, source, destination }: PathFinder): string {
  return `from ${routers.displayName(source)} to ${routers.displayName(destination)}`;
}

function disconnection(finder: PathFinder): NoPath {
  const { network, source, destination } = finder;
  const shareIgp = source.scopes.some(({ igp }) => destination.scopes.some((scope) => scope.igp === igp));
  const [near, far] = [source.node, destination.node];
  const areApart = !shareIgp || (near.asn ?? far.asn) !== (far.asn ?? near.asn);
  let cause = areApart ? `: they are in different IGPs (${near.domain} and ${far.domain})` : '';
  if (network.links.size === 0) cause = ': the feed has no links at all';
  return { constraint: 'connectivity', message: `no links lead ${describeEnds(finder)}${cause}` };
}

function exceededBound(finder: PathFinder): NoPath {
  const { weights, allows } = finder.terrain;
  const isAllowed = (link: Link): boolean => Number.isFinite(weights.of(link)) && (allows?.(link) ?? true);
  const ends = describeEnds(finder);
  for (const { constraint, metric, limit, weights: bounded } of finder.bounds) {
    const best = sumOf(bounded, finder.shortest({ weights: bounded, allows: isAllowed }) ?? []);
    const message = `no path ${ends} keeps within ${AMOUNTS[metric](limit)}: the best has ${AMOUNTS[metric](best)}`;
    if (best > limit) return { constraint, message, best };
  }
  const limits = finder.bounds.map(({ metric, limit }) => AMOUNTS[metric](limit)).join(' and ');
  const message = finder.cutShort
    ? `the search was cut short before it found a path ${ends} within ${limits}`
    : `no path ${ends} keeps within ${limits} at once`;
  return { constraint: (finder.bounds.at(-1) as Bound).constraint, message };
}

export function explainNoPath(
  finder: PathFinder,
  requested: readonly Rule[],
  { priority, via = [] }: PathQuery,
): NoPath {
  const { network, plane, source, destination } = finder;
  const { adjacency } = network;
  const overload: Rule = {
    constraint: 'overload',
    effect: 'avoiding overloaded routers',
    allows: ({ from, slot }) => from === source || adjacency.firstHopOnly[slot] === 0,
  };
  const rules = [...connectionRules(network, plane), overload, ...metricRules(network, plane), ...requested];
  const weights = adjacency.weights('every link', ({ role }) =>
    role === 'link' ? 1 : Number.POSITIVE_INFINITY,
  );
  const survives = (count: number): boolean =>
    new Search(adjacency, source, {
      weights,
      allows: allOf(rules.slice(0, count)),
      throughOverload: true,
    }).reaches(destination);
  if (!survives(0)) return disconnection(finder);
  const position = rules.findIndex((_, at) => !survives(at + 1));
  const rule = rules[position];
  if (!rule) {
    if (finder.shortest()) return exceededBound(finder);
    return { constraint: 'via', message: `no path ${describeEnds(finder)} passes through ${via.join(', ')}` };
  }
  const message = `no path ${describeEnds(finder)} is left after ${rule.effect}`;
  if (rule.constraint !== 'bandwidth') return { constraint: rule.constraint, message };
  const isAllowed = allOf(rules.slice(0, position));
  const best = widest(adjacency, source, destination, (link) =>
    link.role === 'link' && isAllowed(link) ? unreservedOn(link, priority) : 0,
  );
  const offer =
    best > 0 ? `the best has ${formatBandwidth(best)}` : 'every path has a link that advertises none';
  return { constraint: 'bandwidth', message: `${message}: ${offer}`, best };
}
