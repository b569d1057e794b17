import type { Family } from './family.ts';
import { frameMessage, HEADER_LENGTH, MessageType, uint16 } from './header.ts';
import { Notifications, ProtocolError } from './notification.ts';

/** RFC 7313 section 3.2. */
export const RefreshSubtype = { request: 0, begin: 1, end: 2 } as const;

/** RFC 2918 section 3. */
export interface RouteRefresh extends Family {
  subtype: number;
}

const LENGTH = HEADER_LENGTH + 4;

export function encodeRouteRefresh({ afi, safi, subtype }: RouteRefresh): Buffer {
  return frameMessage(MessageType.routeRefresh, uint16(afi), Buffer.of(subtype, safi));
}

/** A request may go on with route filters (RFC 5291), which are not read. A bad length throws a ProtocolError. */
export function decodeRouteRefresh(message: Buffer): RouteRefresh {
  const subtype = message[HEADER_LENGTH + 2] ?? RefreshSubtype.request;
  const isMarker = subtype === RefreshSubtype.begin || subtype === RefreshSubtype.end;
  if (message.length < LENGTH || (isMarker && message.length > LENGTH)) {
    const reason = `this ROUTE-REFRESH cannot be ${message.length} octets long`;
    throw new ProtocolError(reason, Notifications.badRouteRefreshLength, message);
  }
  return { afi: message.readUInt16BE(HEADER_LENGTH), safi: message.readUInt8(HEADER_LENGTH + 3), subtype };
}
