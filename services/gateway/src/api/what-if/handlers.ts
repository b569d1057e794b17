import { Readable } from 'node:stream';
import { type Failure, type WhatIfEndpointName, whatIfEndpoints } from '@bgpls/api';
import type { FastifyReply } from 'fastify';
import type { GatewayContext } from '../../context.ts';
import { whenCallerLeaves } from '../../http/stream.ts';
import { allPolicies, pceInstances } from '../../pce/state.ts';
import { failureOf } from '../protocol/errors.ts';
import { chooseSpeaker } from '../speaker.ts';
import type { PlacedPolicy } from './policies.ts';
import type { RunPiece } from './runs.ts';

/** A caller that takes no progress for this long is cut off, which ends the run. */
const STALLED_CALLER_MS = 60_000;

function lineOf(piece: RunPiece): string {
  return `${'json' in piece ? piece.json : JSON.stringify(piece)}\n`;
}

/** The answer alone, or with `progress` a line of JSON for each piece. A refusal before the first has its own status. */
async function sendRun(
  pieces: AsyncGenerator<RunPiece>,
  progress: boolean,
  reply: FastifyReply,
): Promise<FastifyReply> {
  if (!progress) {
    let json = '';
    for await (const piece of pieces) if ('json' in piece) json = piece.json;
    return reply.type('application/json; charset=utf-8').send(json);
  }
  const { value: first } = await pieces.next();
  async function* lines(): AsyncGenerator<string> {
    try {
      yield lineOf(first);
      for await (const piece of pieces) yield lineOf(piece);
    } catch (error) {
      const { code, message } = failureOf(error as Error, reply.request);
      yield `${JSON.stringify({ error: { code, message } } satisfies Failure)}\n`;
    }
  }
  reply.raw.setTimeout(STALLED_CALLER_MS);
  return reply
    .type('application/x-ndjson')
    .header('x-accel-buffering', 'no')
    .send(Readable.from(lines(), { objectMode: false }));
}

type Handler = (
  query: { speaker?: string; at?: number; progress?: boolean },
  reply: FastifyReply,
) => Promise<FastifyReply>;

async function placedPolicies(context: GatewayContext): Promise<PlacedPolicy[]> {
  const instances = await pceInstances(context);
  const sessions = [...instances.values()].flatMap((instance) => instance.sessions);
  const depths = new Map(sessions.map(({ address, msd }) => [address, msd]));
  const policies: PlacedPolicy[] = [];
  for await (const [, policy] of allPolicies(context, instances))
    if (policy.links.length > 0) policies.push({ ...policy, msd: depths.get(policy.pccAddress ?? '') });
  return policies;
}

export function whatIfHandlers(context: GatewayContext): Record<WhatIfEndpointName, Handler> {
  const handlerOf =
    (name: WhatIfEndpointName): Handler =>
    async (query, reply) => {
      const leaving = whenCallerLeaves(reply);
      const speaker = chooseSpeaker(await context.configuration.resolved(), query.speaker).name;
      // Today's policies say nothing about the past.
      const policies = name === 'GET /impact' && query.at === undefined ? await placedPolicies(context) : [];
      return sendRun(
        context.topologies.read(speaker, name, { ...query, policies } as never, leaving),
        query.progress ?? false,
        reply,
      );
    };
  const names = Object.keys(whatIfEndpoints) as WhatIfEndpointName[];
  return Object.fromEntries(names.map((name) => [name, handlerOf(name)])) as Record<
    WhatIfEndpointName,
    Handler
  >;
}
