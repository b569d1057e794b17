/** Routers and links whose loss would split the network, by Tarjan's low-link method without recursion. */
import { byId } from '../order.ts';
import { type Edge, edgesOf, type Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { Finding } from './finding.ts';
import { linkName } from './links.ts';
import { routerCount } from './wording.ts';

interface Visit {
  readonly vertex: Vertex;
  readonly parent?: Visit;
  /** The edge from the parent. */
  readonly arrival?: Edge;
  readonly order: number;
  readonly unexplored: Edge[];
  /** The earliest visit that the subtree reaches without the link it arrived by. */
  low: number;
  /** The routers in the subtree. */
  routers: number;
  /** The router counts of the subtrees that hang on this vertex alone. */
  readonly dependents: number[];
}

function visitComponent(root: Vertex, visits: Map<Vertex, Visit>): Visit[] {
  const component: Visit[] = [];
  const enter = (vertex: Vertex, parent?: Visit, arrival?: Edge): Visit => {
    const order = visits.size;
    const unexplored = edgesOf(vertex).filter(
      (edge) => edge.from === vertex && edge.reverse && edge.circuit !== arrival?.circuit,
    );
    const routers = Number(!vertex.node.pseudonode);
    const visit = { vertex, parent, arrival, order, unexplored, low: order, routers, dependents: [] };
    visits.set(vertex, visit);
    component.push(visit);
    return visit;
  };
  for (let visit: Visit | undefined = enter(root); visit; ) {
    const edge = visit.unexplored.pop();
    const known = edge && visits.get(edge.to);
    if (known) visit.low = Math.min(visit.low, known.order);
    else visit = edge ? enter(edge.to, visit, edge) : leave(visit);
  }
  return component;
}

function leave({ parent, low, routers }: Visit): Visit | undefined {
  if (!parent) return undefined;
  parent.low = Math.min(parent.low, low);
  parent.routers += routers;
  if (low >= parent.order) parent.dependents.push(routers);
  return parent;
}

/** The routers outside the largest part that is left. */
function cutOff(parts: readonly number[]): number {
  return parts.reduce((sum, part) => sum + part, 0) - parts.reduce((most, part) => Math.max(most, part), 0);
}

function* criticalVertex({ vertex: { node }, dependents }: Visit, total: number): Iterable<Finding> {
  const rest = dependents.reduce((left, part) => left - part, total - Number(!node.pseudonode));
  const lost = cutOff([...dependents, rest]);
  if (lost === 0) return;
  yield {
    check: node.pseudonode ? 'critical-link' : 'critical-router',
    severity: 'warning',
    message: `Losing ${node.pseudonode ? 'the LAN ' : ''}${node.name} would cut off ${routerCount(lost)}`,
    nodes: [node.id],
    links: [],
  };
}

function* criticalLink({ arrival, low, order, routers }: Visit, total: number): Iterable<Finding> {
  const lost = cutOff([routers, total - routers]);
  if (!arrival || low < order || lost === 0) return;
  const [edge = arrival] = arrival.circuit;
  yield {
    check: 'critical-link',
    severity: 'warning',
    message: `Losing the link from ${linkName(edge)} would cut off ${routerCount(lost)}`,
    nodes: [edge.link.from, edge.link.to],
    links: edge.circuit
      .map(({ link }) => link)
      .sort(byId)
      .map((link) => link.id),
  };
}

export function* singlePointsOfFailure(network: Network): Iterable<Finding> {
  const visits = new Map<Vertex, Visit>();
  for (const root of network.vertices.byId.values()) {
    const component = visits.has(root) ? [] : visitComponent(root, visits);
    const total = component[0]?.routers ?? 0;
    for (const visit of component) {
      yield* criticalVertex(visit, total);
      yield* criticalLink(visit, total);
    }
  }
}
