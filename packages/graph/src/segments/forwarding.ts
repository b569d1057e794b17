import { LEVEL_1 } from '../describe/identity.ts';
import type { GraphPrefix } from '../model.ts';
import { forwardingPlane } from '../paths/plane.ts';
import { type Plane, weightsOf } from '../paths/rules.ts';
import { Search } from '../paths/search.ts';
import type { Weights } from '../structure/adjacency.ts';
import { type Edge, presenceIn, type Scope, sameScope, twinsOf, type Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';

/** One area, or all areas of an IGP. */
type Extent = Pick<Scope, 'domain'> & Partial<Scope>;

/**
 * Whether a router that sees both advertisements might follow `other`. Whatever the cost, routers prefer a prefix of
 * the area itself to one passed into it, and level 1 to level 2. Between IGPs it is a matter of configuration.
 */
function mayOutrank(other: GraphPrefix, prefix: GraphPrefix): boolean {
  if (sameScope(other, prefix)) return false;
  if (other.domain !== prefix.domain || prefix.readvertised) return true;
  return !other.readvertised && prefix.area !== LEVEL_1;
}

/** Where the routers' own forwarding follows a path. Position 0 is its source, and `edges.length` its destination. */
export class Forwarding {
  readonly network: Network;
  readonly edges: readonly Edge[];
  readonly topology: number;
  readonly algorithm: number;
  readonly #weights: Weights;
  readonly #reaches = new Map<string, number>();

  constructor(network: Network, plane: Plane, edges: readonly Edge[]) {
    this.network = network;
    this.edges = edges;
    this.topology = plane.topology;
    this.algorithm = plane.definition?.algorithm ?? 0;
    this.#weights = weightsOf(network, forwardingPlane(plane));
  }

  edgeAt(position: number): Edge {
    const edge = this.edges[position];
    if (!edge) throw new RangeError(`the path has no link ${position}`);
    return edge;
  }

  vertexAt(position: number): Vertex {
    return position === 0 ? this.edgeAt(0).from : this.edgeAt(position - 1).to;
  }

  /** The position of the next router in this direction, stepping over a pseudonode. */
  routerBeside(position: number, direction: 1 | -1): number {
    const next = position + direction;
    const inside = next > 0 && next < this.edges.length;
    return inside && this.vertexAt(next).node.pseudonode ? next + direction : next;
  }

  /** The farthest position to which any prefix could carry traffic from `start`. */
  horizon(start: number): number {
    return Math.max(...twinsOf(this.edgeAt(start)).map(({ link }) => this.#reach(start, link)));
  }

  /** Whether traffic for `prefix`, which the router at `end` advertises, takes the path on every equal-cost branch. */
  carries(start: number, end: number, prefix: GraphPrefix): boolean {
    if (prefix.topology !== this.topology || this.#reach(start, prefix) < end) return false;
    const all = this.network.prefixesByText
      .get(prefix.prefix)
      .filter(({ topology }) => topology === this.topology);
    const origins = all.filter((other) => !other.readvertised && other.domain === prefix.domain);
    if (origins.length === 0 || origins.some((origin) => origin.node !== prefix.node)) return false;
    const rivals = all.filter((other) => other.node === prefix.node && mayOutrank(other, prefix));
    if (rivals.some((rival) => this.#diverts(start, end, rival))) return false;
    // Other border routers may offer a cheaper way to a prefix that also lies outside this area.
    const onlyHere = !prefix.readvertised && rivals.every(({ domain }) => domain !== prefix.domain);
    return onlyHere || this.#reach(start, { domain: prefix.domain }) >= end;
  }

  /** Whether a router on the way has its own route to `end` in another scope, and that route leaves the path. */
  #diverts(start: number, end: number, scope: Scope): boolean {
    for (let position = start; position < end; position = this.routerBeside(position, 1)) {
      const inScope = presenceIn(this.vertexAt(position), scope.domain)?.uses.has(scope.area);
      if (!inScope || this.#reach(position, scope) >= end) continue;
      if (this.#search(position, scope).reaches(this.vertexAt(end))) return true;
    }
    return false;
  }

  /** The farthest position up to which the path is the only shortest one from `start`. */
  #reach(start: number, extent: Extent): number {
    const key = `${start} ${extent.domain} ${extent.area}`;
    const end = this.#reaches.get(key) ?? this.#follow(start, extent);
    this.#reaches.set(key, end);
    return end;
  }

  #follow(start: number, extent: Extent): number {
    const search = this.#search(start, extent);
    let cost = 0;
    for (let end = start; end < this.edges.length; end++) {
      const edge = this.edgeAt(end);
      cost += Math.min(...twinsOf(edge).map((twin) => search.costOf(twin)));
      if (cost === Number.POSITIVE_INFINITY || search.hasOtherWayIn(edge, cost)) return end;
    }
    return this.edges.length;
  }

  #search(start: number, { domain, area }: Extent): Search {
    const bounds =
      area === undefined
        ? { allows: ({ link }: Edge): boolean => link.domain === domain }
        : { scope: this.network.adjacency.scopeNumber({ domain, area }) };
    return new Search(this.network, this.vertexAt(start), { weights: this.#weights, ...bounds });
  }
}
