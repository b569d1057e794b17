import { Subscription } from './subscription.ts';
import type { SubscribeOptions } from './types.ts';

export * from '@bgpls/graph';
export type {
  DecodedRoute,
  InterAsLink,
  LinkNlri,
  LinkStateAttributes,
  Nlri,
  NodeDescriptors,
  NodeNlri,
  PathAttributes,
  PrefixNlri,
} from '@bgpls/linkstate';
export type * from './types.ts';
export type { Subscription };

/** Follows a collector's Loc-RIB over NATS. It connects when iterated, and reconnects by itself. */
export function subscribe(options: SubscribeOptions): Subscription {
  return new Subscription(options);
}
