/** A failure that the user can mend. The command line prints its message as one line, with no stack. */
export class UserError extends Error {
  override name = 'UserError';
}

export function errorMessage(error: unknown): string {
  // Node reports a failed dual-stack connect as an AggregateError with an empty message.
  if (error instanceof AggregateError && error.message === '') {
    return error.errors.map(errorMessage).join('; ');
  }
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** `host:port` as a URL has it, with an IPv6 address in brackets. */
export function hostAndPort(host: string, port: number): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

const LISTEN_FAILURES = new Map([
  ['EADDRINUSE', 'the port is already in use'],
  ['EACCES', 'permission denied (ports below 1024 need root or CAP_NET_BIND_SERVICE)'],
  ['EADDRNOTAVAIL', 'this machine has no such address'],
  ['ENOTFOUND', 'the name does not resolve'],
]);

/** Turns a failed `listen` into one line. `purpose` reads as in "cannot listen for BGP". */
export function listenError(error: unknown, purpose: string, host: string, port: number): UserError {
  const reason = LISTEN_FAILURES.get(errorCode(error) ?? '') ?? errorMessage(error);
  return new UserError(`cannot listen for ${purpose} on ${hostAndPort(host, port)}: ${reason}`, {
    cause: error,
  });
}
