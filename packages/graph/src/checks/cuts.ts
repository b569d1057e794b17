/** Routers and links whose loss would split the network, by Tarjan's low-link method without recursion. */
import type { Link, Router } from '../lsdb/facts.ts';
import { groupBy, obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId, compareText, least } from '../order.ts';
import type { Finding } from './finding.ts';
import { isPhantom } from './oddities.ts';
import { keysOf, linkName, routerCount } from './wording.ts';

interface Visit {
  readonly node: Router;
  readonly parent?: Visit;
  /** The link from the parent, unless there are several wires. */
  readonly arrival?: Link;
  readonly order: number;
  /** The earliest visit that the subtree reaches without the wire it arrived by. */
  low: number;
  /** The routers in the subtree. */
  routers: number;
  /** The router counts of the subtrees that hang on this node alone. */
  readonly dependents: number[];
  readonly unexplored: Link[];
  readonly intoOverloaded: Link[];
}

/** The routers outside the largest part that is left. */
function cutOff(parts: readonly number[]): number {
  return parts.reduce((sum, part) => sum + part, 0) - parts.reduce((most, part) => Math.max(most, part), 0);
}

class Cuts {
  readonly #network: Network;
  /** By slot. */
  readonly #visits: (Visit | undefined)[];
  #count = 0;

  constructor(network: Network) {
    this.#network = network;
    this.#visits = new Array(network.adjacency.routers.items.length);
  }

  *findings(): Iterable<Finding> {
    const nodes = [...this.#network.routers.byId.values()].sort(byId);
    const pieces = new Map<Router, Set<Visit[]>>();
    for (const root of nodes) {
      if (this.#visits[root.slot] || this.#nodeOf(root) !== root || this.#refusesTransit(root)) continue;
      const piece = this.#visitPiece(root);
      for (const router of this.#hangOverloaded(piece))
        obtain(pieces, router, () => new Set<Visit[]>()).add(piece);
      for (const visit of piece.toReversed()) this.#countInto(visit);
      const total = piece[0]?.routers ?? 0;
      for (const visit of piece) {
        if (visit.dependents.length > 0 && !this.#onlyJoinsNeighbors(visit, piece))
          yield* this.#criticalNode(visit, total);
        const lost =
          visit.arrival && visit.low >= visit.order ? cutOff([visit.routers, total - visit.routers]) : 0;
        if (visit.arrival && lost > 0) yield this.#criticalLink(visit.arrival, lost);
      }
    }
    // Two overloaded routers that hang on no common piece have only the wires between them.
    for (const router of nodes.filter((each) => this.#refusesTransit(each))) {
      for (const [other, links] of groupBy(this.#usableLinks(router), ({ to }) => to)) {
        const shareAPiece = [...(pieces.get(router) ?? [])].some((piece) => pieces.get(other)?.has(piece));
        const isAlone =
          router.id < other.id &&
          this.#refusesTransit(other) &&
          links.every(({ wire }) => wire === links[0].wire);
        if (isAlone && !shareAPiece) yield this.#criticalLink(links[0], 1);
      }
    }
  }

  #nodeOf(node: Router): Router {
    return node.pseudonode ? this.#network.wires.lanOf(node) : node;
  }

  #usableLinks(node: Router): Link[] {
    const { adjacency } = this.#network;
    const own = adjacency.linksFrom(node).filter(({ reverse, role }) => reverse && role === 'link');
    if (!node.pseudonode) return own;
    // The other pseudonodes of this LAN may have routers that this one lacks.
    const lans = new Set([node]);
    for (const lan of lans) {
      for (const { wire } of adjacency.linksFrom(lan))
        for (const { from } of wire.links) if (from.pseudonode) lans.add(from);
    }
    return [...lans].flatMap((lan) =>
      adjacency.linksFrom(lan).filter(({ reverse, role }) => reverse && role === 'link'),
    );
  }

  /** In every level of its main topology. */
  #refusesTransit(router: Router): boolean {
    if (!router.node.overloaded) return false;
    const { firstHopOnly } = this.#network.adjacency;
    const links = least(this.#usableLinks(router), (a, b) => a.topology - b.topology);
    return links.every(({ slot }) => firstHopOnly[slot] === 1);
  }

  #visitPiece(root: Router): Visit[] {
    const piece: Visit[] = [];
    const enter = (node: Router, parent?: Visit, arrival?: Link): Visit => {
      const order = this.#count++;
      const routers = Number(!node.pseudonode);
      const visit = {
        node,
        parent,
        arrival,
        order,
        low: order,
        routers,
        dependents: [],
        intoOverloaded: [],
        unexplored: this.#usableLinks(node),
      };
      this.#visits[node.slot] = visit;
      piece.push(visit);
      return visit;
    };
    for (let visit: Visit | undefined = enter(root); visit; ) {
      const link = visit.unexplored.pop();
      const next = link && this.#nodeOf(link.to);
      const known = next && this.#visits[next.slot];
      if (!link || !next) visit = this.#leave(visit);
      else if (known)
        visit.low = link.wire === visit.arrival?.wire ? visit.low : Math.min(visit.low, known.order);
      else if (this.#refusesTransit(next)) visit.intoOverloaded.push(link);
      else visit = enter(next, visit, link);
    }
    return piece;
  }

  #leave({ parent, low }: Visit): Visit | undefined {
    if (parent) parent.low = Math.min(parent.low, low);
    return parent;
  }

  /** Its own subtree must have been counted. */
  #countInto({ parent, low, routers }: Visit): void {
    if (!parent) return;
    parent.routers += routers;
    if (low >= parent.order) parent.dependents.push(routers);
  }

  /** An overloaded router joins nothing to anything. Where it has one neighbour in a piece, it is a leaf there. */
  #hangOverloaded(piece: Visit[]): Iterable<Router> {
    const attachments = groupBy(
      piece.flatMap(({ intoOverloaded }) => intoOverloaded),
      ({ to }) => to,
    );
    // A LAN leads nowhere without the one router on it that carries transit.
    const known = new Map<Router, Router>();
    const anchorOf = (node: Router): Router =>
      obtain(known, node, () => {
        const members = node.pseudonode ? this.#usableLinks(node).map(({ to }) => to) : [];
        const [only, other] = new Set(members.filter((member) => !this.#refusesTransit(member)));
        return only && !other ? only : node;
      });
    for (const [node, links] of attachments) {
      const [link] = links;
      const neighbors = new Set(links.map(({ from }) => this.#nodeOf(from)));
      const anchors = neighbors.size > 1 ? new Set([...neighbors].map(anchorOf)) : neighbors;
      const [anchor, another] = anchors;
      if (!anchor || another) continue;
      const parent = this.#visits[anchor.slot];
      const arrival = links.every(({ wire }) => wire === link.wire) ? link : undefined;
      const order = this.#count++;
      piece.push({
        node,
        parent,
        arrival,
        order,
        low: order,
        routers: 1,
        dependents: [],
        intoOverloaded: [],
        unexplored: [],
      });
    }
    return attachments.keys();
  }

  /** Where all the others are overloaded, those that are neighbours of each other have no need of it. */
  #onlyJoinsNeighbors({ node }: Visit, piece: readonly Visit[]): boolean {
    const isOther = (visit: Visit): boolean => visit.node !== node && !visit.node.pseudonode;
    if (node.pseudonode || piece.some((visit) => isOther(visit) && !this.#refusesTransit(visit.node)))
      return false;
    const others = piece.filter(isOther).map((visit) => visit.node);
    const ends = (router: Router): Router[] => this.#usableLinks(router).map(({ to }) => to);
    return others.every((router) => {
      const neighbors = new Set(ends(router).flatMap((end) => (end.pseudonode ? ends(end) : end)));
      return others.every((other) => other === router || neighbors.has(other));
    });
  }

  *#criticalNode({ node, dependents }: Visit, total: number): Iterable<Finding> {
    const rest = dependents.reduce((left, part) => left - part, total - Number(!node.pseudonode));
    const lost = cutOff([...dependents, rest]);
    if (lost === 0) return;
    const isLan = node.pseudonode || isPhantom(this.#network, node);
    yield {
      check: isLan ? 'critical-link' : 'critical-router',
      severity: 'warning',
      message: `Losing ${isLan ? 'the LAN ' : ''}${this.#network.routers.displayName(node)} would cut off ${routerCount(lost)}`,
      nodes: [node.id],
      links: [],
    };
  }

  #criticalLink({ wire }: Link, lost: number): Finding {
    const [link] = least(
      wire.links,
      (a, b) => compareText(a.from.id, b.from.id) || compareText(a.route.key, b.route.key),
    ) as [Link];
    return {
      check: 'critical-link',
      severity: 'warning',
      message: `Losing the link from ${linkName(this.#network, link)} would cut off ${routerCount(lost)}`,
      nodes: [link.from.id, link.to.id],
      links: keysOf(wire.links),
    };
  }
}

export function singlePointsOfFailure(network: Network): Iterable<Finding> {
  return new Cuts(network).findings();
}
