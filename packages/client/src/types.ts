import type { DecodedRoute } from '@bgpls/linkstate';

/** What a subscription needs to know of a route that the program already holds. */
export interface KnownRoute {
  speaker: string;
  /** The NLRI in base64, as RESTCONF's `route-key`. Unique within a speaker. */
  key: string;
  /** Opaque. It differs whenever anything else about the route does. */
  digest: string;
}

/** A route of the Loc-RIB. */
export interface Route extends KnownRoute {
  nlri: Uint8Array;
  /** The path attributes as received, with MP_REACH_NLRI cut down to its next hop. */
  attributes: Uint8Array;
  pathId: number;
  /** The address of the peer whose path is the best. */
  peer: string;
  /** That peer's session is over. The route is announced again or withdrawn within a bounded time. */
  stale: boolean;
  decoded: DecodedRoute;
}

export interface WithdrawnRoute {
  speaker: string;
  key: string;
  decoded: Pick<DecodedRoute, 'nlri'>;
}

export type SubscriptionEvent =
  /**
   * A new or changed route. `receivedAt` is when the collector received the change, in milliseconds since 1970. What a
   * snapshot brings has no time.
   */
  | { type: 'route'; route: Route; receivedAt?: number }
  | { type: 'withdraw'; route: WithdrawnRoute; receivedAt?: number }
  /** The events so far add up to the Loc-RIB. It comes after the first snapshot, and after each `out-of-date`. */
  | { type: 'synced' }
  /** Changes may be missing until the next `synced`. The subscription recovers by itself. */
  | { type: 'out-of-date'; reason: string };

export const ROUTE_KINDS = ['node', 'link', 'prefix', 'srv6-sid', 'sr-policy', 'te-lsp', 'unknown'] as const;

/** A route must match every part that is given. */
export interface Filter {
  speaker?: string;
  /** As RESTCONF names it, such as `isis-level2` or `ospf`. */
  protocol?: string;
  /** The NLRI's Identifier. */
  instance?: number | bigint | string;
  /** An OSPF area, dotted or as a number, or `none` for routes that name no area, as in IS-IS. */
  area?: number | string;
  kind?: (typeof ROUTE_KINDS)[number];
}

export interface SubscribeOptions {
  /** `nats://[user:password@]host[:port]` or `tls://…`. Separate a cluster's servers with commas. */
  url: string;
  caFile?: string;
  certFile?: string;
  keyFile?: string;
  /** Starts TLS before the server's greeting, for a server with `handshake_first`. */
  tlsFirst?: boolean;
  /** A user's JWT and seed, as `nsc` writes them. */
  credsFile?: string;
  /** A user's nkey seed. */
  nkeyFile?: string;
  /** The JetStream domain that holds the streams, if it is not that of the server in the URL. */
  domain?: string;
  filter?: Filter;
  /** A saved `position`, with the routes held at that moment. Only what has changed since is then emitted. */
  resume?: { position: string; routes: Iterable<KnownRoute> };
  /** Ends the subscription. */
  signal?: AbortSignal;
}
