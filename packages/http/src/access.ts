import type { FastifyInstance } from 'fastify';
import { AccessError } from './login/access-error.ts';
import type { Guard } from './login/guard.ts';
import type { User } from './login/users-file.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route changes nothing although its method is not GET, so the read-only role may call it. */
    readOnly?: boolean;
    /** The route needs no login. */
    open?: boolean;
  }

  interface FastifyRequest {
    user: User;
  }
}

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

const DEFAULT_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};

/** One hook before any body is read, so that a route is closed unless it says otherwise. */
export function registerAccess(app: FastifyInstance, guard: Guard): void {
  app.decorateRequest('user');
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(DEFAULT_HEADERS);
    const { open, readOnly } = request.routeOptions.config;
    try {
      guard.checkOrigin(request.raw);
      if (open) return;
      request.user = await guard.login(request.raw, request.ip);
    } catch (error) {
      if (error instanceof AccessError) reply.headers(error.headers);
      throw error;
    }
    if (request.user.role === 'read-only' && !readOnly && !SAFE_METHODS.has(request.method)) {
      throw new AccessError(403, `The user ${request.user.name} may only read`);
    }
  });
  app.addHook('onResponse', async ({ method, url, user, routeOptions, log }, { statusCode }) => {
    if (SAFE_METHODS.has(method) || routeOptions.config.readOnly || statusCode >= 400) return;
    log.info({ user: user.name, method, path: url.split('?')[0] }, 'write');
  });
}
