// The ranges of an SRGB count on from one another (RFC 8660 section 2.4).
import type { LabelRange } from '../model.ts';

type HasSrgb = { readonly srgb: readonly LabelRange[] };

/** The label that a router gives to a SID index. */
export function labelOf({ srgb }: HasSrgb, index: number): number | undefined {
  let offset = index;
  for (const { first, size } of srgb) {
    if (offset < size) return first + offset;
    offset -= size;
  }
  return undefined;
}

export function indexOfLabel({ srgb }: HasSrgb, label: number): number | undefined {
  let offset = 0;
  for (const { first, size } of srgb) {
    if (label >= first && label < first + size) return offset + label - first;
    offset += size;
  }
  return undefined;
}

export function srgbSize({ srgb }: HasSrgb): number {
  return srgb.reduce((sum, { size }) => sum + size, 0);
}
