import type { Advert, Destination, Router } from '../lsdb/facts.ts';
import type { Scope } from '../lsdb/scope.ts';
import type { Assumption } from '../model.ts';
import type { ShortestPaths } from '../spf/shortest-paths.ts';
import type { RouteType } from './route-types.ts';

/** The router to which SPF leads a route's traffic, in the scope that the route belongs to. */
export interface Exit {
  readonly router: Router;
  readonly scope: Scope;
  readonly paths: ShortestPaths;
}

/** One way to a destination that a router could choose. */
export interface Offer {
  readonly type: RouteType;
  readonly metric: number;
  /** Offers of one IGP are compared by these numbers. The least wins, and equal ones share the traffic. */
  readonly order: readonly number[];
  readonly algorithm: number;
  /** Absent for the attached bit's default route. */
  readonly advert?: Advert;
  readonly exits: readonly Exit[];
  /** An OSPF forwarding address on one of the router's own subnets. */
  readonly attachedGateway?: string;
  readonly assumption?: Assumption;
}

/** What one IGP gives a router for a destination. */
export interface Route {
  readonly router: Router;
  readonly destination: Destination;
  readonly offers: readonly [Offer, ...Offer[]];
}
