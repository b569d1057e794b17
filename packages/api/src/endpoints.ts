import { z } from 'zod';
import { type Endpoint, SpeakerQuery } from './common.ts';
import { AlertTest, HistoryState } from './history.ts';
import { pceEndpoints } from './pce.ts';
import { AddedPeer, ChangedPeer, NewPeer, PeerChange, PeerRef, Peers } from './peers.ts';
import { RemovedSpeaker, Speaker, SpeakerChange, SpeakerRemoval, Speakers } from './speakers.ts';
import { Status } from './status.ts';
import { topologyEndpoints } from './topology-endpoints.ts';
import { whatIfEndpoints } from './what-if.ts';

const OnePeer = SpeakerQuery.extend({ address: z.string().trim() });

/** Every request, by method and path below /api/v1. The routes, the OpenAPI document and the client follow it. */
export const endpoints = {
  'GET /status': {
    summary: 'Speakers, with their route and peer counts',
    input: z.strictObject({}),
    output: Status,
  },
  ...topologyEndpoints,
  ...whatIfEndpoints,
  'GET /history': {
    summary: 'Whether there is a history, and what it covers',
    input: z.strictObject({}),
    output: HistoryState,
  },
  'POST /alerts/test': {
    summary: 'Send a test alert to each webhook',
    input: z.strictObject({}),
    output: AlertTest,
  },
  'GET /peers': { summary: 'The peers of one speaker, or of all', input: SpeakerQuery, output: Peers },
  'POST /peers': {
    summary: 'Add a peer, and its speaker if need be',
    input: NewPeer,
    output: AddedPeer,
    status: 201,
  },
  'PATCH /peers': { summary: 'Change, disable or enable a peer', input: PeerChange, output: ChangedPeer },
  'DELETE /peers': { summary: 'Remove a peer', input: OnePeer, output: PeerRef },
  'POST /peers/reset': { summary: "Reset a peer's session", input: OnePeer, output: PeerRef },
  'GET /speakers': {
    summary: "The collector's own BGP identities",
    input: z.strictObject({}),
    output: Speakers,
  },
  'PATCH /speakers': { summary: "Change a speaker's AS or router ID", input: SpeakerChange, output: Speaker },
  'DELETE /speakers': {
    summary: 'Remove a speaker and its topologies',
    input: SpeakerRemoval,
    output: RemovedSpeaker,
  },
  ...pceEndpoints,
} as const satisfies Record<string, Endpoint>;

export type EndpointName = keyof typeof endpoints;
/** What a caller gives. */
export type Input<Name extends EndpointName> = z.input<(typeof endpoints)[Name]['input']>;
/** The input once it is checked, with defaults applied. */
export type CheckedInput<Name extends EndpointName> = z.output<(typeof endpoints)[Name]['input']>;
export type Output<Name extends EndpointName> = z.output<(typeof endpoints)[Name]['output']>;
