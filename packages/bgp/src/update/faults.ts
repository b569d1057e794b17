/** What is done about a fault, weakest first (RFC 7606 section 2, RFC 9552 section 8.2.2). */
const ACTIONS = [
  'accept',
  'ignore',
  'keep-undecoded',
  'attribute-discard',
  'nlri-discard',
  'treat-as-withdraw',
  'session-reset',
] as const;

export type FaultAction = (typeof ACTIONS)[number];

export type FaultCode =
  | 'update-length'
  | 'attribute-overrun'
  | 'attribute-flags'
  | 'attribute-malformed'
  | 'attribute-repeated'
  | 'attribute-missing'
  | 'attribute-not-for-ebgp'
  | 'attribute-not-recognized'
  | 'attribute-99'
  | 'family-not-negotiated'
  | 'no-nlri'
  | 'sharing-limit'
  | 'nlri-length'
  | 'nlri-order'
  | 'descriptor-repeated'
  | 'tlv-overrun'
  | 'tlv-undecoded';

export interface Fault {
  code: FaultCode;
  action: FaultAction;
  /** From the first octet of the message's marker. */
  offset: number;
  /** Where it is, such as `attribute 29 > TLV 1122 > TLV 1092`. */
  path: string;
  /** One sentence for people. It holds no text from the router. */
  reason: string;
  /** The NOTIFICATION to send; only with the action `session-reset`. */
  notification?: { code: number; subcode: number; data: Buffer };
}

/** A message can hold thousands of faults. Those with the same code and action are of one kind. */
export const MAX_FAULTS_OF_A_KIND = 10;

/** Whether one more fault is to be reported. The first of each kind always is, so the strongest action still wins. */
export function mayReport(faults: readonly Fault[], code: FaultCode, action: FaultAction): boolean {
  let alike = 0;
  for (const fault of faults) if (fault.code === code && fault.action === action) alike++;
  return alike < MAX_FAULTS_OF_A_KIND;
}

/** The fault whose action wins (RFC 7606 section 3h); the first among equals. */
export function strongestFault(faults: readonly Fault[]): Fault | undefined {
  let strongest: Fault | undefined;
  for (const fault of faults) {
    if (!strongest || ACTIONS.indexOf(fault.action) > ACTIONS.indexOf(strongest.action)) strongest = fault;
  }
  return strongest;
}

/** Subcodes of the UPDATE message error (RFC 4271 section 6.3). */
export const UpdateError = {
  attributeList: 1,
  unrecognizedWellKnown: 2,
  attributeFlags: 4,
  attributeLength: 5,
  optionalAttribute: 9,
} as const;

const UPDATE_MESSAGE_ERROR = 3;

export function sessionReset(
  code: FaultCode,
  offset: number,
  path: string,
  reason: string,
  subcode: number,
  data: Buffer = Buffer.alloc(0),
): Fault {
  const notification = { code: UPDATE_MESSAGE_ERROR, subcode, data };
  return { code, action: 'session-reset', offset, path, reason, notification };
}
