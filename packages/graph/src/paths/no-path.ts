import { refusesTransit } from '../describe/node.ts';
import { presenceIn, type Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { NoPath } from './query.ts';
import { allOf, connectionRules, metricRules, type Plane, type Rule } from './rules.ts';
import { Search } from './search.ts';

/** Applies the rules one more at a time, to find the one that removes the last path. */
export function explainNoPath(
  {
    network,
    source,
    destination,
    plane,
  }: { network: Network; source: Vertex; destination: Vertex; plane: Plane },
  requested: readonly Rule[],
): NoPath {
  const overload: Rule = {
    constraint: 'overload',
    effect: 'avoiding overloaded routers',
    allows: ({ from, local, link }) => from === source || !refusesTransit(local.node, link),
  };
  const rules = [...connectionRules(plane), overload, ...metricRules(plane), ...requested];
  const weights = network.adjacency.weights('every link', () => 1);
  const survives = (count: number): boolean => {
    const terrain = { weights, allows: allOf(rules.slice(0, count)), throughOverload: true };
    return new Search(network, source, terrain).reaches(destination);
  };
  const rule = survives(0) ? rules.find((_, position) => !survives(position + 1)) : undefined;
  const ends = `from ${source.node.name} to ${destination.node.name}`;
  if (rule) return { constraint: rule.constraint, message: `no path ${ends} is left after ${rule.effect}` };
  const [near, far] = [source.node.domain, destination.node.domain];
  const cause =
    presenceIn(source, far) || presenceIn(destination, near)
      ? ''
      : `: they are in different IGPs (${near} and ${far})`;
  return { constraint: 'connectivity', message: `no links lead ${ends}${cause}` };
}
