import type { Server } from 'node:https';
import type { Socket } from 'node:net';
import { Certificates, type Logger, UserError } from '@bgpls/runtime';
import type { LoginSettings } from './login/flags.ts';

const REREAD_MS = 1000;
const FIRST_BYTE_MS = 60_000;
const HINT_MS = 1000;
/** As JSON, which the commands print as well as curl and browsers do. */
const HINT = '{"message": "This port speaks HTTPS: use https:// in the URL"}\n';
const HINT_RESPONSE = [
  'HTTP/1.1 400 Bad Request',
  'Content-Type: application/json',
  `Content-Length: ${HINT.length}`,
  'Connection: close',
  '',
  HINT,
].join('\r\n');

/** Undefined for plain HTTP. */
export function serverCertificates({ tlsCert, tlsKey }: LoginSettings): Certificates | undefined {
  if ((tlsCert === undefined) !== (tlsKey === undefined))
    throw new UserError('HTTPS needs both --tls-cert and --tls-key');
  return tlsCert === undefined ? undefined : new Certificates({ certFile: tlsCert, keyFile: tlsKey });
}

/** Looks for renewed files when a client connects. Open connections keep the old certificate. */
export function followRenewals(
  server: Server,
  certificates: Certificates,
  log: Pick<Logger, 'info' | 'warn'>,
): void {
  let readAt = performance.now();
  server.prependListener('connection', () => {
    if (performance.now() - readAt < REREAD_MS) return;
    readAt = performance.now();
    const earlier = certificates.problem;
    if (certificates.refresh()) {
      server.setSecureContext({ ...certificates.pem });
      log.info('serving the renewed HTTPS certificate');
    } else if (certificates.problem && certificates.problem !== earlier) {
      log.warn({ reason: certificates.problem }, 'keeping the last HTTPS certificate');
    }
  });
}

/** OpenSSL would close the connection without a word. Not a redirect, which would hide that a login went in clear. */
export function hintAtPlainHttp(server: Server): void {
  const startTls = server.listeners('connection');
  server.removeAllListeners('connection');
  server.on('connection', (socket: Socket) => {
    const drop = (): void => void socket.destroy();
    socket.on('error', drop).setTimeout(FIRST_BYTE_MS, drop);
    socket.once('readable', () => {
      const start: Buffer | null = socket.read();
      if (!start) return drop();
      // A method is in capitals, and no TLS record starts with a letter.
      if (/[A-Z]/.test(start.toString('latin1', 0, 1))) {
        socket.resume().end(HINT_RESPONSE);
        return void setTimeout(drop, HINT_MS).unref();
      }
      socket.setTimeout(0, drop).unshift(start);
      for (const listener of startTls) listener.call(server, socket);
    });
  });
}
