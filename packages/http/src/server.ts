import type { Server } from 'node:https';
import { createSecureContext } from 'node:tls';
import { errorMessage, readTlsFiles, UserError } from '@bgpls/runtime';
import fastify, { type FastifyHttpsOptions, type FastifyInstance } from 'fastify';
import type { LoginSettings } from './login/flags.ts';

const REQUEST_TIMEOUT_MS = 60_000;

/** The options of an HTTPS server, or undefined for plain HTTP. */
function serverTls({ tlsCert, tlsKey }: LoginSettings): { cert?: string; key?: string } | undefined {
  if ((tlsCert === undefined) !== (tlsKey === undefined))
    throw new UserError('HTTPS needs both --tls-cert and --tls-key');
  const options = readTlsFiles({ certFile: tlsCert, keyFile: tlsKey });
  try {
    if (options) createSecureContext(options);
  } catch (error) {
    throw new UserError(
      `${tlsCert} and ${tlsKey} are not a PEM certificate and its key: ${errorMessage(error)}`,
    );
  }
  return options;
}

/** A server with no routes, on HTTPS if the settings name a certificate. */
export function createHttpServer(
  settings: LoginSettings,
  options: Omit<FastifyHttpsOptions<Server>, 'https'>,
): FastifyInstance {
  const https = serverTls(settings) ?? null;
  try {
    return fastify({
      ...options,
      https,
      requestTimeout: REQUEST_TIMEOUT_MS,
      trustProxy: settings.trustedProxies ? [...settings.trustedProxies] : false,
      routerOptions: { ignoreTrailingSlash: true, ...options.routerOptions },
    });
  } catch (error) {
    if (!settings.trustedProxies) throw error;
    throw new UserError(`--trusted-proxies takes addresses and prefixes: ${errorMessage(error)}`);
  }
}
