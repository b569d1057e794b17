// The scenario lives in the view: a field for each part, with its values between commas.
import type { Graph, GraphEdge, GraphNode } from '@bgpls/api';
import { SCENARIO_ROWS, type ScenarioPartName } from '@bgpls/api/scenario-parts';
import { findEdge, findNode, nodesNamed } from '../names.ts';
import type { View } from '../view.ts';

export type Scenario = Partial<Record<ScenarioPartName, string[]>>;

export const WHAT_IF_TAB = 'what-if';
export const NO_SCENARIO: View = Object.fromEntries(SCENARIO_ROWS.map(([part]) => [part, undefined]));

const SEPARATOR = /[,;]/;

export function valuesOf(view: View, part: ScenarioPartName): string[] {
  return [...new Set(view[part]?.split(SEPARATOR).map((value) => value.trim()))].filter(Boolean);
}

/** Undefined while nothing is assumed. */
export function scenarioOf(view: View): Scenario | undefined {
  const parts = SCENARIO_ROWS.filter(([part]) => valuesOf(view, part).length > 0);
  if (parts.length === 0) return undefined;
  return Object.fromEntries(parts.map(([part]) => [part, valuesOf(view, part)]));
}

/** The text of a part, with some of its values replaced. */
export function replacing(view: View, part: ScenarioPartName, old: string[], added: string[] = []): string {
  return [...valuesOf(view, part).filter((value) => !old.includes(value)), ...added].join(', ');
}

/** The link of `LINK=METRIC`, and the rest. An ID may itself end in `=`. */
export function splitMetric(value: string): [link: string, metric: string] {
  const [, link = value, metric = ''] = /^(.*)=([^=]*)$/s.exec(value) ?? [];
  return [link.trim(), metric.trim()];
}

/** Its name, where that stands for nothing else. */
export function nodeValue(graph: Graph, { id, name, pseudonode }: GraphNode): string {
  const isPlain = !pseudonode && !SEPARATOR.test(name) && !name.includes('--');
  return isPlain && nodesNamed(graph, name).length === 1 ? name : id;
}

export function endsNamed(graph: Graph, text: string): [GraphNode, GraphNode] | undefined {
  const [near, far, more] = text.split('--').map((name) => findNode(graph, name.trim()));
  return near && far && !more ? [near, far] : undefined;
}

function edgesBetween({ edges }: Graph, near: string, far: string): GraphEdge[] {
  return edges.filter(({ from, to }) => (from === near && to === far) || (from === far && to === near));
}

/** The edges that an ID or `A--B` stands for. The drawing has no interface addresses. */
export function edgesNamed(graph: Graph, text: string): GraphEdge[] {
  const ends = endsNamed(graph, text);
  return ends ? edgesBetween(graph, ends[0].id, ends[1].id) : [findEdge(graph, text) ?? []].flat();
}

/** `A--B`, unless that would also take a parallel link, or a LAN that both routers are on. */
export function pairValue(graph: Graph, { from, to }: GraphEdge): string | undefined {
  const names = [from, to].flatMap((id) => {
    const node = findNode(graph, id);
    return node && nodeValue(graph, node) !== id ? node.name : [];
  });
  const lans = new Set(graph.nodes.flatMap(({ id, pseudonode }) => (pseudonode ? id : [])));
  const lansAt = (end: string): string[] =>
    graph.edges
      .flatMap((edge) => (edge.from === end || edge.to === end ? [edge.from, edge.to] : []))
      .filter((id) => lans.has(id));
  const farLans = lansAt(to);
  const isOnly =
    edgesBetween(graph, from, to).length === 1 && !lansAt(from).some((id) => farLans.includes(id));
  return isOnly && names.length === 2 ? names.join('--') : undefined;
}

/** A value with names in place of an ID. */
function readable(graph: Graph, part: ScenarioPartName, value: string): string {
  const nameOf = (id: string): string => graph.nodes.find((node) => node.id === id)?.name ?? id;
  const link = part === 'setMetric' ? splitMetric(value)[0] : value;
  const edge = findEdge(graph, link);
  if (!edge) return nameOf(value);
  const ends = (edge.id === link ? [edge.from, edge.to] : [edge.to, edge.from]).map(nameOf);
  const count = edgesBetween(graph, edge.from, edge.to).length;
  const title = `${ends.join(part === 'setMetric' ? ' → ' : ' – ')}${count > 1 ? ` (one of ${count})` : ''}`;
  return title + value.slice(link.length);
}

/** Each thing that the view assumes, in words. */
export function assumedIn(
  graph: Graph,
  view: View,
): { part: ScenarioPartName; value: string; sentence: string }[] {
  return SCENARIO_ROWS.flatMap(([part, { says }]) =>
    valuesOf(view, part).map((value) => ({ part, value, sentence: says(readable(graph, part, value)) })),
  );
}
