import type { SidRange } from '../model/index.ts';
import { briefText } from './brief.ts';
import type { Wording } from './wording.ts';

/**
 * Makes one range of those that follow each other both in the list and in their SIDs. An index counts through the ranges
 * in their order (RFC 8660 section 2.4), so they are never sorted, and each index keeps its SID.
 */
export function joinSidRanges(ranges: readonly SidRange[]): SidRange[] {
  const joined: SidRange[] = [];
  for (const range of ranges) {
    const last = joined.at(-1);
    const continues = (member: 'label' | 'index'): boolean =>
      last?.[member] !== undefined && last[member] + last.size === range[member];
    if (last && (continues('label') || continues('index'))) last.size += range.size;
    else joined.push({ ...range });
  }
  return joined;
}

function rangeText(range: SidRange): string {
  return range.label === undefined
    ? briefText(range, undefined, 0)
    : `${range.label}–${range.label + range.size - 1}`;
}

export const asSidRanges: Wording<unknown> = {
  briefList: (ranges: SidRange[]) => joinSidRanges(ranges).map(rangeText).join('\n'),
  remark(ranges: SidRange[]) {
    const joined = joinSidRanges(ranges);
    return joined.length < ranges.length ? `joined: ${joined.map(rangeText).join(', ')}` : undefined;
  },
};
