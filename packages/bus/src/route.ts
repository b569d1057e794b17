import { decodeNlri, decodeRoute } from '@bgpls/linkstate';
import { encodeDecodedRoute } from './decoded-route/index.ts';
import type { Route } from './messages.ts';

export function withdrawalOf(nlri: Buffer, pathId = 0): Route {
  const decoded = encodeDecodedRoute({ nlri: decodeNlri(nlri), path: { origin: 'igp', asPath: [] } });
  return { nlri, pathId, withdrawn: true, decoded };
}

/** The `decoded` field for a route of which only the wire bytes are at hand. */
export function decodedBytes(
  nlri: Buffer,
  attributes: Buffer,
  options: { twoOctetAs: boolean; attribute99: boolean },
): Buffer {
  return encodeDecodedRoute(decodeRoute(nlri, attributes, options));
}
