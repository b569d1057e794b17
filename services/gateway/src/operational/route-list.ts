import { decodeRoute } from '@bgpls/linkstate';
import { linkStateRoute } from '@bgpls/odl';
import { type DataObject, StreamedList } from '@bgpls/restconf';
import type { PeerId, RouteCounts, Store, StoredRoute } from '@bgpls/store';

export interface RouteTable {
  pages(): AsyncIterable<StoredRoute[]>;
  find(nlri: Buffer, pathId: number): Promise<StoredRoute | undefined>;
}

/** The routes are those of the tables that `counts` speaks of, or else the read fails. */
export function locRib({ routes }: Store, speaker: string, counts: () => Promise<RouteCounts>): RouteTable {
  return {
    async *pages(): AsyncIterable<StoredRoute[]> {
      yield* routes.locRib(speaker, (await counts()).stamps);
    },
    async find(nlri, pathId): Promise<StoredRoute | undefined> {
      const best = await routes.findInLocRib(speaker, nlri);
      return best?.pathId === pathId ? best : undefined;
    },
  };
}

export function adjRibIn({ routes }: Store, peer: PeerId): RouteTable {
  return {
    pages: () => routes.adjRibIn(peer),
    find: (nlri, pathId) => routes.findInAdjRibIn(peer, nlri, pathId),
  };
}

/** The Adj-RIB-In without the paths that failed a loop check. */
export function effectiveRibIn({ routes }: Store, peer: PeerId): RouteTable {
  return {
    async *pages(): AsyncIterable<StoredRoute[]> {
      for await (const page of routes.adjRibIn(peer)) yield page.filter((route) => !route.rejected);
    },
    async find(nlri, pathId): Promise<StoredRoute | undefined> {
      const route = await routes.findInAdjRibIn(peer, nlri, pathId);
      return route?.rejected ? undefined : route;
    },
  };
}

/** Routes are rendered a few at a time, so that their objects die young. */
const ROUTES_A_PAGE = 64;

function isRouteKey(key: string): boolean {
  return /^[\w+/-]+={0,2}$/.test(key);
}

function isPathId(text: string): boolean {
  return /^\d+$/.test(text) && Number(text) <= 0xffff_ffff;
}

/** The list `linkstate-route`. Stored bytes are decoded on each read, under the setting of that moment. */
export function routeList(table: RouteTable, attribute99: boolean): StreamedList {
  const render = (route: StoredRoute): DataObject =>
    linkStateRoute(
      route,
      decodeRoute(route.nlri, route.attributes, { twoOctetAs: route.twoOctetAs, attribute99 }),
    );
  return new StreamedList({
    keys: ['route-key', 'path-id'],
    async *pages(): AsyncIterable<DataObject[]> {
      for await (const page of table.pages()) {
        for (let first = 0; first < page.length; first += ROUTES_A_PAGE) {
          yield page.slice(first, first + ROUTES_A_PAGE).map(render);
        }
      }
    },
    async find([key = '', pathId = '']): Promise<DataObject | undefined> {
      if (!isRouteKey(key) || !isPathId(pathId)) return undefined;
      const route = await table.find(Buffer.from(key, 'base64'), Number(pathId));
      return route && render(route);
    },
  });
}
