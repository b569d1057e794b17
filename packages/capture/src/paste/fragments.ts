/** Parts of an UPDATE that people paste without the rest, told by the lengths and codes in them. */
import { AttributeFlag, AttributeType, frameMessage, HEADER_LENGTH, MessageType } from '@bgpls/bgp';
import { tlvName } from '@bgpls/linkstate';
import type { Stream } from './stream.ts';

export interface Fragment {
  end: number;
  /** What it was taken for, and what was made up around it. */
  assumed: string;
  /** A whole UPDATE, or else the value of a link-state attribute. */
  complete(): { message: Buffer; addPath?: boolean } | { attribute: Buffer };
}

const FAMILY = Buffer.from('400447', 'hex');
/** ORIGIN incomplete, and an empty AS_PATH. */
const PLAIN_ATTRIBUTES = Buffer.from('40010102400200', 'hex');
const NO_NEXT_HOP = Buffer.from('0000', 'hex');
const {
  origin: ORIGIN,
  asPath: AS_PATH,
  mpReach: MP_REACH,
  mpUnreach: MP_UNREACH,
  linkState: LINK_STATE,
} = AttributeType;
const EXTENDED_LENGTH = AttributeFlag.extendedLength;
const LOCAL_NODE_TLV = 256;
/** A protocol and an identifier. */
const NLRI_HEAD = 9;
const LAST_DESCRIPTOR_TLV = 272;
const LAST_NLRI_TYPE = 7;
const LAST_PROTOCOL = 20;
/** It leaves room for what is put around a fragment. */
const MAX_LENGTH = 65_400;
const PATH_ID_LENGTH = 4;
const AS_BODY = 'no header: this is read as the body of an UPDATE';
const MADE_UP = 'its other path attributes are made up';
const AS_ANNOUNCED =
  'it is read as announced, though it may have been withdrawn, and its path attributes are made up';

const IPV4_PREFIX = 3;
const TYPE_BY_DESCRIPTOR = new Map([
  [257, 2],
  [265, IPV4_PREFIX],
  [554, 5],
  [518, 6],
  [270, 7],
]);

function uint16(value: number): Buffer {
  return Buffer.of(value >> 8, value);
}

function updateOf(...attributes: Buffer[]): Buffer {
  const list = Buffer.concat(attributes);
  return frameMessage(MessageType.update, uint16(0), uint16(list.length), list);
}

function attribute(type: number, ...parts: Buffer[]): Buffer {
  const value = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(0x90, type), uint16(value.length), value]);
}

function announcing(...nlri: Buffer[]): Buffer {
  return updateOf(PLAIN_ATTRIBUTES, attribute(MP_REACH, FAMILY, NO_NEXT_HOP, ...nlri));
}

/** A fragment begins and ends where a run does. */
export class FragmentFinder {
  readonly #stream: Stream;
  readonly #bytes: Buffer;
  /** Every run may begin a long chain of items that leads nowhere. The search ends before that grows with the square. */
  #stepsLeft: number;

  constructor(stream: Stream) {
    this.#stream = stream;
    this.#bytes = stream.bytes;
    this.#stepsLeft = 4 * stream.bytes.length;
  }

  at(start: number): Fragment | undefined {
    // All but a body and an NLRI with a path ID have something other than zero in their first two octets.
    if (this.#u16(start) === 0) return this.#body(start, 0, AS_BODY) ?? this.#nlris(start, PATH_ID_LENGTH);
    return (
      this.#body(start, 3, 'no marker: this is read as the length, type and body of an UPDATE') ??
      this.#body(start, 1, 'no marker or length: this is read as the type and body of an UPDATE') ??
      this.#multiprotocol(start) ??
      this.#attributes(start) ??
      this.#nlris(start, 0) ??
      this.#nlris(start, PATH_ID_LENGTH) ??
      this.#nlriValue(start) ??
      this.#attributeTlvs(start)
    );
  }

  /** The size that a body or an NLRI at `start` states, whether or not it is all there. */
  statedSize(start: number): { what: string; size: number } | undefined {
    const nlriEnd = this.#nlriEnd(start);
    if (nlriEnd > 0) return { what: 'an NLRI', size: nlriEnd - start };
    const isBody =
      this.#u16(start) === 0 && this.#attributeEnd(start + 4) > 0 && this.#bytes.includes(FAMILY, start);
    return isBody ? { what: 'the body of an UPDATE', size: 4 + this.#u16(start + 2) } : undefined;
  }

  #u16(at: number): number {
    return at + 2 <= this.#bytes.length ? this.#bytes.readUInt16BE(at) : -1;
  }

  #hasFamily(at: number): boolean {
    return this.#u16(at) === FAMILY.readUInt16BE() && this.#bytes[at + 2] === FAMILY[2];
  }

  /** Follows items, each of which gives its own end or 0, to the first or the last place where a run ends too. */
  #chain(start: number, until: 'first' | 'last', endOf: (at: number) => number): number {
    const limit = Math.min(this.#bytes.length, start + MAX_LENGTH);
    let found = 0;
    for (let at = endOf(start); at > 0 && at <= limit && this.#stepsLeft-- > 0; at = endOf(at)) {
      if (!this.#stream.isBoundary(at)) continue;
      found = at;
      if (until === 'first') break;
    }
    return found;
  }

  #attributeEnd(at: number): number {
    const [flags = 0, type = 0] = [this.#bytes[at], this.#bytes[at + 1]];
    if (flags & 0x0f || flags < 0x40 || type === 0 || at + 3 > this.#bytes.length) return 0;
    return flags & EXTENDED_LENGTH ? at + 4 + this.#u16(at + 2) : at + 3 + (this.#bytes[at + 2] ?? 0);
  }

  #valueOf(attributeAt: number): number {
    return attributeAt + ((this.#bytes[attributeAt] ?? 0) & EXTENDED_LENGTH ? 4 : 3);
  }

  /** Only the outer lengths need to be right, as a body is often pasted because something in it is wrong. */
  #body(start: number, headLength: number, assumed: string): Fragment | undefined {
    const body = start + headLength;
    if (headLength > 0 && this.#bytes[body - 1] !== MessageType.update) return undefined;
    const end = body + 4 + this.#u16(body + 2);
    if (this.#u16(body) !== 0 || this.#attributeEnd(body + 4) === 0) return undefined;
    if (end > this.#bytes.length || end - body > MAX_LENGTH || !this.#stream.isBoundary(end))
      return undefined;
    if (headLength === 3 && this.#u16(start) !== HEADER_LENGTH + end - body) return undefined;
    if (this.#stepsLeft <= 0) return undefined;
    this.#stepsLeft -= (end - body) >> 2;
    const bytes = this.#bytes.subarray(body, end);
    if (!bytes.includes(FAMILY)) return undefined;
    return { end, assumed, complete: () => ({ message: frameMessage(MessageType.update, bytes) }) };
  }

  #attributes(start: number): Fragment | undefined {
    const places = new Map<number | undefined, number>();
    const end = this.#chain(start, 'last', (at) => {
      if (places.has(this.#bytes[at + 1])) return 0;
      places.set(this.#bytes[at + 1], at);
      return this.#attributeEnd(at);
    });
    const has = (type: number): boolean => (places.get(type) ?? end) < end;
    const hasRoutes = (type: number): boolean =>
      has(type) && this.#hasFamily(this.#valueOf(places.get(type) ?? 0));
    const list = this.#bytes.subarray(start, end);
    if (hasRoutes(MP_REACH) && !has(ORIGIN) && !has(AS_PATH)) {
      const assumed = `no header: these are read as path attributes, and ORIGIN and AS_PATH are made up`;
      return { end, assumed, complete: () => ({ message: updateOf(PLAIN_ATTRIBUTES, list) }) };
    }
    if (hasRoutes(MP_REACH) || hasRoutes(MP_UNREACH)) {
      const assumed = 'no header: these are read as the path attributes of an UPDATE';
      return { end, assumed, complete: () => ({ message: updateOf(list) }) };
    }
    if (!has(LINK_STATE)) return undefined;
    const at = places.get(LINK_STATE) ?? 0;
    const value = this.#bytes.subarray(this.#valueOf(at), this.#attributeEnd(at));
    const assumed = 'no NLRI: these are read as path attributes, of which the link-state attribute is shown';
    return { end, assumed, complete: () => ({ attribute: value }) };
  }

  #beginsNlriValue(at: number): boolean {
    const protocol = this.#bytes[at] ?? 0;
    const code = this.#u16(at + NLRI_HEAD);
    return (
      protocol > 0 && protocol <= LAST_PROTOCOL && (code === LOCAL_NODE_TLV || code === LOCAL_NODE_TLV + 1)
    );
  }

  #nlriEnd(at: number): number {
    const type = this.#u16(at);
    const isNlri =
      type >= 1 &&
      type <= LAST_NLRI_TYPE &&
      this.#u16(at + 2) >= NLRI_HEAD + 4 &&
      this.#beginsNlriValue(at + 4);
    return isNlri ? at + 4 + this.#u16(at + 2) : 0;
  }

  /** A log may go on to repeat each NLRI of a list, so the list ends at the first that it already has. */
  #nlriListEnd(start: number): number {
    const seen = new Set<string>();
    return this.#chain(start, 'last', (at) => {
      const end = this.#nlriEnd(at);
      const key = this.#bytes.toString('latin1', at, end);
      this.#stepsLeft -= key.length >> 2;
      return seen.size === seen.add(key).size ? 0 : end;
    });
  }

  #multiprotocol(start: number): Fragment | undefined {
    if (!this.#hasFamily(start) || this.#stepsLeft <= 0) return undefined;
    const nextHop = this.#bytes[start + 3] ?? 0;
    const reachEnd = this.#nlriListEnd(start + 5 + nextHop);
    const end = reachEnd || this.#nlriListEnd(start + 3);
    if (end === 0 || end - start > MAX_LENGTH) return undefined;
    const value = this.#bytes.subarray(start, end);
    if (reachEnd === 0) {
      const assumed = 'no header: this is read as the value of MP_UNREACH_NLRI';
      return { end, assumed, complete: () => ({ message: updateOf(attribute(MP_UNREACH, value)) }) };
    }
    const assumed = `no header: this is read as the value of MP_REACH_NLRI, and ${MADE_UP}`;
    return {
      end,
      assumed,
      complete: () => ({ message: updateOf(PLAIN_ATTRIBUTES, attribute(MP_REACH, value)) }),
    };
  }

  #nlris(start: number, pathIdLength: number): Fragment | undefined {
    const end = this.#chain(start, 'first', (at) => this.#nlriEnd(at + pathIdLength));
    if (end === 0) return undefined;
    const addPath = pathIdLength > 0;
    return {
      end,
      assumed: `a bare NLRI${addPath ? ' with a path ID' : ''}: ${AS_ANNOUNCED}`,
      complete: () => ({ message: announcing(this.#bytes.subarray(start, end)), addPath }),
    };
  }

  /** Without its type and length, only the descriptors say what an NLRI is. */
  #nlriValue(start: number): Fragment | undefined {
    if (!this.#beginsNlriValue(start)) return undefined;
    const places = new Map<number, number>();
    const end = this.#chain(start + NLRI_HEAD, 'last', (at) => {
      const code = this.#u16(at);
      if (
        places.has(code) ||
        !(TYPE_BY_DESCRIPTOR.has(code) || (code >= LOCAL_NODE_TLV && code <= LAST_DESCRIPTOR_TLV))
      )
        return 0;
      places.set(code, at);
      return at + 4 + this.#u16(at + 2);
    });
    if (end === 0) return undefined;
    const [code, usualType] = [...TYPE_BY_DESCRIPTOR].find(([one]) => (places.get(one) ?? end) < end) ?? [
      0, 1,
    ];
    const isIpv6 = usualType === IPV4_PREFIX && (this.#bytes[(places.get(code) ?? 0) + 4] ?? 0) > 32;
    const type = isIpv6 ? IPV4_PREFIX + 1 : usualType;
    const doubt = type === IPV4_PREFIX ? ' (an IPv6 prefix this short would look the same)' : '';
    return {
      end,
      assumed: `a bare NLRI with no type or length, taken for type ${type} by its descriptors${doubt}: ${AS_ANNOUNCED}`,
      complete: () => ({
        message: announcing(uint16(type), uint16(end - start), this.#bytes.subarray(start, end)),
        addPath: false,
      }),
    };
  }

  #attributeTlvs(start: number): Fragment | undefined {
    const isInRange = (code: number): boolean =>
      (code >= 1024 && code < 1400) || [258, 263, 266, 267].includes(code);
    if (!isInRange(this.#u16(start)) || tlvName(this.#u16(start)) === undefined) return undefined;
    const end = this.#chain(start, 'last', (at) => {
      const beginsAnother = at > start && this.#u16(at) === this.#u16(start) && this.#stream.isBoundary(at);
      return isInRange(this.#u16(at)) && this.#u16(at + 2) >= 0 && !beginsAnother
        ? at + 4 + this.#u16(at + 2)
        : 0;
    });
    if (end - start <= 4) return undefined;
    const assumed = 'no NLRI: these are read as the TLVs of a link-state attribute';
    return { end, assumed, complete: () => ({ attribute: this.#bytes.subarray(start, end) }) };
  }
}
