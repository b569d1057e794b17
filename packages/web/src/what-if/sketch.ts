import type { Graph, GraphEdge, Impact, Loads } from '@bgpls/api';
import { useMemo } from 'preact/hooks';
import type { Sketch } from '../map/emphasis.ts';
import { loadPaint, type Paint } from '../map/paints.ts';
import { findNode } from '../names.ts';
import type { View } from '../view.ts';
import { chosenMove, type WhatIf } from './answers.ts';
import { edgesNamed, endsNamed, splitMetric, valuesOf } from './scenario.ts';

/** The numbers of the paths whose colours a rerouted pair borrows. */
export const MOVE_COLOURS = { before: 0, after: 2 };

/** What the map shows of the answers. */
export function useSketch(
  graph: Graph | undefined,
  view: View,
  whatIf: WhatIf | undefined,
): Sketch | undefined {
  return useMemo(
    () => graph && whatIf && sketchOf(graph, view, whatIf),
    [graph, view, whatIf?.impact.data, whatIf?.loads.data],
  );
}

function sketchOf(graph: Graph, view: View, whatIf: WhatIf): Sketch {
  const sketch: Sketch = { paints: new Map(), newEdges: [], branches: new Map() };
  const impact = whatIf.showsBefore ? undefined : whatIf.impact.data;
  if (impact) sketchChanges(sketch, graph, view);
  if (whatIf.loads.data) sketchLoads(sketch, graph, whatIf.loads.data);
  if (impact) sketchLosses(sketch, graph, impact);
  const move = impact && whatIf.question === 'impact' && chosenMove(impact, view);
  if (move) sketch.branches.set(MOVE_COLOURS.before, move.before).set(MOVE_COLOURS.after, move.after);
  return sketch;
}

function sketchChanges({ paints, newEdges }: Sketch, graph: Graph, view: View): void {
  for (const value of valuesOf(view, 'addLink')) {
    const [from, to] = endsNamed(graph, splitMetric(value)[0]) ?? [];
    if (from && to) newEdges.push({ id: `new ${value}`, from: from.id, to: to.id, area: from.area });
  }
  const changed = [
    ...newEdges,
    ...valuesOf(view, 'setMetric').flatMap((value) => edgesNamed(graph, splitMetric(value)[0])),
    ...valuesOf(view, 'overload').flatMap((value) => findNode(graph, value) ?? []),
  ];
  for (const { id } of changed) paints.set(id, 'assumed-change');
}

/** A link has the colour of its fuller direction. */
function sketchLoads({ paints, newEdges }: Sketch, graph: Graph, { links }: Loads): void {
  const paint = (edge: GraphEdge, directions: (Loads['links'][number] | undefined)[]): void => {
    const shares = directions.flatMap((direction) => direction?.utilisation ?? []);
    if (shares.length > 0) paints.set(edge.id, loadPaint(Math.max(...shares)));
  };
  const byId = new Map<string | undefined, Loads['links'][number]>(links.map((link) => [link.id, link]));
  for (const edge of graph.edges) paint(edge, [byId.get(edge.id), byId.get(edge.reverse)]);
  for (const edge of newEdges) {
    const ends = [edge.from, edge.to];
    const between = links.filter(({ from, to }) => ends.includes(from.id) && ends.includes(to.id));
    paint(
      edge,
      between.filter(({ before }) => !before),
    );
  }
}

function sketchLosses({ paints }: Sketch, graph: Graph, { down, cutOff }: Impact): void {
  const links = new Set(down.links);
  const edges = graph.edges.filter(({ id, reverse = id }) => links.has(id) || links.has(reverse));
  const groups: [Paint, { id: string }[]][] = [
    ['cut-off', cutOff.routers],
    ['assumed-down', [...down.nodes, ...edges]],
  ];
  for (const [paint, members] of groups) for (const { id } of members) paints.set(id, paint);
}
