/** Any part of a decoded route in a few words. */
import { briefMemberName } from './names.ts';
import type { Wording } from './wording.ts';

const SID_MEMBERS = ['label', 'index', 'sid', 'ranges'];

/** The items of a list of structures each get a line. */
export function briefText(value: unknown, wording: Wording | undefined, protocolId: number): string {
  if (Array.isArray(value)) {
    if (wording?.briefList) return wording.briefList(value as never);
    return value
      .map((item) => briefText(item, wording, protocolId))
      .join(typeof value[0] === 'object' ? '\n' : ', ');
  }
  if (wording?.brief) return wording.brief(value as never, protocolId);
  return typeof value === 'object' && value !== null ? briefMembers(value, wording, protocolId) : `${value}`;
}

/** `label 24001, weight 0, flags value + local`: the SID first, and the flags last. */
function briefMembers(value: object, wording: Wording | undefined, protocolId: number): string {
  const rank = (member: string): number => (SID_MEMBERS.includes(member) ? -1 : Number(member === 'flags'));
  return Object.entries(value)
    .filter(([member, inner]) => inner !== undefined && !(member === 'flags' && inner === 0))
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([member, inner]) => {
      const text = briefText(inner, wording?.members?.[member], protocolId).replaceAll('\n', '; ');
      return member === 'ranges' || member === 'sid' ? text : `${briefMemberName(member)} ${text}`;
    })
    .join(', ');
}

/** The heading of a member in a list of attributes. */
export function briefLabel(member: string, wording: Wording | undefined): string {
  return wording?.label ?? briefMemberName(member).replace(/^./, (letter) => letter.toUpperCase());
}
