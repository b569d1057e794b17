import { isDoubtful } from '../identity/same-wire.ts';
import { type Link, type Router, twinsOf } from '../lsdb/facts.ts';
import type { Routing } from '../routing/routing.ts';
import { firstWhere } from '../sorted-set.ts';
import { type Hop, onSameWires } from '../spf/hop.ts';
import type { ShortestPaths } from '../spf/shortest-paths.ts';

export interface SteeringRequest {
  readonly routing: Routing;
  readonly dataplane: 'sr-mpls' | 'srv6';
  readonly algorithm: number;
  readonly source: Router;
  readonly hops: readonly Hop[];
}

/** Whether traffic may take a link that is parallel to the one shown. */
export type MayAlsoTake = (other: Hop, shown: Hop) => boolean;

/** A path that traffic must keep to. Position 0 is its source, and `length` its destination. */
export class Course {
  readonly routing: Routing;
  readonly algorithm: number;
  readonly length: number;
  readonly #request: SteeringRequest;
  readonly #mayAlsoTake: MayAlsoTake | undefined;

  constructor(request: SteeringRequest, mayAlsoTake?: MayAlsoTake) {
    this.routing = request.routing;
    this.algorithm = request.algorithm;
    this.length = request.hops.length;
    this.#request = request;
    this.#mayAlsoTake = mayAlsoTake;
  }

  /** The hop by which the router at a position leaves. */
  hopAt(position: number): Hop {
    const hop = this.#request.hops[position];
    if (!hop) throw new RangeError(`the path has no hop ${position}`);
    return hop;
  }

  routerAt(position: number): Router {
    return position === 0 ? this.#request.source : this.hopAt(position - 1).to;
  }

  /** Whether a router that sends on these hops keeps to the path, on every branch. */
  isKeptBy(position: number, hops: readonly Hop[]): boolean {
    const shown = this.hopAt(position);
    const keeps = (hop: Hop): boolean =>
      onSameWires(hop, shown) || (hop.to === shown.to && (this.#mayAlsoTake?.(hop, shown) ?? false));
    return hops.length > 0 && hops.every(keeps);
  }

  /** The farthest position to which the SPF of one area follows the path from `start`. No SID of that area goes farther. */
  horizon(start: number): number {
    const links = twinsOf(this.hopAt(start).link).filter(({ external }) => !external);
    const spfs = new Set(
      links.map(({ scope, topology }) => this.routing.view.paths(scope, topology, this.algorithm)),
    );
    return Math.max(start, ...[...spfs].map((paths) => this.#reach(start, paths)));
  }

  /** Searches grow with their length, so the end is found by growing steps and then by halving. */
  #reach(start: number, paths: ShortestPaths): number {
    const strays = (end: number): boolean => {
      for (let position = start; position < end; position++) {
        if (!this.isKeptBy(position, paths.hops(this.routerAt(position), this.routerAt(end)))) return true;
      }
      return false;
    };
    let kept = start;
    for (let span = 2; kept < this.length; span += span >> 1) {
      const end = Math.min(start + span, this.length);
      if (strays(end)) return firstWhere(kept + 1, end, strays) - 1;
      kept = end;
    }
    return kept;
  }
}

/** The reports of a hop's link whose SIDs surely lead over it. */
export function linksWithSids({ link }: Hop): Link[] {
  return isDoubtful(link.wire) ? [link] : twinsOf(link).filter(({ topology }) => topology === link.topology);
}

/** On a LAN, OSPF gives its designated router a plain SID, and only the others one that names the neighbour. */
export function sidsTowards<Sid>(
  { remote, scope }: Link,
  neighbor: Router,
  plain: readonly Sid[] = [],
  lan: readonly (Sid & { neighbor: string })[] = [],
): readonly Sid[] {
  const { pseudonode, igpId } = remote.identity;
  if (!pseudonode) return plain;
  const neighborId = neighbor.presences.find(({ scopes }) => scopes.includes(scope))?.identity.igpId;
  const named = lan.filter((sid) => sid.neighbor === neighborId);
  return igpId.startsWith(`${neighborId}-`) ? [...plain, ...named] : named;
}
