/** Protocol-IDs (RFC 9552 section 5.2 has the first six, and RFC 9086 section 4 has BGP). */
export const Protocol = {
  isisLevel1: 1,
  isisLevel2: 2,
  ospfV2: 3,
  direct: 4,
  static: 5,
  ospfV3: 6,
  bgp: 7,
  rsvpTe: 8,
  segmentRouting: 9,
} as const;

const NAMES = [
  undefined,
  'isis-level1',
  'isis-level2',
  'ospf',
  'direct',
  'static',
  'ospf-v3',
  'bgp-epe',
  'rsvp-te',
  'segment-routing',
];

/** OpenDaylight's name for a protocol; the number, in decimal, for one that has none. */
export function protocolName(protocolId: number): string {
  return NAMES[protocolId] ?? String(protocolId);
}

export function isIsis(protocolId: number): boolean {
  return protocolId === Protocol.isisLevel1 || protocolId === Protocol.isisLevel2;
}

export function isOspf(protocolId: number): boolean {
  return protocolId === Protocol.ospfV2 || protocolId === Protocol.ospfV3;
}
