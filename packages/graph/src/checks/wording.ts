import type { Link, Router } from '../lsdb/facts.ts';
import type { Network } from '../network.ts';

const LISTED = 5;

/** "a, b and c", cut off after a few. `items` may be just the first of `count`. */
export function listed(items: readonly string[], count = items.length): string {
  const shown = count > LISTED ? [...items.slice(0, LISTED), `${count - LISTED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

export function routerNames({ routers }: Network, named: readonly Router[], count = named.length): string {
  return listed(
    named.slice(0, LISTED).map((router) => routers.displayName(router)),
    count,
  );
}

export function routerCount(count: number): string {
  return count === 1 ? '1 router' : `${count} routers`;
}

/** With what tells the link from its parallel ones and its twins. */
export function linkName(
  { routers }: Network,
  { from, to, localIpv4, localIpv6, localId, scope, topology }: Link,
): string {
  const local = localIpv4 ?? localIpv6 ?? (localId && `interface ${localId}`);
  const details = [local, scope.area, topology && `topology ${topology}`].filter(Boolean).join(', ');
  return `${routers.displayName(from)} to ${routers.displayName(to)} (${details})`;
}

export function idsOf(routers: Iterable<Router>): string[] {
  return [...new Set(Array.from(routers, ({ id }) => id))];
}

export function keysOf(links: readonly Link[]): string[] {
  return links.map(({ route }) => route.key).sort();
}
