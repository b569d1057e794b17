import { refusesTransit } from '../describe/node.ts';
import type { Vertex } from '../structure/elements.ts';
import type { NoPath } from './query.ts';
import { connectionRules, metricRules, type Plane, type Rule } from './rules.ts';

/**
 * Floods from the source under all rules, and lifts them one by one, last first, whenever the flood stalls.
 * The rule whose lifting lets it reach the destination is the one that removed the last path.
 */
function decisiveRule(source: Vertex, destination: Vertex, rules: readonly Rule[]): Rule | undefined {
  const heldBy = rules.map((): Vertex[] => []);
  const reached = new Set<Vertex>();
  let open = [source];
  for (let inForce = rules.length; inForce >= 0; open = heldBy[--inForce] ?? []) {
    for (let vertex = open.pop(); vertex; vertex = open.pop()) {
      if (vertex === destination) return rules[inForce];
      if (reached.has(vertex)) continue;
      reached.add(vertex);
      for (const [neighbor, bundle] of vertex.bundles) {
        for (const edge of reached.has(neighbor) ? [] : bundle) {
          if (edge.from !== vertex) continue;
          const broken = rules.findIndex((rule, position) => position < inForce && !rule.allows(edge));
          (broken < 0 ? open : heldBy[broken])?.push(neighbor);
        }
      }
    }
  }
  return undefined;
}

export function explainNoPath(
  source: Vertex,
  destination: Vertex,
  plane: Plane,
  requested: readonly Rule[],
): NoPath {
  const overload: Rule = {
    constraint: 'overload',
    effect: 'avoiding overloaded routers',
    allows: ({ from, link }) => from === source || !refusesTransit(from.node, link),
  };
  const rules = [...connectionRules(plane), overload, ...metricRules(plane), ...requested];
  const rule = decisiveRule(source, destination, rules);
  const ends = `from ${source.node.name} to ${destination.node.name}`;
  if (rule) return { constraint: rule.constraint, message: `no path ${ends} is left after ${rule.effect}` };
  const [near, far] = [source.node.domain, destination.node.domain];
  const cause = near === far ? '' : `: they are in different IGPs (${near} and ${far})`;
  return { constraint: 'connectivity', message: `no links lead ${ends}${cause}` };
}
