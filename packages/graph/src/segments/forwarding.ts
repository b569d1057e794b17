import { LEVEL_1 } from '../describe/identity.ts';
import type { GraphPrefix } from '../model.ts';
import { forwardingPlane } from '../paths/plane.ts';
import { type Plane, weightsOf } from '../paths/rules.ts';
import { Search } from '../paths/search.ts';
import type { Weights } from '../structure/adjacency.ts';
import { type Edge, twinsOf, type Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';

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
    return Math.max(...this.vertexAt(start).node.areas.map((area) => this.#reach(start, area)));
  }

  /** Whether traffic for `prefix`, which the router at `end` advertises, takes the path on every equal-cost branch. */
  carries(start: number, end: number, prefix: GraphPrefix): boolean {
    if (prefix.topology !== this.topology || this.#reach(start, prefix.area) < end) return false;
    const { domain } = this.vertexAt(end).node;
    const all = this.network.prefixesByText
      .get(prefix.prefix)
      .filter((other) => other.topology === this.topology && this.network.domainOf(other) === domain);
    const origins = all.filter((other) => !other.readvertised);
    if (origins.length === 0 || origins.some((origin) => origin.node !== prefix.node)) return false;
    // Routers prefer a route from inside the area to one passed into it, and level 1 to level 2, whatever the cost.
    const rivals = (prefix.readvertised ? all : origins).filter(
      (other) => other.node === prefix.node && other.area !== prefix.area,
    );
    if (!prefix.readvertised && (rivals.length === 0 || prefix.area === LEVEL_1)) return true;
    return this.#reach(start) >= end && rivals.every(({ area }) => !this.#diverts(start, end, area));
  }

  /** Whether a router on the way has its own route to `end` in `area`, and that route leaves the path. */
  #diverts(start: number, end: number, area: string): boolean {
    for (let position = start; position < end; position = this.routerBeside(position, 1)) {
      if (!this.vertexAt(position).uses.has(area) || this.#reach(position, area) >= end) continue;
      if (this.#search(position, area).reaches(this.vertexAt(end))) return true;
    }
    return false;
  }

  /** The farthest position up to which the path is the only shortest one from `start`, in one area or in all. */
  #reach(start: number, area?: string): number {
    const key = `${start} ${area}`;
    const end = this.#reaches.get(key) ?? this.#follow(start, area);
    this.#reaches.set(key, end);
    return end;
  }

  #follow(start: number, area: string | undefined): number {
    const search = this.#search(start, area);
    let cost = 0;
    for (let end = start; end < this.edges.length; end++) {
      const edge = this.edgeAt(end);
      cost += Math.min(...twinsOf(edge).map((twin) => search.costOf(twin)));
      if (cost === Number.POSITIVE_INFINITY || search.hasOtherWayIn(edge, cost)) return end;
    }
    return this.edges.length;
  }

  #search(start: number, area: string | undefined): Search {
    return new Search(this.network, this.vertexAt(start), { weights: this.#weights, area });
  }
}
