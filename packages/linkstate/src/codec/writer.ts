import type { Layout } from './layout.ts';

/** Collects octets. A value that does not fit its field is a RangeError, never cut short. */
export class Writer {
  /** Of the NLRI that is being described. */
  protocolId = 0;
  readonly layout: Layout | undefined;
  private recalled = 0;
  private buffer = Buffer.allocUnsafe(256);
  private length = 0;

  constructor(layout?: Layout) {
    this.layout = layout;
  }

  uint(value: number, size: number): void {
    if (!Number.isInteger(value) || value < 0 || value >= 256 ** size) {
      throw new RangeError(`${value} does not fit in a field of ${size * 8} bits`);
    }
    const at = this.grow(size);
    this.buffer.writeUIntBE(value, at, size);
  }

  bytes(bytes: Buffer): void {
    const at = this.grow(bytes.length);
    this.buffer.set(bytes, at);
  }

  hex(text: string): void {
    const bytes = Buffer.from(text, 'hex');
    if (bytes.length * 2 !== text.length)
      throw new RangeError(`${JSON.stringify(text)} is not hexadecimal octets`);
    this.bytes(bytes);
  }

  /** Writes the code, then what `writeValue` writes, with its length in between. */
  tlv(code: number, writeValue: () => void): void {
    this.uint(code, 2);
    const at = this.grow(2);
    writeValue();
    const length = this.length - at - 2;
    if (length > 0xffff) throw new RangeError(`TLV ${code} has ${length} octets; at most 65535 fit`);
    this.buffer.writeUInt16BE(length, at);
  }

  /** The next detail that `Reader.note` recorded, or the usual one if there is no layout. */
  recall(usual: number): number {
    return this.layout?.[this.recalled++] ?? usual;
  }

  finish(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private grow(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    return at;
  }
}
