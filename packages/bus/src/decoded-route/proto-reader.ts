const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Int32Array(FLOAT.buffer);
const MAX_VARINT_LENGTH = 10;
const WireType = { varint: 0, fixed64: 1, lengthDelimited: 2, fixed32: 5 } as const;

// Routes that follow each other name the same few routers, so short strings are looked up by a hash before they are
// made. That is faster than the call into `Buffer.toString`, and a graph of such routes holds each string once.
const RECENT_STRINGS = Array<string>(4096).fill('');
const MAX_RECENT_LENGTH = 48;

function corrupt(): RangeError {
  return new RangeError('the decoded form of a route is cut short or corrupt');
}

/** Reads protobuf values. Anything that would pass the end of the bytes is a RangeError. */
export class ProtoReader {
  at = 0;
  private readonly buffer: Buffer;

  constructor(buffer: Buffer) {
    this.buffer = buffer;
  }

  /** Also reads tags, enumerations and lengths. */
  uint32(): number {
    const first = this.octet();
    if (first < 0x80) return first;
    let value = first & 0x7f;
    for (let shift = 7; shift < 7 * MAX_VARINT_LENGTH; shift += 7) {
      const octet = this.octet();
      if (shift < 32) value |= (octet & 0x7f) << shift;
      if (octet < 0x80) return value >>> 0;
    }
    throw corrupt();
  }

  bool(): boolean {
    return this.uint32() !== 0;
  }

  /** In decimal. */
  uint64(): string {
    const start = this.at;
    const low = this.uint32();
    if (this.at - start < 5) return `${low}`;
    const octets = this.buffer.subarray(start, this.at);
    return `${BigInt.asUintN(
      64,
      octets.reduceRight((value, octet) => (value << 7n) | BigInt(octet & 0x7f), 0n),
    )}`;
  }

  float(): number {
    FLOAT_BITS[0] = this.octet() | (this.octet() << 8) | (this.octet() << 16) | (this.octet() << 24);
    return FLOAT[0] ?? 0;
  }

  string(): string {
    const end = this.delimited();
    const { buffer, at: start } = this;
    this.at = end;
    if (end - start > MAX_RECENT_LENGTH) return buffer.toString('utf8', start, end);
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + (buffer[at] ?? 0)) | 0;
    const slot = (hash ^ (hash >>> 12)) & (RECENT_STRINGS.length - 1);
    const recent = RECENT_STRINGS[slot] ?? '';
    if (spells(buffer, start, end, recent)) return recent;
    const text = buffer.toString('utf8', start, end);
    RECENT_STRINGS[slot] = text;
    return text;
  }

  /** As hexadecimal text. */
  bytes(): string {
    const end = this.delimited();
    const start = this.at;
    this.at = end;
    return this.buffer.toString('hex', start, end);
  }

  /** The name that an enumeration's number stands for. */
  named<Name>(names: readonly Name[]): Name {
    const name = names[this.uint32()];
    if (name === undefined) throw corrupt();
    return name;
  }

  /** Reads a length, and gives the end of the value that follows. */
  delimited(): number {
    const length = this.uint32();
    if (this.at + length > this.buffer.length) throw corrupt();
    return this.at + length;
  }

  /** Whether the value that ends at `end` has more in it. */
  before(end: number): boolean {
    if (this.at > end) throw corrupt();
    return this.at < end;
  }

  /** Steps over a field of a later version. */
  skip(tag: number): void {
    const type = tag & 7;
    if (type === WireType.varint) this.uint32();
    else if (type === WireType.lengthDelimited) this.at = this.delimited();
    else if (type === WireType.fixed32) this.at += 4;
    else if (type === WireType.fixed64) this.at += 8;
    else throw corrupt();
  }

  private octet(): number {
    const octet = this.buffer[this.at++];
    if (octet === undefined) throw corrupt();
    return octet;
  }
}

/** Whether the octets are that text, and it is ASCII. */
function spells(buffer: Buffer, start: number, end: number, text: string): boolean {
  if (text.length !== end - start) return false;
  for (let at = start; at < end; at++) {
    const unit = text.charCodeAt(at - start);
    if (unit !== buffer[at] || unit >= 0x80) return false;
  }
  return true;
}
