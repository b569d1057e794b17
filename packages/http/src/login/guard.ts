import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';
import { type Logger, UserError } from '@bgpls/runtime';
import { DEFAULT_PASSWORD } from './accounts.ts';
import type { LoginSettings } from './flags.ts';
import { Logins } from './logins.ts';
import { checkHost, checkSite, hostName } from './origin.ts';
import type { User } from './users-file.ts';

/** The door of an HTTP service. It refuses by throwing an `AccessError`. */
export interface Guard {
  /** Refuses what a page on another site sends, directly or by DNS rebinding. */
  checkOrigin(request: IncomingMessage): void;
  /** `address` is the client's, which behind a trusted proxy is not the socket's. */
  login(request: IncomingMessage, address: string): Promise<User>;
  close(): void;
}

function isLoopback(bind: string): boolean {
  return isIPv4(bind) ? bind.startsWith('127.') : /^(localhost|[0:]*:0*1)$/i.test(bind);
}

export function openGuard(settings: LoginSettings, bind: string, log: Logger): Guard {
  const { password, usersFile, allowedHosts, tlsCert } = settings;
  if (!isLoopback(bind)) {
    if (password === undefined && usersFile === undefined) {
      throw new UserError(
        `HTTP on ${bind} needs BGPLS_PASSWORD or --users-file: the default login is for loopback only`,
      );
    }
    if (password === DEFAULT_PASSWORD) log.warn('the well-known default password is open to the network');
    if (tlsCert === undefined) log.warn('passwords cross the network unencrypted: see --tls-cert');
  }
  // On the network any name may be ours, and a rebinding page gains nothing, as it has no password.
  const namesMatter = isLoopback(bind) || password === DEFAULT_PASSWORD || allowedHosts !== undefined;
  const names = new Set([...(allowedHosts ?? []), bind].map(hostName));
  const logins = new Logins(settings, log);
  return {
    checkOrigin(request): void {
      if (namesMatter) checkHost(request, names);
      checkSite(request);
    },
    login: (request, address) => logins.login(request, address),
    close: () => logins.close(),
  };
}
