/** The gateway's side of the requests about a topology: it passes them to the model, and moves the answer's bytes. */
import { Readable } from 'node:stream';
import { type StreamEvent, type TopologyEndpointName, topologyEndpoints } from '@bgpls/api';
import { errorMessage } from '@bgpls/runtime';
import type { FastifyReply } from 'fastify';
import type { GatewayContext } from '../../context.ts';
import { sendStream, whenCallerLeaves } from '../../http/stream.ts';
import { chooseSpeaker } from '../speaker.ts';

const JSON_TYPE = 'application/json; charset=utf-8';
/** A reader of events that takes nothing for this long is cut off. */
const STALLED_READER_MS = 60_000;

type Handler = (query: { speaker?: string }, reply: FastifyReply) => Promise<FastifyReply>;

async function* withFarewell(first: string, rest: AsyncIterable<string>): AsyncGenerator<string> {
  try {
    yield first;
    yield* rest;
  } catch (error) {
    yield `data: ${JSON.stringify({ type: 'dropped', reason: errorMessage(error) } satisfies StreamEvent)}\n\n`;
  }
}

async function sendEvents(frames: AsyncGenerator<string>, reply: FastifyReply): Promise<FastifyReply> {
  const { value: first } = await frames.next();
  // nginx would otherwise hold events back until its buffer is full.
  reply.type('text/event-stream').header('x-accel-buffering', 'no');
  if (reply.request.method === 'HEAD') return reply.send();
  reply.raw.setTimeout(STALLED_READER_MS);
  return reply.send(Readable.from(withFarewell(first, frames), { objectMode: false }));
}

function handlerOf({ configuration, topologies }: GatewayContext, name: TopologyEndpointName): Handler {
  return async (query, reply) => {
    const leaving = whenCallerLeaves(reply);
    const speaker = chooseSpeaker(await configuration.resolved(), query.speaker).name;
    const input = query as never;
    if (name === 'GET /events') return sendEvents(topologies.read(speaker, name, input, leaving), reply);
    if (name === 'GET /graph' || name === 'GET /checks')
      return sendStream(reply.request, reply.type(JSON_TYPE), topologies.read(speaker, name, input, leaving));
    const json = await topologies.ask(speaker, name, input, leaving);
    return reply.type(JSON_TYPE).send(json);
  };
}

export function topologyHandlers(context: GatewayContext): Record<TopologyEndpointName, Handler> {
  const names = Object.keys(topologyEndpoints) as TopologyEndpointName[];
  return Object.fromEntries(names.map((name) => [name, handlerOf(context, name)])) as Record<
    TopologyEndpointName,
    Handler
  >;
}
