import { countRequests, createHttpServer, type Guard, registerAccess, registerHealth } from '@bgpls/http';
import { quote, RestconfError } from '@bgpls/restconf';
import { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { registerApi } from './api/index.ts';
import type { GatewayContext } from './context.ts';
import { registerPage } from './page/index.ts';
import { registerRestconf } from './restconf/index.ts';
import { sendError } from './restconf/respond.ts';
import type { GatewaySettings } from './settings.ts';

/** Drops the origin that a proxy may send. The router would not take %3A for the colon in an RPC's name. */
function normalizeUrl(url: string): string {
  return url.replace(/^https?:\/\/[^/?]*\/?/i, '/').replace(/%3A/gi, ':');
}

function createServer(settings: GatewaySettings, log: FastifyBaseLogger): FastifyInstance {
  return createHttpServer(settings, log, {
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: settings.maxBodyBytes,
    routerOptions: { ignoreDuplicateSlashes: true, maxParamLength: 8192 },
    rewriteUrl: ({ url = '/' }) => normalizeUrl(url),
    frameworkErrors: (error, request, reply) => void sendError(error, request, reply, false),
  });
}

/** Every route of the gateway. */
export function createApp(settings: GatewaySettings, context: GatewayContext, guard: Guard): FastifyInstance {
  const app = createServer(settings, context.log);
  app.setErrorHandler((error, request, reply) => sendError(error, request, reply, settings.dataMissingIs404));
  app.setNotFoundHandler(({ method, url }) => {
    throw new RestconfError('invalid-value', `Nothing here answers ${method} ${quote(url)}`, { status: 404 });
  });
  countRequests(app, context.metrics);
  registerAccess(app, guard);
  app.register(async (scope) => registerHealth(scope, context));
  registerRestconf(app, context);
  registerApi(app, context);
  registerPage(app);
  return app;
}
