import type { FaultCode, Hex } from '@bgpls/bgp';
import type { Layout } from './layout.ts';

/** The reason to keep a TLV undecoded when there is no better one. */
export const WRONG_SIZE = 'wrong size';

/** Something wrong at one TLV. It is the reader's `failure` if the NLRI or attribute is malformed, and else only noted. */
export class Problem {
  readonly code: FaultCode;
  readonly offset: number;
  readonly reason: string;
  /** TLV codes, outermost first. */
  readonly path: number[];

  constructor(code: FaultCode, offset: number, path: number[], reason: string) {
    this.code = code;
    this.offset = offset;
    this.path = path;
    this.reason = reason;
  }
}

/** A cursor that cannot pass `end`, which is moved to the end of each TLV in turn. */
export class Reader {
  readonly bytes: Buffer;
  at: number;
  end: number;
  /** Of the NLRI that is being described. */
  protocolId = 0;
  /** The first few TLVs that were kept undecoded or came out of order. */
  problems: Problem[] | undefined;
  /** Why reading has stopped. With a text, only the TLV at hand is unreadable, and it is kept undecoded. */
  failure: Problem | string | undefined;
  readonly layout: Layout | undefined;

  constructor(bytes: Buffer, start: number, end: number, layout?: Layout) {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    this.layout = layout;
  }

  get left(): number {
    return this.end - this.at;
  }

  /**
   * Leaves nothing more to read, and the caller's value is dropped. The first failure counts. It does not throw, as an
   * exception for each of thousands of TLVs would make a bad message many times dearer than a good one.
   */
  fail(failure: Problem | string = WRONG_SIZE): void {
    this.failure ??= failure;
    this.end = this.at;
  }

  /** Steps over `size` octets and gives the offset of the first. If they are not there, it fails and stays. */
  take(size: number): number {
    const { at } = this;
    if (at + size > this.end) this.fail();
    else this.at = at + size;
    return at;
  }

  u8(): number {
    return this.bytes[this.take(1)] ?? 0;
  }

  u16(): number {
    return uint16At(this.bytes, this.take(2));
  }

  u32(): number {
    const at = this.take(4);
    return ((uint16At(this.bytes, at) << 16) | uint16At(this.bytes, at + 2)) >>> 0;
  }

  /** Up to four octets. */
  uint(size: number): number {
    let value = 0;
    for (let at = this.take(size); at < this.at; at++) value = (value << 8) | (this.bytes[at] ?? 0);
    return value >>> 0;
  }

  hex(size: number): Hex {
    return this.bytes.toString('hex', this.take(size), this.at);
  }

  /** Records a detail that the model has no place for. `Writer.recall` gives it back. */
  note(detail: number): void {
    this.layout?.push(detail);
  }
}

export function uint16At(bytes: Buffer, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}
