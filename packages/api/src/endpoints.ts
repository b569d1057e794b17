import { z } from 'zod';
import { Checks, ChecksQuery, PathQuery, Paths } from './analysis.ts';
import { Changes, ChangesQuery, StreamEvent } from './changes.ts';
import { SpeakerQuery } from './common.ts';
import { AddedPeer, NewPeer, PeerRef, Peers, Status } from './peers.ts';
import {
  Graph,
  LinkDetail,
  LinkPage,
  ListQuery,
  NodeDetail,
  NodePage,
  PrefixPage,
  SearchQuery,
  SearchResult,
} from './topology.ts';

export interface Endpoint {
  summary: string;
  /** The query of a GET or a DELETE, and the JSON body of a POST. */
  input: z.ZodObject;
  output: z.ZodType;
  status?: number;
  mediaType?: string;
}

const OnePeer = SpeakerQuery.extend({ address: z.string().trim() });

/** Every request, by method and path below /api/v1. The routes, the OpenAPI document and the client follow it. */
export const endpoints = {
  'GET /status': {
    summary: 'Speakers, with their route and peer counts',
    input: z.strictObject({}),
    output: Status,
  },
  'GET /nodes': { summary: 'Routers and pseudonodes, by name', input: ListQuery, output: NodePage },
  'GET /links': { summary: 'Links, each direction on its own', input: ListQuery, output: LinkPage },
  'GET /prefixes': { summary: 'Prefixes, by address', input: ListQuery, output: PrefixPage },
  'GET /node': {
    summary: 'One node with all its attributes',
    input: SpeakerQuery.extend({
      name: z.string().min(1).describe('A host name, router ID, system ID or node ID.'),
    }),
    output: NodeDetail,
  },
  'GET /link': {
    summary: 'Both directions of a link with all their attributes',
    input: SpeakerQuery.extend({ id: z.string().min(1) }),
    output: LinkDetail,
  },
  'GET /search': {
    summary: 'Find by name, router ID, address, prefix or SID',
    input: SearchQuery,
    output: SearchResult,
  },
  'GET /graph': { summary: 'The whole topology, for drawing', input: SpeakerQuery, output: Graph },
  'GET /paths': { summary: 'Constrained paths with their segments', input: PathQuery, output: Paths },
  'GET /checks': { summary: 'Faults and weak points', input: ChecksQuery, output: Checks },
  'GET /changes': { summary: 'Recent changes with old and new values', input: ChangesQuery, output: Changes },
  'GET /events': {
    summary: 'Changes as they happen; the data of each server-sent event is one JSON object',
    input: SpeakerQuery,
    output: StreamEvent,
    mediaType: 'text/event-stream',
  },
  'GET /peers': { summary: 'The peers of one speaker, or of all', input: SpeakerQuery, output: Peers },
  'POST /peers': {
    summary: 'Add a peer, and its speaker if need be',
    input: NewPeer,
    output: AddedPeer,
    status: 201,
  },
  'DELETE /peers': { summary: 'Remove a peer', input: OnePeer, output: PeerRef },
  'POST /peers/reset': { summary: "Reset a peer's session", input: OnePeer, output: PeerRef },
} as const satisfies Record<string, Endpoint>;

export type EndpointName = keyof typeof endpoints;
/** What a caller gives. */
export type Input<Name extends EndpointName> = z.input<(typeof endpoints)[Name]['input']>;
/** The input once it is checked, with defaults applied. */
export type CheckedInput<Name extends EndpointName> = z.output<(typeof endpoints)[Name]['input']>;
export type Output<Name extends EndpointName> = z.output<(typeof endpoints)[Name]['output']>;
