import type { Graph } from '@bgpls/api';
import { checksum } from '../checksum.ts';
import { arrange } from './arrange.ts';
import { boundsOf, centreOf, firstOnSpiral, PointGrid } from './geometry.ts';
import type { Network, Point } from './network.ts';
import { MIN_SPACING } from './stress.ts';

export interface Layout {
  positions: Map<string, Point>;
  /** Replaced whenever everything is arranged anew. */
  arrangement: Arrangement;
}

/** The network for which the nodes were arranged. */
interface Arrangement {
  time: number;
  /** How many nodes and edges there were. */
  size: number;
  /** For each node, a checksum of its neighbours. */
  neighborhoods: Map<string, number>;
}

/** A network that has grown by this factor is arranged again. */
const GROWTH_LIMIT = 1.25;
/** So is one that goes on growing this soon after, as its table is still loading. */
const SETTLING_MS = 15_000;
/** And one that has shrunk by this factor, or in which this share of the nodes has other neighbours. */
const SHRINK_LIMIT = 1.5;
const REWIRED_SHARE = 1 / 3;
/** As many as two changed links touch, which says nothing even in the smallest network. */
const MIN_REWIRED = 4;

/**
 * A layout for `graph` in which nodes stay where `previous` has them. Gives `previous` itself when no node is
 * new. Nodes that are gone keep their place, so that they return to it.
 */
export function updateLayout(graph: Graph, previous: Layout | undefined, time: number): Layout {
  const size = graph.nodes.length + graph.edges.length;
  const added = graph.nodes.filter(({ id }) => !previous?.positions.has(id));
  const neighborhoods = neighborhoodsOf(graph);
  if (
    !previous ||
    added.length > graph.nodes.length / 2 ||
    !suits(previous.arrangement, { time, size, neighborhoods })
  ) {
    const ids = graph.nodes.map(({ id }) => id).sort();
    const points = arrange(numberNetwork(graph, ids));
    return {
      positions: new Map(points.map((point, index) => [ids[index] ?? '', point])),
      arrangement: { time, size, neighborhoods },
    };
  }
  if (added.length === 0) return previous;
  const ids = added.map(({ id }) => id);
  return { ...previous, positions: placeNewNodes(graph, ids, new Map(previous.positions)) };
}

/** Labs and simulators reuse their router IDs, so known nodes alone do not make it the same network. */
function suits(then: Arrangement, now: Arrangement): boolean {
  // The two spare are for a link that was down at first.
  const capacity = then.size * (now.time - then.time < SETTLING_MS ? 1 : GROWTH_LIMIT) + 2;
  if (now.size > capacity || now.size < then.size / SHRINK_LIMIT) return false;
  const rewired = [...now.neighborhoods].filter(([id, sum]) => (then.neighborhoods.get(id) ?? sum) !== sum);
  return rewired.length <= Math.max(MIN_REWIRED, now.neighborhoods.size * REWIRED_SHARE);
}

function neighborhoodsOf(graph: Graph): Map<string, number> {
  const checksums = new Map(graph.nodes.map(({ id }) => [id, checksum(id)]));
  return new Map(
    [...neighborsById(graph)].map(([id, neighbors]) => [
      id,
      [...neighbors].reduce((sum, next) => sum ^ (checksums.get(next) ?? 0), 0),
    ]),
  );
}

/** Numbers the nodes in the order of `ids`, so that the order of arrival does not matter. */
function numberNetwork(graph: Graph, ids: string[]): Network {
  const numbers = new Map(ids.map((id, index) => [id, index]));
  const areas = new Map(graph.nodes.map(({ id, area }) => [id, area]));
  const neighbors = neighborsById(graph);
  return {
    neighbors: ids.map((id) =>
      [...(neighbors.get(id) ?? [])].flatMap((next) => numbers.get(next) ?? []).sort((a, b) => a - b),
    ),
    areas: ids.map((id) => areas.get(id) ?? 0),
  };
}

function neighborsById(graph: Graph): Map<string, Set<string>> {
  const neighbors = new Map(graph.nodes.map(({ id }) => [id, new Set<string>()]));
  for (const { from, to } of graph.edges) {
    neighbors.get(from)?.add(to);
    neighbors.get(to)?.add(from);
  }
  return neighbors;
}

function placeNewNodes(graph: Graph, ids: string[], positions: Map<string, Point>): Map<string, Point> {
  const neighbors = neighborsById(graph);
  const grid = new PointGrid(MIN_SPACING, positions.values());
  const bounds = boundsOf(graph.nodes.flatMap(({ id }) => positions.get(id) ?? []));
  const corner = { x: bounds.x[0], y: bounds.y[0] };
  for (const id of ids) {
    const known = [...(neighbors.get(id) ?? [])].flatMap((next) => positions.get(next) ?? []);
    const wanted = known.length > 0 ? centreOf(known) : corner;
    const point = firstOnSpiral(wanted, MIN_SPACING / 2, (place) => grid.near(place).length === 0);
    positions.set(id, point);
    grid.add(point);
  }
  return positions;
}
