import type { AsPathSegment, LabelBlock } from '@bgpls/bgp';
import { tlvs } from '../codec/index.ts';
import { ATTRIBUTE_TABLE } from '../tlvs/attribute.ts';
import { NLRI_TABLES } from '../tlvs/descriptors.ts';
import { briefText } from './brief.ts';
import { shownAs } from './forms.ts';
import { joinSidRanges } from './sid-ranges.ts';
import type { Wording } from './wording.ts';

export { briefLabel, briefText } from './brief.ts';
export { formatHex } from './forms.ts';
export { memberName } from './names.ts';
export { joinSidRanges } from './sid-ranges.ts';
export type { Wording } from './wording.ts';

/** For the members of an NLRI and of the link-state attribute. No two of them with one name differ in meaning. */
export const TLV_WORDING: Wording = {
  members: Object.assign(
    { identifier: { label: 'Instance' } },
    ...[...NLRI_TABLES, ATTRIBUTE_TABLE].map((table) => tlvs(table).members),
  ),
};

function asPathText(path: AsPathSegment[]): string {
  return path
    .map(({ type, asns }) => (type === 'sequence' ? asns.join(' ') : `${type} {${asns.join(' ')}}`))
    .join(' ');
}

function labelBlocksText(blocks: LabelBlock[]): string {
  const joined = joinSidRanges(blocks.map(({ base, size }) => ({ label: base, size })));
  return briefText(
    joined.map(({ label, size }) => ({ base: label, size })),
    undefined,
    0,
  );
}

/** For the ordinary path attributes. */
export const PATH_WORDING: Wording = {
  members: {
    asPath: { briefList: asPathText },
    localPref: { label: 'Local preference' },
    communities: shownAs((value: number) => `${value >>> 16}:${value & 0xffff}`),
    prefixSid: { members: { originatorSrgb: { briefList: labelBlocksText } } },
    unrecognized: { label: 'Unknown path attributes' },
  },
};
