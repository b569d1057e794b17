/** The path attributes whose values hold TLVs of their own. Readers give undefined for a malformed value. */
import { uint16, uint32 } from '../header.ts';
import type { BgpPrefixSid, LabelBlock } from './model.ts';

const AIGP_TLV = 1;
const AIGP_TLV_LENGTH = 11;
/** Nothing can be added to it, so it counts as malformed (RFC 7311 section 3.2). */
const MAX_AIGP = 2n ** 64n - 1n;
const LABEL_INDEX_TLV = 1;
const ORIGINATOR_SRGB_TLV = 3;

/** Splits TLVs that have a one-octet type and a two-octet length, which counts `counted` octets of that header. */
function splitTlvs(value: Buffer, counted: 0 | 3): { code: number; value: Buffer }[] | undefined {
  const tlvs = [];
  let at = 0;
  while (at + 3 <= value.length) {
    const end = at + 3 + value.readUInt16BE(at + 1) - counted;
    if (end < at + 3) return undefined;
    tlvs.push({ code: value.readUInt8(at), value: value.subarray(at + 3, end) });
    at = end;
  }
  return at === value.length ? tlvs : undefined;
}

/** RFC 7311 section 3. Only the first AIGP TLV counts, and there may be none. */
export function readAigp(value: Buffer): { metric?: string } | undefined {
  const tlvs = splitTlvs(value, 3);
  const metric = tlvs?.find((tlv) => tlv.code === AIGP_TLV)?.value;
  if (!metric) return tlvs && {};
  if (metric.length !== 8 || metric.readBigUInt64BE() === MAX_AIGP) return undefined;
  return { metric: metric.readBigUInt64BE().toString() };
}

export function writeAigp(metric: string): Buffer {
  const value = Buffer.concat([Buffer.of(AIGP_TLV), uint16(AIGP_TLV_LENGTH)], AIGP_TLV_LENGTH);
  value.writeBigUInt64BE(BigInt(metric), 3);
  return value;
}

/** RFC 8669 sections 3 and 6. */
export function readPrefixSid(attribute: Buffer): BgpPrefixSid | undefined {
  const tlvs = splitTlvs(attribute, 0);
  if (!tlvs?.length) return undefined;
  const sid: BgpPrefixSid = {};
  for (const { code, value } of tlvs) {
    if (code === LABEL_INDEX_TLV) {
      if (value.length !== 7) return undefined;
      sid.labelIndex ??= value.readUInt32BE(3);
    } else if (code === ORIGINATOR_SRGB_TLV) {
      if (value.length < 8 || value.length % 6 !== 2) return undefined;
      sid.originatorSrgb ??= readLabelBlocks(value);
    } else {
      sid.unknown ??= [];
      sid.unknown.push({ code, value: value.toString('hex') });
    }
  }
  return sid;
}

function readLabelBlocks(value: Buffer): LabelBlock[] {
  const blocks = [];
  for (let at = 2; at < value.length; at += 6) {
    blocks.push({ base: value.readUIntBE(at, 3), size: value.readUIntBE(at + 3, 3) });
  }
  return blocks;
}

export function writePrefixSid({ labelIndex, originatorSrgb, unknown = [] }: BgpPrefixSid): Buffer {
  const parts: Buffer[] = [];
  const add = (code: number, ...fields: Buffer[]): void => {
    const value = Buffer.concat(fields);
    parts.push(Buffer.of(code), uint16(value.length), value);
  };
  if (labelIndex !== undefined) add(LABEL_INDEX_TLV, Buffer.alloc(3), uint32(labelIndex));
  if (originatorSrgb) {
    const numbers = originatorSrgb.flatMap(({ base, size }) => [base, size]);
    add(ORIGINATOR_SRGB_TLV, Buffer.alloc(2), ...numbers.map((number) => uint32(number).subarray(1)));
  }
  for (const { code, value } of unknown) add(code, Buffer.from(value, 'hex'));
  return Buffer.concat(parts);
}
