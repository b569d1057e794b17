/** A route as it is stored: the octets of its NLRI, and of its path attributes with MP_REACH_NLRI cut to the next hop. */
import { AttributeList, type AttributeOptions } from '@bgpls/bgp';
import { readLinkState } from './attributes.ts';
import { Problem, Reader } from './codec/index.ts';
import type { DecodedRoute, Nlri } from './model/index.ts';
import { decodeNlri } from './nlri.ts';

export interface RouteBytes {
  nlri: Buffer;
  attributes: Buffer;
}

/** 0 if the NLRI does not say. */
export function protocolOf(nlri: Nlri): number {
  return nlri.kind === 'unknown' ? (nlri.interAsLink?.protocolId ?? 0) : nlri.protocolId;
}

/** Gives what `readUpdate` gave for the route. It never throws. */
export function decodeRoute(
  nlriBytes: Buffer,
  attributes: Buffer,
  options: AttributeOptions = {},
): DecodedRoute {
  const nlri = decodeNlri(nlriBytes);
  const { path, linkState: span } = new AttributeList(attributes, 0, attributes.length, options);
  const linkState = span && readLinkState(new Reader(attributes, span.value, span.end), protocolOf(nlri));
  return !linkState || linkState instanceof Problem ? { nlri, path } : { nlri, path, linkState };
}
