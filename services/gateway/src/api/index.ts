import { type CheckedInput, type Endpoint, type EndpointName, endpoints, type Output } from '@bgpls/api';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { GatewayContext } from '../context.ts';
import { sendStream } from '../http/stream.ts';
import { recentChanges } from './changes/changes.ts';
import { EventStream } from './changes/events.ts';
import { peerHandlers } from './peers/index.ts';
import { checkInput, parseJsonBody, Refusal, sendFailure } from './protocol/errors.ts';
import { openApiDocument } from './protocol/openapi.ts';
import { openScope, type Scope } from './scope.ts';
import { readStatus } from './status.ts';
import { findPaths, runChecks } from './topology/analysis.ts';
import { linkDetail, nodeDetail } from './topology/details.ts';
import { drawingJson } from './topology/drawing.ts';
import { listLinks, listNodes, listPrefixes } from './topology/lists.ts';
import { search } from './topology/search.ts';

/** A handler gives its answer, or streams it and gives the reply. */
type Handlers = {
  [Name in EndpointName]: (
    input: CheckedInput<Name>,
    reply: FastifyReply,
  ) => Promise<Output<Name> | FastifyReply>;
};

function handlersFor(context: GatewayContext): Handlers {
  const scope = (query: { speaker?: string }): Promise<Scope> => openScope(context, query.speaker);
  return {
    'GET /status': (_, reply) => readStatus(context, reply.request.user),
    'GET /nodes': async (query) => listNodes(await scope(query), query),
    'GET /links': async (query) => listLinks(await scope(query), query),
    'GET /prefixes': async (query) => listPrefixes(await scope(query), query),
    'GET /node': async (query) => nodeDetail(await scope(query), query.name),
    'GET /link': async (query) => linkDetail(await scope(query), query.id),
    'GET /search': async (query, reply) => search(await scope(query), query, () => reply.raw.destroyed),
    'GET /graph': async (query, reply) => {
      const json = drawingJson(await scope(query));
      return sendStream(reply.request, reply.type('application/json; charset=utf-8'), json);
    },
    'GET /paths': async (query) => findPaths(await scope(query), query),
    'GET /checks': async (query) => runChecks(await scope(query), query.limit),
    'GET /changes': async (query) => recentChanges(await scope(query), query.limit),
    'GET /events': async (query, reply) => sendEvents(await scope(query), reply),
    ...peerHandlers(context),
  };
}

function sendEvents(scope: Scope, reply: FastifyReply): FastifyReply {
  // nginx would otherwise hold events back until its buffer is full.
  reply.type('text/event-stream').header('x-accel-buffering', 'no');
  return reply.request.method === 'HEAD' ? reply.send() : reply.send(new EventStream(scope));
}

function addRoute<Name extends EndpointName>(app: FastifyInstance, name: Name, handlers: Handlers): void {
  const [method = '', url = ''] = name.split(' ');
  const endpoint: Endpoint = endpoints[name];
  app.route({
    method,
    url,
    handler: async (request: FastifyRequest, reply: FastifyReply) => {
      const input = checkInput(
        endpoint.input,
        method === 'POST' || method === 'PATCH' ? request.body : request.query,
      );
      reply.code(endpoint.status ?? 200);
      return handlers[name](input as CheckedInput<Name>, reply);
    },
  });
}

/** The readable API, under /api/v1. */
export function registerApi(app: FastifyInstance, context: GatewayContext): void {
  app.register(
    async (api) => {
      api.removeAllContentTypeParsers();
      api.addContentTypeParser(
        'application/json',
        { parseAs: 'buffer' },
        async (_: FastifyRequest, body: Buffer) => (body.length > 0 ? parseJsonBody(body) : undefined),
      );
      const handlers = handlersFor(context);
      for (const name of Object.keys(endpoints)) addRoute(api, name as EndpointName, handlers);
      api.get('/openapi.json', async () => openApiDocument());
      api.setErrorHandler(sendFailure);
      api.setNotFoundHandler(async ({ method, url }) => {
        throw new Refusal(
          404,
          'not-found',
          `there is no ${method} ${url.split('?')[0]}; /api/v1/openapi.json lists the requests`,
        );
      });
    },
    { prefix: '/api/v1' },
  );
}
