const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Int32Array(FLOAT.buffer);
const MAX_VARINT_LENGTH = 10;

/** Writes protobuf values in one pass, into a buffer that grows as needed. */
export class ProtoWriter {
  private buffer = Buffer.allocUnsafe(1024);
  private at = 0;

  get length(): number {
    return this.at;
  }

  reset(): void {
    this.at = 0;
  }

  /** A copy of what was written. */
  finish(): Buffer {
    const bytes = Buffer.allocUnsafe(this.at);
    this.buffer.copy(bytes, 0, 0, this.at);
    return bytes;
  }

  /** What was written, with no copy, for a writer that is not used again. */
  view(): Buffer {
    return this.buffer.subarray(0, this.at);
  }

  /** Fields that are already encoded. */
  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** Also writes tags, enumerations and lengths. */
  uint32(value: number): this {
    this.reserve(MAX_VARINT_LENGTH);
    this.at = putVarint(this.buffer, this.at, value);
    return this;
  }

  bool(value: boolean): void {
    this.uint32(value ? 1 : 0);
  }

  uint64(decimal: string): void {
    if (decimal.length < 10) {
      this.uint32(Number(decimal));
      return;
    }
    this.reserve(MAX_VARINT_LENGTH);
    let rest = BigInt.asUintN(64, BigInt(decimal));
    for (; rest > 0x7fn; rest >>= 7n) this.buffer[this.at++] = Number(rest & 0x7fn) | 0x80;
    this.buffer[this.at++] = Number(rest);
  }

  float(value: number): void {
    this.reserve(4);
    FLOAT[0] = value;
    const bits = FLOAT_BITS[0] ?? 0;
    const { buffer, at } = this;
    buffer[at] = bits;
    buffer[at + 1] = bits >> 8;
    buffer[at + 2] = bits >> 16;
    buffer[at + 3] = bits >> 24;
    this.at = at + 4;
  }

  /** Nearly all text is short and ASCII, for which a loop is much faster than the call into `Buffer.write`. */
  string(text: string): void {
    const { length } = text;
    const start = this.open();
    this.reserve(3 * length);
    const { buffer } = this;
    let bits = 0;
    for (let index = 0; index < length; index++) {
      const unit = text.charCodeAt(index);
      buffer[start + index] = unit;
      bits |= unit;
    }
    this.at = start + (bits < 0x80 ? length : buffer.write(text, start));
    this.close(start);
  }

  bytes(hex: string): void {
    const start = this.open();
    this.reserve(hex.length);
    this.at = start + this.buffer.write(hex, start, 'hex');
    this.close(start);
  }

  /** Starts a length-delimited value, with room for a length of one octet. Give the result to `close`. */
  open(): number {
    this.reserve(1);
    return ++this.at;
  }

  close(start: number): void {
    const length = this.at - start;
    if (length > 0x7f) {
      const extra = Math.floor((31 - Math.clz32(length)) / 7);
      this.reserve(extra);
      this.buffer.copyWithin(start + extra, start, this.at);
      this.at += extra;
    }
    putVarint(this.buffer, start - 1, length);
  }

  private reserve(size: number): void {
    if (this.at + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.at + size));
    this.buffer.copy(larger, 0, 0, this.at);
    this.buffer = larger;
  }
}

function putVarint(buffer: Buffer, start: number, value: number): number {
  let at = start;
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) buffer[at++] = rest | 0x80;
  buffer[at] = rest;
  return at + 1;
}
