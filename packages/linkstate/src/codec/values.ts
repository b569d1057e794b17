/** Codecs for the plain values that TLVs of several RFCs have. */
import { isUtf8 } from 'node:buffer';
import { addressBytes, formatIpv6, type Hex, numberToIpv4 } from '@bgpls/bgp';
import { igpRouterIdBytes } from '../router-id.ts';
import { asAdminGroups, asBandwidth, asFlags, type FlagNames } from '../wording/forms.ts';
import type { Reader } from './reader.ts';
import type { Codec } from './row.ts';
import { field, list, type Part, worded } from './struct.ts';

export const u8: Codec<number> = {
  read: (reader) => reader.u8(),
  write: (writer, value) => writer.uint(value, 1),
};
export const u16: Codec<number> = {
  read: (reader) => reader.u16(),
  write: (writer, value) => writer.uint(value, 2),
};
export const u24: Codec<number> = {
  read: (reader) => reader.uint(3),
  write: (writer, value) => writer.uint(value, 3),
};
export const u32: Codec<number> = {
  read: (reader) => reader.u32(),
  write: (writer, value) => writer.uint(value, 4),
};

/** In decimal, as a double cannot hold it. */
export const u64: Codec<string> = {
  read(reader) {
    const high = reader.u32();
    const low = reader.u32();
    return high === 0 ? `${low}` : ((BigInt(high) << 32n) | BigInt(low)).toString();
  },
  write(writer, value) {
    const number = BigInt(value);
    writer.uint(Number(number >> 32n), 4);
    writer.uint(Number(number & 0xffff_ffffn), 4);
  },
};

/** A number in `bits` bits of `size` octets, `shift` bits from their right end. The other bits are reserved. */
export function bitField(size: number, bits: number, shift = 0): Codec<number> {
  const mask = (1 << bits) - 1;
  return {
    read(reader) {
      const word = reader.uint(size);
      reader.note((word & ~(mask << shift)) >>> 0);
      return (word >>> shift) & mask;
    },
    write(writer, value) {
      if ((value & mask) !== value) throw new RangeError(`${value} does not fit in a field of ${bits} bits`);
      writer.uint(writer.recall(0) + value * 2 ** shift, size);
    },
  };
}

const highestBit = bitField(1, 1, 7);

/** An octet whose first bit is a flag and whose others are reserved. */
export const topBit: Codec<boolean> = {
  read: (reader) => highestBit.read(reader) === 1,
  write: (writer, set) => highestBit.write(writer, Number(set)),
};

const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Uint32Array(FLOAT.buffer);
const QUIET_NAN = 0x7fc0_0000;

/** An IEEE single, in octets a second. JavaScript has one NaN, so which of them it was goes in the layout. */
export const bandwidth: Codec<number> = {
  read(reader) {
    const bits = reader.u32();
    FLOAT_BITS[0] = bits;
    const value = FLOAT[0] ?? 0;
    if (Number.isNaN(value)) reader.note(bits);
    return value;
  },
  write(writer, value) {
    FLOAT[0] = value;
    writer.uint(Number.isNaN(value) ? writer.recall(QUIET_NAN) : (FLOAT_BITS[0] ?? 0), 4);
  },
  wording: asBandwidth,
};

export const adminGroup = worded(u32, asAdminGroups);
export const extendedAdminGroup = list(adminGroup, 1);

function addressOfSize(text: string, size: number): Buffer {
  const bytes = addressBytes(text);
  if (bytes.length !== size) throw new RangeError(`${text} is not an IPv${size === 4 ? 4 : 6} address`);
  return bytes;
}

export const ipv4: Codec<string> = {
  read: (reader) => numberToIpv4(reader.u32()),
  write: (writer, value) => writer.bytes(addressOfSize(value, 4)),
};

export const ipv6: Codec<string> = {
  read(reader) {
    const start = reader.take(16);
    return reader.failure ? '' : formatIpv6(reader.bytes, start);
  },
  write: (writer, value) => writer.bytes(addressOfSize(value, 16)),
};

/** The length says which family it is. */
export const ipAddress: Codec<string> = {
  read: (reader) => (reader.left === 4 ? ipv4 : ipv6).read(reader),
  write: (writer, value) => writer.bytes(addressBytes(value)),
};

const DOT = 0x2e;
const digit = (group: number, shift: number): number => '0123456789abcdef'.charCodeAt((group >> shift) & 15);

/** Made in one piece, as nearly every IS-IS route has one or two. */
function readSystemId(reader: Reader): string {
  const a = reader.u16();
  const b = reader.u16();
  const c = reader.u16();
  // biome-ignore format: one group a line
  return String.fromCharCode(
    digit(a, 12), digit(a, 8), digit(a, 4), digit(a, 0), DOT,
    digit(b, 12), digit(b, 8), digit(b, 4), digit(b, 0), DOT,
    digit(c, 12), digit(c, 8), digit(c, 4), digit(c, 0),
  );
}

export const systemId: Codec<string> = {
  read: readSystemId,
  write: (writer, value) => writer.bytes(igpRouterIdBytes(value)),
};

/** The rest of the TLV, which must have from `least` to `most` octets. */
export function octets(least = 0, most = 0xffff): Codec<Hex> {
  return {
    read(reader) {
      if (reader.left < least || reader.left > most) reader.fail();
      return reader.hex(reader.left);
    },
    write: (writer, value) => writer.hex(value),
  };
}

/** The rest of the TLV as UTF-8. If it is not UTF-8, the text has U+FFFD and the layout has the octets. */
export const text: Codec<string> = {
  read(reader) {
    const start = reader.take(reader.left);
    if (reader.layout) {
      const bytes = reader.bytes.subarray(start, reader.end);
      const odd = isUtf8(bytes) ? [] : bytes;
      reader.note(odd.length);
      for (const octet of odd) reader.note(octet);
    }
    return reader.bytes.toString('utf8', start, reader.end);
  },
  write(writer, value) {
    const odd = Array.from({ length: writer.recall(0) }, () => writer.recall(0));
    writer.bytes(odd.length > 0 ? Buffer.from(odd) : Buffer.from(value));
  },
};

/** The member `flags`, with names for its bits. */
export function flagsField(names: FlagNames<number>, codec = u8): Part<{ flags?: number }> {
  return field('flags', worded(codec, asFlags(names)));
}
