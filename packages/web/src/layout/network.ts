export interface Point {
  x: number;
  y: number;
}

/** A graph whose nodes are the numbers 0 to n-1. */
export interface Network {
  neighbors: number[][];
  areas: number[];
}

/** Hop counts from `source` to its `limit` nearest nodes, nearest first. */
export function nearestNodes(network: Network, source: number, limit: number): Map<number, number> {
  const hops = new Map([[source, 0]]);
  for (const [node, distance] of hops) {
    for (const next of network.neighbors[node] ?? []) {
      if (hops.size > limit) return hops;
      if (!hops.has(next)) hops.set(next, distance + 1);
    }
  }
  return hops;
}

/** The connected parts, largest first, over the edges that `joins` accepts. */
export function connectedParts(network: Network, joins: (a: number, b: number) => boolean): number[][] {
  const seen = new Uint8Array(network.neighbors.length);
  const parts: number[][] = [];
  for (let start = 0; start < seen.length; start++) {
    if (seen[start]) continue;
    seen[start] = 1;
    const part = [start];
    for (const node of part) {
      for (const next of network.neighbors[node] ?? []) {
        if (seen[next] || !joins(node, next)) continue;
        seen[next] = 1;
        part.push(next);
      }
    }
    parts.push(part);
  }
  return parts.sort((a, b) => b.length - a.length);
}

/** The network of `members` alone, numbered in their order. */
export function subnetwork(network: Network, members: number[]): Network {
  const numbers = new Map(members.map((node, index) => [node, index]));
  return {
    neighbors: members.map((node) =>
      (network.neighbors[node] ?? []).flatMap((next) => numbers.get(next) ?? []),
    ),
    areas: members.map((node) => network.areas[node] ?? 0),
  };
}
