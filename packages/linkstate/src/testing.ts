/**
 * Random NLRIs and attributes for tests, made from the TLV table: noise is cut to a length that a row can read. So a new
 * row is covered with no further code, and the samples have odd widths, reserved bits, repeats and unknown TLVs.
 */
import { uint32 } from '@bgpls/bgp';
import { Reader, type Row, type Table } from './codec/index.ts';
import { ATTRIBUTE_TABLE } from './tlvs/attribute.ts';
import { INTER_AS_LINK, NLRI_TYPES } from './tlvs/descriptors.ts';

const SID_BLOCKS = ['srCapabilities', 'srLocalBlock'];
const DESCRIBED = [...NLRI_TYPES, INTER_AS_LINK];
const MAX_ATTEMPTS = 1000;

export function tlv(code: number, ...parts: Buffer[]): Buffer {
  const value = Buffer.concat(parts);
  return Buffer.concat([uint32(code * 0x1_0000 + value.length), value]);
}

/** The same seed gives the same samples. */
export class Sampler {
  readonly protocolId: number;
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e37_79b1) | 1;
    this.protocolId = 1 + this.below(10);
  }

  /** A well-formed NLRI of any kind. */
  nlri(): Buffer {
    const head = Buffer.concat([Buffer.of(this.protocolId), this.noise(8)]);
    const known = DESCRIBED[this.below(DESCRIBED.length + 2)];
    if (known) return tlv(known.type, head, this.tlvs(known.table));
    if (this.below(2) === 0) return tlv(100 + this.below(60_000), this.noise(this.below(20)));
    return this.below(2) === 0 ? tlv(5, head, this.noise(12)) : tlv(6, head, this.noise(36));
  }

  /** The value of a well-formed link-state attribute, for this sampler's protocol. */
  linkState(): Buffer {
    return this.tlvs(ATTRIBUTE_TABLE);
  }

  private tlvs(table: Table): Buffer {
    const count = this.below(table === ATTRIBUTE_TABLE ? 16 : 7);
    const all = Array.from({ length: count }, () => this.tlvOf(table));
    if (table.order === 'any') return Buffer.concat(all);
    const sorted = all.sort(Buffer.compare);
    const isFirst = (bytes: Buffer, index: number): boolean =>
      sorted[index - 1]?.readUInt16BE() !== bytes.readUInt16BE();
    return Buffer.concat(table.order === 'distinct' ? sorted.filter(isFirst) : sorted);
  }

  private tlvOf(table: Table): Buffer {
    const row = table.rows[this.below(table.rows.length)];
    const odds = this.below(12);
    if (!row || odds === 0) return tlv(2000 + this.below(60_000), this.noise(this.below(6)));
    const nested = row.codec.table;
    if (nested?.order === 'distinct') return tlv(row.code, this.tlvs(nested));
    if (nested) return tlv(row.code, this.head(row), this.tlvs(nested));
    if (SID_BLOCKS.includes(row.member)) return tlv(row.code, this.noise(2), ...this.sidRanges());
    return tlv(row.code, odds === 1 ? this.noise(this.below(20)) : this.head(row));
  }

  /** Noise never happens to hold a sub-TLV in the middle of a value. */
  private sidRanges(): Buffer[] {
    const range = (): Buffer =>
      Buffer.concat([this.noise(3), tlv(1161, this.noise([3, 4, 16][this.below(3)] ?? 3))]);
    return Array.from({ length: this.below(4) }, range);
  }

  /** A value that the row can read, to which sub-TLVs can be added. */
  private head(row: Row): Buffer {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const noise = this.noise(this.below(this.below(3) === 0 ? 72 : 17));
      const value = noise.subarray(0, this.tryRow(row, noise).reached);
      if (this.tryRow(row, value).whole) return value;
    }
    throw new Error(`no value was found for TLV ${row.code}`);
  }

  private tryRow(row: Row, value: Buffer): { reached: number; whole: boolean } {
    const reader = new Reader(value, 0, value.length);
    reader.protocolId = this.protocolId;
    row.codec.read(reader);
    return { reached: reader.at, whole: !reader.failure && reader.left === 0 };
  }

  /** Rich in small numbers, which types and lengths need, and in all ones, which make NaNs. */
  private noise(length: number): Buffer {
    const octet = (): number =>
      [0xff, this.below(3), this.below(12), this.below(256), this.below(256)][this.below(5)] ?? 0;
    return Buffer.from(Array.from({ length }, octet));
  }

  private below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }
}
