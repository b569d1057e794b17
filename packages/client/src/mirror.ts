import { hash } from 'node:crypto';
import { type Route as BusRoute, decodeDecodedRoute } from '@bgpls/bus';
import { decodeNlri } from '@bgpls/linkstate';
import type { KnownRoute, SubscriptionEvent } from './types.ts';

interface Held {
  digest: string;
  /** The last snapshot that had the route. */
  snapshot: number;
}

type Said = Pick<
  Required<BusRoute>,
  'attributes' | 'peer' | 'pathId' | 'stale' | 'twoOctetAs' | 'attribute99'
>;

export function digestOf({ attributes, peer, pathId, stale, twoOctetAs, attribute99 }: Said): string {
  const flags = Number(stale) + 2 * Number(twoOctetAs) + 4 * Number(attribute99);
  return `${hash('sha1', attributes, 'base64')}${flags} ${pathId} ${peer}`;
}

/** Which routes the subscriber holds, in just enough detail to tell it only what differs. */
export class Mirror {
  readonly #speakers = new Map<string, Map<string, Held>>();
  #snapshot = 0;

  constructor(known: Iterable<KnownRoute>) {
    for (const { speaker, key, digest } of known) {
      this.#of(speaker).set(key, { digest, snapshot: 0 });
    }
  }

  /** The event for this route, unless it changes nothing. */
  apply(speaker: string, route: Required<BusRoute>): SubscriptionEvent | undefined {
    const routes = this.#of(speaker);
    const { nlri, attributes, pathId, peer, stale } = route;
    const key = nlri.toString('base64');
    if (route.withdrawn) return routes.delete(key) ? withdrawal(speaker, key, nlri) : undefined;
    const digest = digestOf(route);
    const before = routes.get(key);
    routes.set(key, { digest, snapshot: this.#snapshot });
    if (before?.digest === digest) return undefined;
    const decoded = decodeDecodedRoute(route.decoded);
    // The bytes are copied, so that a route that is kept does not keep its whole message in memory.
    return {
      type: 'route',
      route: {
        speaker,
        key,
        digest,
        nlri: Buffer.from(nlri),
        attributes: Buffer.from(attributes),
        pathId,
        peer,
        stale,
        decoded,
      },
    };
  }

  beginSnapshot(): void {
    this.#snapshot++;
  }

  /** Withdraws the routes that the snapshot did not have. */
  *endSnapshot(): Generator<SubscriptionEvent> {
    for (const [speaker, routes] of this.#speakers) {
      for (const [key, { snapshot }] of routes) {
        if (snapshot === this.#snapshot) continue;
        routes.delete(key);
        yield withdrawal(speaker, key, Buffer.from(key, 'base64'));
      }
    }
  }

  #of(speaker: string): Map<string, Held> {
    let routes = this.#speakers.get(speaker);
    if (!routes) {
      routes = new Map();
      this.#speakers.set(speaker, routes);
    }
    return routes;
  }
}

function withdrawal(speaker: string, key: string, nlri: Buffer): SubscriptionEvent {
  return { type: 'withdraw', route: { speaker, key, decoded: { nlri: decodeNlri(nlri) } } };
}
