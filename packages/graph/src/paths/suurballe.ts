import { MultiMap } from '../multi-map.ts';
import { NONE } from '../structure/adjacency.ts';
import type { Edge, Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { Terrain } from './frontier.ts';
import { Heap } from './heap.ts';
import { Search } from './search.ts';

/**
 * The shortest path in the residual network of `first`, whose links it may only take backwards. Distances from
 * the first search, capped at the destination's, serve as potentials that keep every cost non-negative.
 */
function augmentingPath(
  network: Network,
  search: Search,
  first: Edge[],
  source: Vertex,
  destination: Vertex,
): Edge[] {
  const { first: firstOut, next: nextOut } = network.adjacency.outgoing;
  const cap = search.distanceTo(destination);
  const potential = (vertex: Vertex): number => Math.min(search.knownDistance(vertex), cap);
  const taken = new Set(first.map((edge) => edge.circuit));
  const backwards = new Map(first.map((edge) => [edge.to, edge]));
  const distances = new Float64Array(firstOut.length).fill(Number.POSITIVE_INFINITY);
  const via = new Map<Vertex, Edge>();
  const heap = new Heap();
  const offer = (vertex: Vertex, distance: number, edge?: Edge): void => {
    if (distance >= (distances[vertex.slot] ?? 0)) return;
    distances[vertex.slot] = distance;
    if (edge) via.set(vertex, edge);
    heap.push(distance, vertex.slot);
  };
  offer(source, 0);
  while (heap.size > 0 && heap.leastKey < (distances[destination.slot] ?? 0)) {
    const distance = heap.leastKey;
    const vertex = network.vertices.slots.at(heap.pop());
    if (distance > (distances[vertex.slot] ?? 0)) continue;
    const back = backwards.get(vertex);
    if (back) offer(back.from, distance, back);
    for (let slot = firstOut[vertex.slot] ?? NONE; slot !== NONE; slot = nextOut[slot] ?? NONE) {
      const edge = network.edgeSlots.at(slot);
      if (taken.has(edge.circuit)) continue;
      offer(edge.to, distance + search.costOf(edge) + potential(vertex) - potential(edge.to), edge);
    }
  }
  const path: Edge[] = [];
  for (let at = destination, edge = via.get(at); edge; edge = via.get(at)) {
    path.push(edge);
    at = edge.to === at ? edge.from : edge.to;
  }
  return path;
}

/** Takes one path out of a flow, dropping any zero-cost loop on the way. */
function takePath(flow: MultiMap<Vertex, Edge>, source: Vertex, destination: Vertex): Edge[] {
  const path: Edge[] = [];
  for (let [edge] = flow.get(source); edge; [edge] = edge.to === destination ? [] : flow.get(edge.to)) {
    const { from, to } = edge;
    flow.remove(from, edge);
    path.push(edge);
    const loop = path.findIndex((earlier) => earlier.from === to);
    if (loop >= 0) path.length = loop;
  }
  return path;
}

/** The two paths without a common link whose costs have the least sum, by Suurballe's algorithm. */
export function linkDisjointPair(
  network: Network,
  terrain: Terrain,
  source: Vertex,
  destination: Vertex,
): [Edge[], Edge[]] | undefined {
  const first = new Search(network, source, terrain).pathTo(destination);
  if (!first) return undefined;
  const search = new Search(network, source, terrain);
  const second = augmentingPath(network, search, first, source, destination);
  if (second.length === 0) return undefined;
  const edges = new Set(first);
  for (const edge of second) if (!edges.delete(edge)) edges.add(edge);
  const flow = new MultiMap<Vertex, Edge>();
  for (const edge of edges) flow.add(edge.from, edge);
  return [takePath(flow, source, destination), takePath(flow, source, destination)];
}
