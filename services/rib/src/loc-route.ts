import { decodedBytes, type Route, withdrawalOf } from '@bgpls/bus';
import { bestOf, PathFlag, type RouteRecord } from '@bgpls/store';

/** What the change stream says of a record. `decoded` saves decoding its best path again. */
export function locRoute(
  nlri: Buffer,
  record: RouteRecord | undefined,
  decoded?: Buffer,
  receivedAt?: number,
): Route {
  const best = bestOf(record);
  if (!record || !best) return { ...withdrawalOf(nlri), receivedAt };
  const { attributes } = record;
  const twoOctetAs = Boolean(best.flags & PathFlag.twoOctetAs);
  const attribute99 = Boolean(best.flags & PathFlag.attribute99);
  return {
    nlri,
    pathId: best.pathId,
    attributes,
    decoded: decoded ?? decodedBytes(nlri, attributes, { twoOctetAs, attribute99 }),
    twoOctetAs,
    attribute99,
    peer: best.peer,
    stale: Boolean(best.flags & PathFlag.stale),
    receivedAt,
  };
}
