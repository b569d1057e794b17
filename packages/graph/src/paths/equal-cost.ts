import { byId } from '../order.ts';
import { type Edge, edgesOf, type Vertex } from '../structure/elements.ts';
import type { Search } from './search.ts';

/** Loops of zero-cost links make dead ends, of which there can be exponentially many. */
const MAX_DEAD_ENDS = 10_000;

/** The last edges of the shortest paths to `vertex`, one for each physical link, in a fixed order. */
function arrivals(search: Search, vertex: Vertex): Edge[] {
  const distance = search.knownDistance(vertex);
  return edgesOf(vertex)
    .filter(
      (edge) => edge.to === vertex && search.knownDistance(edge.from) + search.costOf(edge) === distance,
    )
    .sort((a, b) => byId(a.from.node, b.from.node) || byId(a.link, b.link))
    .filter((edge, position, all) => all.findIndex((other) => other.circuit === edge.circuit) === position);
}

/** Up to `limit` shortest paths, in an order that depends on the graph alone and not on its history. */
export function equalCostPaths(search: Search, source: Vertex, destination: Vertex, limit: number): Edge[][] {
  const any = search.pathTo(destination);
  if (!any || any.length === 0) return any ? [any] : [];
  const paths: Edge[][] = [];
  const trail: Edge[] = [];
  const onTrail = new Set([destination]);
  const choices = [arrivals(search, destination)];
  for (let deadEnds = 0; choices.length > 0 && paths.length < limit && deadEnds < MAX_DEAD_ENDS; ) {
    const edge = choices.at(-1)?.shift();
    if (!edge) {
      choices.pop();
      onTrail.delete(trail.pop()?.from ?? destination);
    } else if (edge.from === source) paths.push([...trail, edge].reverse());
    else if (onTrail.has(edge.from)) deadEnds++;
    else {
      trail.push(edge);
      onTrail.add(edge.from);
      choices.push(arrivals(search, edge.from));
    }
  }
  return paths.length > 0 ? paths : [any];
}
