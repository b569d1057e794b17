/** Whole UPDATE messages. The collector itself sends only End-of-RIB; the rest is for simulators and tests. */
import {
  AttributeFlag,
  type AttributeOptions,
  AttributeType,
  encodeAttribute,
  encodePathAttributes,
  encodeReach,
  encodeUnreach,
  encodeUpdate,
  type Family,
  type PathAttributes,
  uint32,
} from '@bgpls/bgp';
import { encodeLinkStateAttributes } from './attributes.ts';
import type { DecodedRoute, LinkStateAttributes, Nlri } from './model/index.ts';
import { encodeNlri } from './nlri.ts';
import type { RouteBytes } from './route.ts';

/** Octets are taken as they are, so that a caller can also send what is malformed. */
export interface Announcement {
  nlri: readonly (Nlri | Buffer)[];
  path: PathAttributes;
  linkState?: LinkStateAttributes | Buffer;
}

export interface EncodeOptions extends AttributeOptions {
  /** Put in front of each NLRI, for a session with ADD-PATH. */
  pathId?: number;
}

function nlriBytes(nlri: Nlri | Buffer): Buffer {
  return Buffer.isBuffer(nlri) ? nlri : encodeNlri(nlri);
}

function withPathId(nlri: Buffer[], { pathId }: EncodeOptions): Buffer[] {
  return pathId === undefined ? nlri : nlri.flatMap((bytes) => [uint32(pathId), bytes]);
}

/** Everything but MP_REACH_NLRI. The protocol is that of the first NLRI. */
function otherAttributes(
  { path, linkState }: Omit<Announcement, 'nlri'>,
  first: Buffer | undefined,
  options: AttributeOptions,
): Buffer[] {
  const ordinary = encodePathAttributes(path, options);
  if (!linkState) return [ordinary];
  const value = Buffer.isBuffer(linkState) ? linkState : encodeLinkStateAttributes(linkState, first?.[4]);
  const type = options.attribute99 ? AttributeType.earlyLinkState : AttributeType.linkState;
  return [ordinary, encodeAttribute(AttributeFlag.optional, type, value)];
}

/** MP_REACH_NLRI comes first (RFC 7606 section 5.1). With `attribute99`, the link-state attribute has that type. */
export function encodeAnnouncement(announcement: Announcement, options: EncodeOptions = {}): Buffer {
  const nlri = announcement.nlri.map(nlriBytes);
  const reach = encodeReach(announcement.path, withPathId(nlri, options));
  return encodeUpdate(reach, ...otherAttributes(announcement, nlri[0], options));
}

export function encodeWithdrawal(nlri: readonly (Nlri | Buffer)[], options: EncodeOptions = {}): Buffer {
  return encodeUpdate(encodeUnreach(withPathId(nlri.map(nlriBytes), options)));
}

/** For the link-state family, unless another is given. That of IPv4 unicast is an empty UPDATE (RFC 4724 section 2). */
export function encodeEndOfRib(family?: Family): Buffer {
  return family?.afi === 1 && family.safi === 1 ? encodeUpdate() : encodeUpdate(encodeUnreach([], family));
}

/** The stored form of a route, as `readUpdate` would give it for the route's announcement. */
export function encodeRoute(route: DecodedRoute, options: AttributeOptions = {}): RouteBytes {
  const nlri = encodeNlri(route.nlri);
  return {
    nlri,
    attributes: Buffer.concat([encodeReach(route.path, []), ...otherAttributes(route, nlri, options)]),
  };
}
