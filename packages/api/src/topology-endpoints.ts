import { z } from 'zod';
import { Checks, ChecksQuery, PathQuery, Paths } from './analysis.ts';
import { Changes, ChangesQuery, Diff, DiffQuery, StreamEvent, StreamQuery } from './changes.ts';
import { type Endpoint, TopologyQuery } from './common.ts';
import { EventPage, EventsQuery, StabilityQuery, UnstableLinks } from './history.ts';
import { RoutePage, RoutesQuery, Trace, TraceQuery } from './routing.ts';
import { scenarioShape } from './scenario.ts';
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

export const topologyEndpoints = {
  'GET /nodes': { summary: 'Routers and pseudonodes, by name', input: ListQuery, output: NodePage },
  'GET /links': { summary: 'Links, each direction on its own', input: ListQuery, output: LinkPage },
  'GET /prefixes': { summary: 'Prefixes, by address', input: ListQuery, output: PrefixPage },
  'GET /node': {
    summary: 'One node with all its attributes',
    input: TopologyQuery.extend({
      name: z.string().min(1).describe('A host name, router ID, system ID or node ID.'),
    }),
    output: NodeDetail,
  },
  'GET /link': {
    summary: 'Both directions of a link with all their attributes',
    input: TopologyQuery.extend({ id: z.string().min(1) }),
    output: LinkDetail,
  },
  'GET /search': {
    summary: 'Find by name, router ID, address, prefix or SID',
    input: SearchQuery,
    output: SearchResult,
  },
  'GET /graph': { summary: 'The whole topology, for drawing', input: TopologyQuery, output: Graph },
  'GET /paths': {
    summary: 'Constrained paths with their segments',
    input: PathQuery.extend(scenarioShape),
    output: Paths,
  },
  'GET /routes': { summary: "A router's routing table, by address", input: RoutesQuery, output: RoutePage },
  'GET /trace': { summary: 'Where plain traffic goes, hop by hop', input: TraceQuery, output: Trace },
  'GET /checks': {
    summary: 'Faults and weak points',
    input: ChecksQuery.extend(scenarioShape),
    output: Checks,
  },
  'GET /changes': { summary: 'Changes with old and new values', input: ChangesQuery, output: Changes },
  'GET /diff': { summary: 'The net difference between two times', input: DiffQuery, output: Diff },
  'GET /history/events': { summary: 'What happened, for people', input: EventsQuery, output: EventPage },
  'GET /history/unstable': {
    summary: 'The least stable links of a period',
    input: StabilityQuery,
    output: UnstableLinks,
  },
  'GET /events': {
    summary: 'Changes as they happen; the data of each server-sent event is one JSON object',
    input: StreamQuery,
    output: StreamEvent,
    mediaType: 'text/event-stream',
  },
} as const satisfies Record<string, Endpoint>;

export type TopologyEndpointName = keyof typeof topologyEndpoints;
