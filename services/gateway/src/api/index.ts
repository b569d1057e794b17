import { type CheckedInput, type Endpoint, type EndpointName, endpoints, type Output } from '@bgpls/api';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { GatewayContext } from '../context.ts';
import { pceHandlers } from '../pce/handlers.ts';
import { HistoryAdmin } from './history/admin.ts';
import { peerHandlers } from './peers/index.ts';
import { checkInput, parseJsonBody, sendFailure } from './protocol/errors.ts';
import { openApiDocument } from './protocol/openapi.ts';
import { Refusal } from './protocol/refusal.ts';
import { readStatus } from './status.ts';
import { topologyHandlers } from './topology/handlers.ts';
import { whatIfHandlers } from './what-if/handlers.ts';

/** A handler gives its answer, or streams it and gives the reply. */
type Handlers = {
  [Name in EndpointName]: (
    input: CheckedInput<Name>,
    reply: FastifyReply,
  ) => Promise<Output<Name> | FastifyReply>;
};

function handlersFor(context: GatewayContext, history: HistoryAdmin): Handlers {
  return {
    'GET /status': (_, reply) => readStatus(context, reply.request.user),
    ...topologyHandlers(context),
    ...whatIfHandlers(context),
    'GET /history': () => history.state(),
    'POST /alerts/test': () => history.testAlerts(),
    ...peerHandlers(context),
    ...pceHandlers(context),
  };
}

function addRoute<Name extends EndpointName>(app: FastifyInstance, name: Name, handlers: Handlers): void {
  const [method = '', url = ''] = name.split(' ');
  const endpoint: Endpoint = endpoints[name];
  app.route({
    method,
    url,
    config: { readOnly: endpoint.readOnly },
    bodyLimit: endpoint.bodyBytes,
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

/** The JSON API, under /api/v1. */
export function registerApi(app: FastifyInstance, context: GatewayContext): void {
  app.register(
    async (api) => {
      api.removeAllContentTypeParsers();
      api.addContentTypeParser(
        'application/json',
        { parseAs: 'buffer' },
        async (_: FastifyRequest, body: Buffer) => (body.length > 0 ? parseJsonBody(body) : undefined),
      );
      const history = new HistoryAdmin(context.bus.history);
      api.register(async (scope) => history.addFileRoutes(scope));
      const handlers = handlersFor(context, history);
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
