/** All that the model's thread can be asked. Those of the API are answered as JSON text, whole or in pieces. */
import type { CheckedInput, TopologyEndpointName } from '@bgpls/api';
import type { Archive } from '@bgpls/archive';
import { eventFrames } from '../api/changes/events.ts';
import { listChanges } from '../api/history/changes.ts';
import { diff } from '../api/history/diff.ts';
import { listEvents, toldFrames, unstableLinks } from '../api/history/events.ts';
import { checksJson } from '../api/topology/checks.ts';
import { linkDetail, nodeDetail } from '../api/topology/details.ts';
import { drawingJson } from '../api/topology/drawing.ts';
import { listLinks, listNodes, listPrefixes } from '../api/topology/lists.ts';
import { findPaths } from '../api/topology/paths.ts';
import { listRoutes, trace } from '../api/topology/routes.ts';
import { search } from '../api/topology/search.ts';
import { failures, impact, load, protection } from '../api/what-if/runs.ts';
import { orUnderScenario, piecesOrUnderScenario } from '../api/what-if/scenario.ts';
import { odlEntry, odlPages, odlTypes } from '../operational/topology-entries.ts';
import { computePath } from '../paths/output.ts';
import type { Topology } from './topology.ts';

/** `signal` is aborted when the caller leaves. */
export type Question<Input, Answer = unknown> = (
  topology: Topology,
  input: Input,
  signal: AbortSignal,
  archive: Archive,
) => Answer;

function json<Input, Answer>(
  answer: Question<Input, Answer | Promise<Answer>>,
): Question<Input, Promise<string>> {
  return async (...parts) => JSON.stringify(await answer(...parts));
}

const API = {
  'GET /nodes': json(listNodes),
  'GET /links': json(listLinks),
  'GET /prefixes': json(listPrefixes),
  'GET /node': json(nodeDetail),
  'GET /link': json(linkDetail),
  'GET /search': json(search),
  'GET /paths': json(orUnderScenario(findPaths)),
  'GET /routes': json(orUnderScenario(listRoutes)),
  'GET /trace': json(orUnderScenario(trace)),
  'GET /changes': json(listChanges),
  'GET /diff': json(diff),
  'GET /history/events': json(listEvents),
  'GET /history/unstable': json(unstableLinks),
  'GET /graph': drawingJson,
  'GET /checks': piecesOrUnderScenario(checksJson),
  'GET /events': (topology, input: CheckedInput<'GET /events'>, signal, archive) =>
    input.show === 'events' ? toldFrames(topology, signal, archive) : eventFrames(topology, input, signal),
} satisfies { [Name in TopologyEndpointName]: Question<CheckedInput<Name>> };

export const QUESTIONS = {
  ...API,
  'GET /impact': impact,
  'GET /protection': protection,
  'POST /load': load,
  'POST /failures': failures,
  computePath,
  odlTypes,
  odlPages,
  odlEntry,
  outOfDate: ({ outOfDate }: Topology): string | undefined => outOfDate,
};

export type QuestionName = keyof typeof QUESTIONS;
export type InputOf<Name extends QuestionName> = Parameters<(typeof QUESTIONS)[Name]>[1];
export type AnswerTo<Name extends QuestionName> = Awaited<ReturnType<(typeof QUESTIONS)[Name]>>;
export type PieceOf<Name extends QuestionName> =
  AnswerTo<Name> extends AsyncIterable<infer Piece> ? Piece : never;
