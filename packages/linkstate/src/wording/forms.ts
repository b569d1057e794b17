/** Wordings that several TLVs share. */
import { briefMemberName, memberName } from './names.ts';
import { formatBandwidth, formatDelay, groupNumbers } from './units.ts';
import type { Wording } from './wording.ts';

export type FlagNames<Value> = (flags: Value, protocolId: number) => Partial<Record<string, boolean>>;

export function formatHex(value: number | string): string {
  return `0x${value.toString(16).padStart(2, '0')}`;
}

/** For a value that loses nothing by being put in people's units. */
export function shownAs<Value>(format: (value: Value) => string): Wording<Value> {
  return { brief: format, exact: format };
}

export const formatOctetsPerSecond = (octets: number): string => formatBandwidth(octets * 8);

export const asBandwidth = shownAs(formatOctetsPerSecond);
export const asDelay = shownAs(formatDelay);
export const asMask: Wording<number> = { exact: formatHex };

function groups(words: number[]): string {
  const bits = groupNumbers(words);
  return bits.length === 0 ? 'none' : `${bits.length === 1 ? 'bit' : 'bits'} ${bits.join(', ')}`;
}

/** One word, or a list of them. */
export const asAdminGroups: Wording<number> = {
  brief: (word) => groups([word]),
  briefList: groups,
  exact: formatHex,
};

/** The metric types of RFC 9350 section 5.1. */
export const asMetricType: Wording<number> = { brief: (type) => ['IGP', 'delay', 'TE'][type] ?? `${type}` };

export function asFlags<Value extends number | string>(names: FlagNames<Value>): Wording<Value> {
  const thoseSet = (flags: Value, protocolId: number): string[] =>
    Object.entries(names(flags, protocolId)).flatMap(([name, isSet]) => (isSet ? name : []));
  return {
    brief(flags, protocolId) {
      const raw = flags.toString(16);
      return (
        thoseSet(flags, protocolId).map(briefMemberName).join(' + ') ||
        (/^0*$/.test(raw) ? 'none' : `0x${raw}`)
      );
    },
    exact(flags: Value, protocolId) {
      const set = thoseSet(flags, protocolId).map(memberName);
      return flags === '' ? 'none' : formatHex(flags) + (set.length > 0 ? ` (${set.join(', ')})` : '');
    },
  };
}
