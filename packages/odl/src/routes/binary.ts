/** Values of YANG type `binary`: padded base64. */
import { parseAddress } from '@bgpls/bgp';
import type { Hex } from '@bgpls/linkstate';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = '='.charCodeAt(0);
const NINE = '9'.charCodeAt(0);
const scratch = new DataView(new ArrayBuffer(4));

function digit(sextet: number): number {
  return DIGITS.charCodeAt(sextet & 0x3f);
}

/** Written out because a link has ten of these, and a Buffer for each would double the cost of a table. */
export function uint32Binary(value: number): string {
  return String.fromCharCode(
    digit(value >>> 26),
    digit(value >>> 20),
    digit(value >>> 14),
    digit(value >>> 8),
    digit(value >>> 2),
    digit(value << 4),
    PADDING,
    PADDING,
  );
}

/** The IEEE float itself, so NaN and the infinities need no special case. */
export function bandwidthBinary(octetsPerSecond: number): string {
  scratch.setFloat32(0, octetsPerSecond);
  return uint32Binary(scratch.getUint32(0));
}

export function hexBinary(hex: Hex): string {
  return Buffer.from(hex, 'hex').toString('base64');
}

export function uint64Binary(decimal: string): string {
  return hexBinary(BigInt(decimal).toString(16).padStart(16, '0'));
}

function hexValue(text: string, start: number): number {
  let value = 0;
  for (let at = start; at < start + 4; at++) {
    const code = text.charCodeAt(at);
    value = (value << 4) | ((code & 0xf) + (code > NINE ? 9 : 0));
  }
  return value;
}

/** Of `0000.0000.0042`. Written out for the same reason. */
export function systemIdBinary(systemId: string): string {
  const middle = hexValue(systemId, 5);
  const high = (hexValue(systemId, 0) << 8) | (middle >> 8);
  const low = (middle << 16) | hexValue(systemId, 10);
  return String.fromCharCode(
    digit(high >> 18),
    digit(high >> 12),
    digit(high >> 6),
    digit(high),
    digit(low >> 18),
    digit(low >> 12),
    digit(low >> 6),
    digit(low),
  );
}

export function addressBinary(address: string): string | undefined {
  return parseAddress(address)?.toString('base64');
}
