import type { DecodedRoute } from '@bgpls/linkstate';
import { type Layout, type Link, makeLayout } from './layout.ts';
import { checkRouterCount, routerName } from './numbering.ts';
import { pick, type Random, seededRandom } from './random.ts';
import { layoutRoutes, linkRoutes } from './routes.ts';

export const DEMO_ROUTERS = 36;

export interface NetworkOptions {
  routers?: number;
  seed?: number;
}

export interface LinkChange {
  /** Such as `link r1 - r6 is down`. */
  description: string;
  announce: DecodedRoute[];
  withdraw: DecodedRoute[];
}

export interface Network {
  /** As the network is now, made as they are asked for. */
  routes(): Iterable<DecodedRoute>;
  /** Changes one link, in both directions. Undefined in a network without links. */
  nextChange(): LinkChange | undefined;
}

function changed(link: Link, change: Partial<Link>, what: string): LinkChange {
  Object.assign(link, change);
  const routes = linkRoutes(link);
  const description = `link ${link.ends.map(routerName).join(' - ')} ${what}`;
  return link.up
    ? { description, announce: routes, withdraw: [] }
    : { description, announce: [], withdraw: routes };
}

/** Each change is undone later, so the network does not drift. Only a spare link fails. */
function* linkChanges({ links }: Layout, random: Random): Generator<LinkChange, undefined> {
  const spares = links.filter((link) => link.spare);
  while (links.length > 0) {
    const drained = pick(random, links);
    const { metric } = drained;
    yield changed(drained, { metric: metric * 10 }, `has metric ${metric * 10}`);
    if (spares.length > 0) {
      const failed = pick(random, spares);
      yield changed(failed, { up: false }, 'is down');
      yield changed(failed, { up: true }, 'is up');
    }
    yield changed(drained, { metric }, `has metric ${metric}`);
  }
}

/**
 * An IS-IS backbone with SR-MPLS, SRv6 and a low-delay flexible algorithm, and OSPF areas with SR-MPLS around it.
 * Routers are named r0, r1, and so on. From three routers on, no single loss splits the network.
 */
export function generateNetwork({ routers = DEMO_ROUTERS, seed = 1 }: NetworkOptions = {}): Network {
  checkRouterCount(routers, 1);
  const random = seededRandom(seed);
  const layout = makeLayout(routers, random);
  const changes = linkChanges(layout, random);
  return { routes: () => layoutRoutes(layout), nextChange: () => changes.next().value };
}
