/** TI-LFA (RFC 9855): a repair follows the path after convergence, by labels that the other routers' old tables carry. */
import type { Destination, Link, Router, Wire } from '../lsdb/facts.ts';
import { MsdType } from '../lsdb/node-state.ts';
import { obtain } from '../multi-map.ts';
import { compareText, least } from '../order.ts';
import { Forwarding } from '../routing/forwarding.ts';
import type { Exit, Offer, Route } from '../routing/route.ts';
import { igpOf, type NextHop, Routing, type TableChoice } from '../routing/routing.ts';
import { IMPLICIT_NULL, labelAt, outgoingLabel, sidOf } from '../routing/sids.ts';
import { type Hop, linksOfHop } from '../spf/hop.ts';
import { collides } from '../sr/collisions.ts';
import { limitOf } from '../sr/depth.ts';
import { adjacencySidOf, nodeSidsOf } from '../sr/mpls.ts';

export type Protected = 'link' | 'node';

export interface Unprotected {
  /** `destination` is no gap in the coverage: nothing can protect against the loss of the prefix's own router. */
  readonly reason: 'no-other-path' | 'destination' | 'no-sid' | 'msd';
  readonly message: string;
}

export interface RepairHop extends Hop {
  readonly labels: readonly number[];
}

/** `ecmp` says that another of its next hops takes over. */
export type Protection =
  { readonly metric: number; readonly hops: readonly RepairHop[] } | Unprotected | 'ecmp';

/** The repairs for the loss of one thing: a neighbour, or the router's own link to it or to their LAN. */
class Loss {
  readonly after: Routing;
  readonly #before: Routing;
  readonly #isLost: (link: Link) => boolean;
  readonly #verdicts = new Map<string, (from: Router) => boolean>();

  constructor(before: Routing, choice: TableChoice, isLost: (link: Link) => boolean) {
    this.#before = before;
    this.#isLost = isLost;
    this.after = new Routing(before.network, choice, { allows: (link) => !isLost(link) });
  }

  /** Whether the old tables take traffic from a router to a prefix without the lost thing, on every branch. */
  #spares(from: Router, destination: Destination, algorithm: number, needsLabels: boolean): boolean {
    const routing = this.#before;
    const judge = (): ((router: Router) => boolean) => {
      const routeAt = (router: Router): Route | undefined => routing.routes(router, destination)[0];
      const forwarding = new Forwarding<NextHop>((router) => {
        const route = routeAt(router);
        return route ? routing.nextHops(route) : [];
      });
      const verdicts = new Map<Router, boolean>();
      const isRead = ({ label, to }: NextHop): boolean =>
        label !== undefined &&
        (label === IMPLICIT_NULL || !collides(routing.network, to, label, destination, algorithm));
      const isSafe = (hop: NextHop): boolean =>
        verdicts.get(hop.to) === true && !linksOfHop(hop).some(this.#isLost) && (!needsLabels || isRead(hop));
      return (source) =>
        forwarding.fold(source, verdicts, (router, hops) =>
          hops.length > 0 ? hops.every(isSafe) : routeAt(router) !== undefined,
        );
    };
    return obtain(this.#verdicts, `${needsLabels}${destination.key}`, judge)(from);
  }

  /** The label by which the router at `start` sends to that at `end`, if that spares the lost thing. */
  #nodeLabel(path: readonly Hop[], start: number, end: number, algorithm: number): number | undefined {
    const { network } = this.#before;
    const [{ to: from, link }, { to: goal }] = [path[start] as Hop, path[end] as Hop];
    for (const { advert, index } of nodeSidsOf(network, goal, link.topology, algorithm)) {
      const label = labelAt(from, link.scope, index);
      const isClear = label !== undefined && !collides(network, from, label, advert.destination, algorithm);
      if (isClear && this.#spares(from, advert.destination, algorithm, true)) return label;
    }
    return undefined;
  }

  /** Steers to the first router of the path that is in the Q-space. Gives the router at which no SID helps, if one. */
  labelsAlong(
    path: readonly Hop[],
    destination: Destination,
    { advert, algorithm }: Offer,
  ): number[] | Router {
    const { network } = this.#before;
    const last = path.length - 1;
    const release = path.findIndex(
      ({ to }, at) => at === last || this.#spares(to, destination, algorithm, false),
    );
    const labels: number[] = [];
    for (let at = 0; at < release; ) {
      let [end, label] = [release, this.#nodeLabel(path, at, release, algorithm)];
      while (label === undefined && --end > at) label = this.#nodeLabel(path, at, end, algorithm);
      label ??= adjacencySidOf(path[++end] as Hop)?.sid as number | undefined;
      if (label === undefined) return (path[at] as Hop).to;
      labels.push(label);
      at = end;
    }
    const { to, link } = path[release] as Hop;
    if (!this.#spares(to, destination, algorithm, false)) return to;
    const sid = advert && sidOf(network, advert, algorithm);
    const own = advert && sid && outgoingLabel(network, advert, sid, to, link.scope);
    return own === undefined || (own === IMPLICIT_NULL && labels.length > 0) ? labels : [...labels, own];
  }
}

/** One of the shortest paths that begin with a hop. Undefined where links of no cost lead round in a circle. */
function pathFrom(first: Hop, { router: goal, paths }: Exit): Hop[] | undefined {
  const [path, seen] = [[first], new Set([first.link.from])];
  for (let { to } = first; to !== goal; to = (path.at(-1) as Hop).to) {
    seen.add(to);
    const onward = paths.hops(to, goal).filter((hop) => !seen.has(hop.to));
    const [next] = least(onward, (a, b) =>
      compareText(a.to.id + a.link.route.key, b.to.id + b.link.route.key),
    );
    if (!next) return undefined;
    path.push(next);
  }
  // A LAN's own prefix is reached at the last router.
  return goal.pseudonode && path.length > 1 ? path.slice(0, -1) : path;
}

/** One router's repairs. It holds until the graph changes. */
export class Repairs {
  readonly #routing: Routing;
  readonly #choice: TableChoice;
  readonly #protects: Protected;
  readonly #losses = new Map<Router | Wire, Loss>();

  constructor(routing: Routing, choice: TableChoice, protects: Protected) {
    this.#routing = routing;
    this.#choice = choice;
    this.#protects = protects;
  }

  /** Undefined for a route with no next hop. */
  of(route: Route): Protection | undefined {
    const [first, ...others] = this.#routing.nextHops(route);
    if (!first) return undefined;
    const resource = this.#resourceOf(first);
    if (others.some((hop) => this.#resourceOf(hop) !== resource)) return 'ecmp';
    const isLost = ({ wire, from, to }: Link): boolean =>
      wire === resource || from === resource || to === resource;
    const loss = obtain(this.#losses, resource, () => new Loss(this.#routing, this.#choice, isLost));
    const { router, destination } = route;
    const after = loss.after
      .routes(router, destination)
      .find((each) => igpOf(each)?.igp === igpOf(route)?.igp);
    if (after?.offers.some(({ exits }) => exits.length > 0)) return this.#repair(loss, after);
    const neighbor = this.#routing.network.routers.displayName(first.to);
    if (this.#protects === 'node' && route.offers.every(({ advert }) => advert?.owner.router === first.to))
      return { reason: 'destination', message: `only ${neighbor} itself has the prefix` };
    return {
      reason: 'no-other-path',
      message: `there is no path without ${this.#protects === 'node' ? '' : 'the link to '}${neighbor}`,
    };
  }

  #resourceOf({ link, to }: Hop): Router | Wire {
    return this.#protects === 'node' ? to : link.wire;
  }

  /** One repair for each first hop after convergence. It is protected if any of them can be programmed. */
  #repair(loss: Loss, { router, destination, offers }: Route): Protection {
    const { routers } = this.#routing.network;
    const hops = new Map<string, RepairHop>();
    let problem: Unprotected = {
      reason: 'no-other-path',
      message: 'no path after convergence could be followed',
    };
    for (const offer of offers) {
      for (const exit of offer.exits) {
        for (const first of exit.paths.hops(router, exit.router)) {
          const path = first.to.pseudonode ? undefined : pathFrom(first, exit);
          const labels = path && loss.labelsAlong(path, destination, offer);
          if (!labels) continue;
          const limit = limitOf(router, first.link, MsdType.mplsImposition) ?? Number.POSITIVE_INFINITY;
          if (!Array.isArray(labels)) {
            problem = {
              reason: 'no-sid',
              message: `no MPLS SID steers the repair on from ${routers.displayName(labels)}`,
            };
          } else if (labels.filter((label) => label !== IMPLICIT_NULL).length > limit) {
            problem = {
              reason: 'msd',
              message: `the repair needs ${labels.length} labels, and the MSD is ${limit}`,
            };
          } else obtain(hops, `${first.link.slot} ${first.lanExit?.slot}`, () => ({ ...first, labels }));
        }
      }
    }
    return hops.size > 0 ? { metric: offers[0].metric, hops: [...hops.values()] } : problem;
  }
}
