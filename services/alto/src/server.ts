import { canonicalAddress } from '@bgpls/bgp';
import { AccessError, countRequests, createHttpServer, type Guard, registerHealth } from '@bgpls/http';
import type { ServiceContext, SettingsOf } from '@bgpls/runtime';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { AltoError, ERROR_TYPE } from './errors.ts';
import type { flags } from './flags.ts';
import { DIRECTORY, mediaType, RESOURCES, type Resource } from './resources.ts';
import type { Topology } from './topology.ts';

const MAX_BODY_BYTES = 1024 * 1024;
const JSON_TYPE = 'application/json';

type Settings = SettingsOf<typeof flags>;

function typesIn(header: string): string[] {
  return header.split(',').map((type) => type.replace(/;.*/, '').trim().toLowerCase());
}

/** A buffer, as fastify would add to a string's media type a charset that ALTO's types do not have. */
function send(reply: FastifyReply, type: string, body: object): FastifyReply {
  return reply.type(type).send(Buffer.from(JSON.stringify(body)));
}

function checkMediaTypes({ headers }: FastifyRequest, given: string, accepts?: string): void {
  if (
    accepts &&
    !typesIn(headers['content-type'] ?? '').some((type) => type === accepts || type === JSON_TYPE)
  ) {
    throw new AltoError(415, `Content-Type must be ${accepts}`);
  }
  const acceptable = [given, JSON_TYPE, 'application/*', '*/*'];
  if (!typesIn(headers.accept || '*/*').some((type) => acceptable.includes(type))) {
    throw new AltoError(406, `this resource is ${given}, which Accept does not allow`);
  }
}

function sendError(
  error: Error & { statusCode?: number },
  reply: FastifyReply,
  { log }: ServiceContext,
): void {
  const { statusCode = 500 } = error;
  if (statusCode === 500) log.error({ err: error }, 'a request failed');
  if (error instanceof AltoError || error instanceof AccessError) reply.headers(error.headers);
  const message = statusCode === 500 ? 'internal error: see the log' : error.message;
  reply.code(statusCode);
  // An ALTO error must have a code (RFC 7285 section 8.5.2), and each of those says that the request is malformed.
  if (statusCode >= 500 || error instanceof AccessError) send(reply, JSON_TYPE, { meta: { message } });
  else
    send(reply, ERROR_TYPE, {
      meta: { code: 'E_SYNTAX', ...(error instanceof AltoError && error.meta), message },
    });
}

function addResource(
  app: FastifyInstance,
  { entry, answer }: Resource,
  topology: Topology,
  maxCosts: number,
): void {
  const method = entry.accepts ? 'POST' : 'GET';
  app.all(entry.uri, async (request, reply) => {
    if (request.method.replace('HEAD', 'GET') !== method) {
      throw new AltoError(405, `${entry.uri} takes ${method}`, {}, { allow: method });
    }
    checkMediaTypes(request, entry['media-type'], entry.accepts);
    const view = topology.view();
    const body = Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
    const clientAddress = canonicalAddress(request.ip) ?? request.ip;
    const { meta, ...data } = await answer({ ...view, body, clientAddress, maxCosts });
    const stale = view.graph.counts.staleRoutes;
    if (method === 'GET' && meta.vtag) {
      const etag = `"${meta.vtag.tag}${stale > 0 ? `-${stale}` : ''}"`;
      reply.headers({ etag, 'cache-control': 'no-cache' });
      if (request.headers['if-none-match']?.includes(etag)) return reply.code(304).send();
    }
    return send(reply, entry['media-type'], {
      meta: { ...meta, 'priv:stale-routes': stale || undefined },
      ...data,
    });
  });
}

export function createServer(
  settings: Settings,
  context: ServiceContext,
  guard: Guard,
  topology: Topology,
): FastifyInstance {
  const app = createHttpServer(settings, context.log, {
    bodyLimit: MAX_BODY_BYTES,
    forceCloseConnections: true,
    frameworkErrors: (error, _request, reply) => sendError(error, reply, context),
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.setErrorHandler<Error>((error, _request, reply) => sendError(error, reply, context));
  app.setNotFoundHandler(() => {
    throw new AltoError(404, 'there is no such resource: /directory lists them');
  });
  app.addHook('onRequest', async (request) => {
    if (request.routeOptions.config.open) return;
    guard.checkOrigin(request.raw);
    await guard.login(request.raw, request.ip);
  });
  countRequests(app, context.metrics);
  registerHealth(app, context);
  for (const path of ['/', '/directory']) {
    app.get(path, async (request, reply) => {
      checkMediaTypes(request, mediaType('directory'));
      return send(reply, mediaType('directory'), DIRECTORY);
    });
  }
  for (const resource of RESOURCES) addResource(app, resource, topology, settings.maxCosts);
  return app;
}
