/** Where the routers' tables send the traffic for one destination, on every equal-cost branch. */
import { isOwn } from '../identity/ownership.ts';
import { isHost, isIpv6 } from '../lsdb/destinations.ts';
import { type Advert, advertsOf, type Router } from '../lsdb/facts.ts';
import { obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { compareText, least } from '../order.ts';
import type { Hop } from '../spf/hop.ts';
import { noteRoutes } from './doubts.ts';
import type { Exit } from './route.ts';
import type { Routing } from './routing.ts';

export class Forwarding<Next extends Hop = Hop> {
  readonly #hopsAt: (router: Router) => readonly Next[];
  readonly #hops = new Map<Router, readonly Next[]>();

  constructor(hopsAt: (router: Router) => readonly Next[]) {
    this.#hopsAt = hopsAt;
  }

  hops(router: Router): readonly Next[] {
    return obtain(this.#hops, router, () => this.#hopsAt(router));
  }

  /** The routers that traffic from `source` passes, each after all to which it sends, unless that is a loop. */
  downstream(source: Router, isKnown?: (router: Router) => boolean): Router[] {
    const [order, seen] = [[] as Router[], new Set([source])];
    const stack = [{ router: source, tried: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = this.hops(top.router)[top.tried++]?.to;
      if (!next) order.push((stack.pop() as typeof top).router);
      else if (!seen.has(next) && !isKnown?.(next)) {
        seen.add(next);
        stack.push({ router: next, tried: 0 });
      }
    }
    return order;
  }

  /** A value for each router from those of its next hops. One that `values` lacks then lies on a loop. */
  fold<Value>(
    source: Router,
    values: Map<Router, Value>,
    of: (router: Router, hops: readonly Next[]) => Value,
  ): Value {
    if (!values.has(source))
      for (const router of this.downstream(source, (each) => values.has(each)))
        values.set(router, of(router, this.hops(router)));
    return values.get(source) as Value;
  }
}

/** The address that stands for a router: a loopback that it alone has, and its router ID before any other. */
export function loopbackOf(network: Network, router: Router): string | undefined {
  const isItsAlone = ({ destination }: Advert): boolean =>
    destination.adverts.every((other) => other.owner.router === router || !isOwn(network, other));
  const addressOf = ({ destination }: Advert): string => destination.prefix.replace(/\/.*/, '');
  const order = (advert: Advert): string =>
    `${Number(isIpv6(advert.destination))}${Number(!router.node.routerIds.includes(addressOf(advert)))}${advert.destination.key}`;
  const loopbacks = advertsOf(router).filter(
    (advert) =>
      advert.scope.isIgp && isHost(advert.destination) && isOwn(network, advert) && isItsAlone(advert),
  );
  const [best] = least(loopbacks, (a, b) => compareText(order(a), order(b)));
  return best && addressOf(best);
}

/** With no address to look up, only the routers of its own areas know the way to it. */
function hopsWithinAreas({ view }: Routing, router: Router, goal: Router): readonly Hop[] {
  const ways = router.scopes
    .filter((scope) => scope.isIgp && goal.scopes.includes(scope))
    .map((scope) => ({ level: scope.level ?? 0, paths: view.paths(scope, 0, 0) }))
    .map((way) => ({ ...way, cost: way.paths.cost(router, goal) }))
    .filter(({ cost }) => Number.isFinite(cost));
  return least(ways, (a, b) => a.level - b.level || a.cost - b.cost).flatMap(({ paths }) =>
    paths.hops(router, goal),
  );
}

/** Plain traffic for a router. Where it has no next hop short of `goal`, it is lost. */
export function forwardingTo(
  routing: Routing,
  goal: Router | undefined,
  address: string | undefined,
): Forwarding {
  return new Forwarding((router) => {
    if (router === goal) return [];
    if (address === undefined) return goal ? hopsWithinAreas(routing, router, goal) : [];
    const routes = routing.routesToAddress(router, address);
    noteRoutes(routing, routes);
    return routes[0] ? routing.plainHops(routes[0]) : [];
  });
}

/**
 * Whether a router sends over a hop for some exit further on, while the border router there has its own route in another
 * area. The sender's choice then hangs on links that its traffic never takes.
 */
export function isDiverted(routing: Routing, address: string | undefined, { link, to }: Hop): boolean {
  if (to.scopes.length < 2) return false;
  if (address === undefined) return true;
  const [sender, border] = [link.from, to].map((router) => routing.routesToAddress(router, address)[0]);
  const sharesExit = ({ router, scope }: Exit): boolean =>
    border?.destination === sender?.destination &&
    (border?.offers.some(({ exits }) =>
      exits.some((exit) => exit.router === router && exit.scope === scope),
    ) ??
      false);
  const passesBorder = ({ router, paths }: Exit): boolean =>
    router !== to && paths.hops(link.from, router).some((hop) => hop.to === to);
  return (
    sender?.offers.some(({ exits }) => exits.some((exit) => !sharesExit(exit) && passesBorder(exit))) ?? false
  );
}
