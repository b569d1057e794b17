import type { Link, Router } from '../lsdb/facts.ts';
import { groupBy } from '../multi-map.ts';
import { compareText } from '../order.ts';
import type { Search } from '../spf/search.ts';

/** Loops of zero-cost links make dead ends, of which there can be exponentially many. */
const MAX_DEAD_ENDS = 10_000;

/** The last links of the shortest paths to `router`, one for each wire, in a fixed order. */
function arrivals(search: Search, router: Router): Link[] {
  const links = search.arrivals(router);
  links.sort((a, b) => compareText(a.from.id, b.from.id) || compareText(a.route.key, b.route.key));
  return [...groupBy(links, ({ wire }) => wire).values()].map(([first]) => first);
}

/** Up to `limit` shortest paths, in an order that depends on the graph alone and not on its history. */
export function equalCostPaths(search: Search, source: Router, destination: Router, limit: number): Link[][] {
  const any = search.pathTo(destination);
  if (!any || any.length === 0) return any ? [any] : [];
  const paths: Link[][] = [];
  const trail: Link[] = [];
  const onTrail = new Set([destination]);
  const choices = [arrivals(search, destination)];
  for (let deadEnds = 0; choices.length > 0 && paths.length < limit && deadEnds < MAX_DEAD_ENDS; ) {
    const link = choices.at(-1)?.shift();
    if (!link) {
      choices.pop();
      onTrail.delete(trail.pop()?.from ?? destination);
    } else if (link.from === source) paths.push([...trail, link].reverse());
    else if (onTrail.has(link.from)) deadEnds++;
    else {
      trail.push(link);
      onTrail.add(link.from);
      choices.push(arrivals(search, link.from));
    }
  }
  return paths.length > 0 ? paths : [any];
}
