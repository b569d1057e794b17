import { deepStrictEqual } from 'node:assert/strict';
import { ipPacket, pcapFile, segmentsOf } from '@bgpls/capture/testing';
import {
  AssociationType,
  bindingTlv,
  capabilitiesOf,
  colorObjects,
  decodeMessage,
  Errors,
  encodeMessage,
  endPoints,
  errorMessageOf,
  type FsmState,
  find,
  type Hop,
  MalformedError,
  type Message,
  MessageSplitter,
  openOf,
  PCEP_PORT,
  policyAttributesOf,
  transition,
} from '@bgpls/pcep';
import type { Outcome } from './checks.ts';

const OPEN = openOf(
  { keepalive: 30, deadTimer: 120, update: true, instantiation: true, msd: 8, associationTypes: [6] },
  1,
);

function initiation(associationTypes: number[], headEnd: string, endpoint: string): Message {
  const peer = { associationTypes };
  const { associations, vendor } = colorObjects({ headEnd, endpoint, color: 7, preference: 9 }, peer);
  const hops: Hop[] = [
    { kind: 'sr', label: 16_002, nai: { address: endpoint } },
    { kind: 'sr', index: 4, nai: { address: headEnd, remoteAddress: endpoint } },
    { kind: 'srv6', flags: 2, behavior: 1, sid: 'fc00::1', value: '' },
  ];
  return {
    type: 'PCInitiate',
    objects: [
      { kind: 'srp', srpId: 1, tlvs: [{ kind: 'pathSetupType', setupType: 1 }] },
      { kind: 'lsp', plspId: 0, tlvs: [{ kind: 'symbolicPathName', name: 'blue' }, bindingTlv(1111, peer)] },
      endPoints(headEnd, endpoint),
      { kind: 'ero', hops },
      ...associations,
      ...vendor,
    ],
  };
}

const REQUEST: Message = {
  type: 'PCReq',
  objects: [
    { kind: 'svec', linkDiverse: true, requestIds: [1, 2] },
    { kind: 'rp', requestId: 1 },
    endPoints('10.0.0.1', '10.0.0.2'),
    { kind: 'lspa', excludeAny: 1, includeAny: 2, includeAll: 4, setupPriority: 7, holdingPriority: 7 },
    { kind: 'bandwidth', octetsPerSecond: 1e6 },
    { kind: 'metric', metricType: 2, value: 10, bound: true },
    { kind: 'iro', hops: [{ kind: 'ipv4Prefix', address: '10.0.0.3', length: 32 }] },
    { kind: 'xro', hops: [{ kind: 'srlg', srlg: 5 }] },
  ],
};

export function pcepMessages(): Buffer[] {
  const messages: Message[] = [
    { type: 'Open', objects: [OPEN] },
    REQUEST,
    initiation([AssociationType.srPolicy], '10.0.0.1', '10.0.0.2'),
    initiation([AssociationType.srPolicy], 'fc00::1', 'fc00::2'),
    initiation([AssociationType.juniper], '10.0.0.1', '10.0.0.2'),
    errorMessageOf(Errors.negotiableSession, OPEN),
    { type: 'Close', objects: [{ kind: 'close', reason: 2 }] },
  ];
  return messages.map(encodeMessage);
}

export function pcepFiles(): Buffer[] {
  const stream = Buffer.concat(pcepMessages().slice(0, 3));
  const segments = segmentsOf(stream, 90, {
    sequence: 1,
    from: ['10.0.0.1', 9],
    to: ['10.0.0.2', PCEP_PORT],
  });
  return [stream, Buffer.from(stream.toString('hex')), pcapFile(segments.map(ipPacket))];
}

/** What was read must survive being written and read again, and the state machine must take it in any state. */
export function checkPcep(stream: Buffer): Outcome {
  const states: FsmState[] = [
    { name: 'opening', local: OPEN },
    { name: 'up', local: OPEN, remote: OPEN, unknownMessages: 0 },
  ];
  try {
    for (const bytes of new MessageSplitter().push(stream)) {
      const message = decodeMessage(bytes);
      const open = find(message.objects, 'open');
      if (open) capabilitiesOf(open);
      policyAttributesOf(message.objects);
      for (const state of states) transition(state, { type: 'message', message });
      deepStrictEqual(decodeMessage(encodeMessage(message)), message);
    }
    return 'accepted';
  } catch (error) {
    if (error instanceof MalformedError) return 'refused';
    throw error;
  }
}
