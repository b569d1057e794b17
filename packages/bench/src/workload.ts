import { type DecodedRoute, encodeAnnouncement, encodeEndOfRib } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';

const ROUTES_PER_ROUTER = 10;

export interface Workload {
  routes: number;
  /** One UPDATE a route, and End-of-RIB. */
  bytes: Buffer;
  decoded(): Iterable<DecodedRoute>;
}

export function updateOf({ nlri, path, linkState }: DecodedRoute): Buffer {
  return encodeAnnouncement({ nlri: [nlri], path, linkState });
}

/** Encodes the reference workload before any clock starts. Workloads of one size and different `part` share no route. */
export function workloadOf(
  routes: number,
  { part = 0, seed = 1, alter = (route: DecodedRoute): DecodedRoute => route } = {},
): Workload {
  const routers = routes / ROUTES_PER_ROUTER;
  function* decoded(): Iterable<DecodedRoute> {
    for (const route of referenceWorkload({ routers, firstRouter: part * routers, seed })) yield alter(route);
  }
  return { routes, decoded, bytes: Buffer.concat([...Array.from(decoded(), updateOf), encodeEndOfRib()]) };
}
