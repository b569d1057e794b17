import type { Message } from './message.ts';
import type { PcepObject } from './objects.ts';

export interface PcepError {
  readonly type: number;
  readonly value: number;
}

const ROWS = {
  // RFC 5440 section 9.12
  invalidOpen: [1, 1, 'an invalid Open message, or another in its place'],
  noOpen: [1, 2, 'no Open message in time'],
  unacceptableSession: [1, 3, 'unacceptable session characteristics'],
  negotiableSession: [1, 4, 'unacceptable but negotiable session characteristics'],
  unacceptableProposal: [1, 6, 'an unacceptable proposal for the session'],
  noKeepalive: [1, 7, 'no Keepalive message in time'],
  unsupportedVersion: [1, 8, 'an unsupported PCEP version'],
  unsupportedCapability: [2, 0, 'capability not supported'],
  unknownClass: [3, 1, 'an unknown object class'],
  unknownType: [3, 2, 'an unknown object type'],
  unsupportedClass: [4, 1, 'an unsupported object class'],
  unsupportedType: [4, 2, 'an unsupported object type'],
  rpMissing: [6, 1, 'the RP object is missing'],
  endPointsMissing: [6, 3, 'the END-POINTS object is missing'],
  secondSession: [9, 0, 'a second session'],
  notMandatory: [10, 1, 'an object lacks the P flag that it must have'],
  // RFC 5541 section 3.1
  unsupportedParameter: [4, 4, 'an unsupported parameter'],
  // RFC 8231 section 8.5
  lspMissing: [6, 8, 'the LSP object is missing'],
  eroMissing: [6, 9, 'the ERO is missing'],
  srpMissing: [6, 10, 'the SRP object is missing'],
  notDelegated: [19, 1, 'the path is not delegated'],
  unknownPlspId: [19, 3, 'an unknown PLSP-ID'],
  notStateful: [19, 5, 'a report without the stateful capability'],
  // RFC 8281 section 8.5
  nameMissing: [10, 8, 'the symbolic path name is missing'],
  initiationLimit: [19, 6, 'the limit of PCE-initiated paths is reached'],
  notInitiated: [19, 9, 'the path is not PCE-initiated'],
  nameInUse: [23, 1, 'the symbolic path name is in use'],
  unacceptableInstantiation: [24, 1, 'unacceptable instantiation parameters'],
  internalError: [24, 2, 'an internal error'],
  signallingError: [24, 3, 'a signalling error'],
  // RFC 8408 section 7.3
  unsupportedSetupType: [21, 1, 'an unsupported path setup type'],
  // RFC 8664 section 8.4
  badLabel: [10, 2, 'a bad label value'],
  tooManySegments: [10, 3, 'an unsupported number of segments'],
  depthAboveSession: [10, 9, "the SID depth exceeds the session's"],
  srCapabilityMissing: [10, 12, 'the SR-PCE-CAPABILITY sub-TLV is missing'],
  zeroDepth: [10, 21, 'the maximum SID depth must not be zero'],
  // RFC 8697 section 7.4
  unsupportedAssociation: [26, 1, 'an unsupported association type'],
  // RFC 9604 section 5
  bindingUnavailable: [32, 2, 'the binding SID cannot be allocated'],
} as const;

export const Errors = Object.fromEntries(
  Object.entries(ROWS).map(([name, [type, value]]) => [name, { type, value }]),
) as Record<keyof typeof ROWS, PcepError>;

export function describeError({ type, value }: PcepError): string {
  const row = Object.values(ROWS).find((each) => each[0] === type && each[1] === value);
  return `error ${type}/${value}${row ? `, ${row[2]}` : ''}`;
}

/** `about` is the RP or SRP object of what is refused. */
export function errorMessageOf({ type, value }: PcepError, ...about: PcepObject[]): Message {
  return { type: 'PCErr', objects: [...about, { kind: 'error', type, value }] };
}

/** RFC 5440 section 7.17. */
export const CloseReason = { unexplained: 1, deadTimer: 2, malformed: 3, unknownMessages: 5 } as const;

const CLOSE_REASONS = [
  'no reason given',
  'the dead timer expired',
  'a malformed message',
  'too many unknown requests or replies',
  'too many unknown messages',
];

export function describeClose(reason: number): string {
  return CLOSE_REASONS[reason - 1] ?? `reason ${reason}`;
}
