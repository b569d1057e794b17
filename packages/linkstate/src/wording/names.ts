const ACRONYMS = [
  'ABR AFI AIGP AS ASBR ASN BGP ERO ID IGP IPv4 IPv6 L2 LAN LDP LFA LS LSP MED MPLS MSD NSSA OSPF PHP RSVP SAFI',
  'SID SR SRGB SRLG SRMS SRv6 TE X',
].flatMap((line) => line.split(' ').flatMap((word) => [word, `${word}s`]));

const SPELLINGS = new Map([
  ...ACRONYMS.map((word) => [word.toLowerCase(), word] as const),
  ['isis', 'IS-IS'],
]);

/** `/api/v1` has these in lower case, and programs may match its text. */
const LOWER_CASE_IN_BRIEF = new Set(['abr', 'isis', 'nssa', 'srgb', 'x']);

const wordsOf = (member: string): string[] => member.split(/(?=[A-Z])/).map((word) => word.toLowerCase());
const spelled = (word: string): string => SPELLINGS.get(word) ?? word;

/** `ipv4InterfaceAddress` as `IPv4 interface address`. */
export function memberName(member: string): string {
  return wordsOf(member).map(spelled).join(' ');
}

export function briefMemberName(member: string): string {
  return wordsOf(member)
    .map((word) => (LOWER_CASE_IN_BRIEF.has(word) ? word : spelled(word)))
    .join(' ');
}
