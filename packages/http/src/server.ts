import type { Server } from 'node:https';
import { errorMessage, type Logger, UserError } from '@bgpls/runtime';
import fastify, { type FastifyHttpsOptions, type FastifyInstance } from 'fastify';
import { followRenewals, hintAtPlainHttp, serverCertificates } from './https.ts';
import type { LoginSettings } from './login/flags.ts';

const REQUEST_TIMEOUT_MS = 60_000;

/** A server with no routes, on HTTPS if the settings name a certificate. */
export function createHttpServer(
  settings: LoginSettings,
  log: Pick<Logger, 'info' | 'warn'>,
  options: Omit<FastifyHttpsOptions<Server>, 'https'>,
): FastifyInstance {
  const certificates = serverCertificates(settings);
  let app: FastifyInstance<Server>;
  try {
    app = fastify({
      ...options,
      https: certificates?.pem ?? null,
      requestTimeout: REQUEST_TIMEOUT_MS,
      trustProxy: settings.trustedProxies ? [...settings.trustedProxies] : false,
      routerOptions: { ignoreTrailingSlash: true, ...options.routerOptions },
    });
  } catch (error) {
    if (!settings.trustedProxies) throw error;
    throw new UserError(`--trusted-proxies takes addresses and prefixes: ${errorMessage(error)}`);
  }
  if (certificates) {
    hintAtPlainHttp(app.server);
    followRenewals(app.server, certificates, log);
  }
  return app;
}
