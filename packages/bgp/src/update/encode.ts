import { parseAddress } from '../address.ts';
import { type Family, LINK_STATE_FAMILY } from '../family.ts';
import { frameMessage, MessageType, uint16 } from '../header.ts';
import type { AttributeOptions } from './attribute-list.ts';
import { ATTRIBUTE_ROWS, AttributeFlag, AttributeType } from './attribute-table.ts';
import type { PathAttributes } from './model.ts';

function familyBytes({ afi, safi }: Family): Buffer {
  return Buffer.concat([uint16(afi), Buffer.of(safi)]);
}

/** Adds the header. The extended-length flag is set where the value needs it. */
export function encodeAttribute(flags: number, type: number, value: Buffer): Buffer {
  if (value.length > 0xffff)
    throw new RangeError(`attribute ${type} has ${value.length} octets; at most 65535 fit`);
  if (value.length <= 0xff && !(flags & AttributeFlag.extendedLength)) {
    return Buffer.concat([Buffer.of(flags, type, value.length), value]);
  }
  return Buffer.concat([Buffer.of(flags | AttributeFlag.extendedLength, type), uint16(value.length), value]);
}

/** All but the next hop, which belongs to `encodeReach`. */
export function encodePathAttributes(path: PathAttributes, options: AttributeOptions = {}): Buffer {
  const parts: Buffer[] = [];
  for (const row of ATTRIBUTE_ROWS) {
    const value = row.write(path, options.twoOctetAs ? 2 : 4);
    if (value) parts.push(encodeAttribute(row.flags, row.type, value));
  }
  for (const { flags, type, value } of path.unrecognized ?? []) {
    parts.push(encodeAttribute(flags, type, Buffer.from(value, 'hex')));
  }
  return Buffer.concat(parts);
}

/** MP_REACH_NLRI for the link-state family. */
export function encodeReach({ nextHop, linkLocalNextHop }: PathAttributes, nlri: readonly Buffer[]): Buffer {
  const hops = Buffer.concat(
    [nextHop, linkLocalNextHop].filter((hop) => hop !== undefined).map(addressBytes),
  );
  const value = Buffer.concat([
    familyBytes(LINK_STATE_FAMILY),
    Buffer.of(hops.length),
    hops,
    Buffer.of(0),
    ...nlri,
  ]);
  return encodeAttribute(AttributeFlag.optional, AttributeType.mpReach, value);
}

export function encodeUnreach(nlri: readonly Buffer[], family: Family = LINK_STATE_FAMILY): Buffer {
  return encodeAttribute(
    AttributeFlag.optional,
    AttributeType.mpUnreach,
    Buffer.concat([familyBytes(family), ...nlri]),
  );
}

/** A whole UPDATE that has the given encoded attributes and no IPv4 routes. */
export function encodeUpdate(...attributes: Buffer[]): Buffer {
  const all = Buffer.concat(attributes);
  if (all.length > 0xffff)
    throw new RangeError(`${all.length} octets of path attributes do not fit in an UPDATE`);
  return frameMessage(MessageType.update, uint16(0), uint16(all.length), all);
}

/** The 4 or 16 octets of an address. Throws if the text is none. */
export function addressBytes(text: string): Buffer {
  const bytes = parseAddress(text);
  if (!bytes) throw new RangeError(`${JSON.stringify(text)} is not an IP address`);
  return bytes;
}
