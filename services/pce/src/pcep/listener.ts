import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { canonicalAddress, formatPrefix, type Prefix, parsePrefix, prefixContains } from '@bgpls/bgp';
import { errorMessage, type Logger, listenError, RateLimitedLog, UserError } from '@bgpls/runtime';
import { hostPrefix, ListenerKeys, secureInbound } from '@bgpls/transport';

export interface ListenerSettings {
  pcepPort: number;
  pcepBind?: string;
  pcepPassword?: string;
  pcc?: readonly string[];
}

export function allowedPrefixes({ pcc = [] }: ListenerSettings): Prefix[] {
  if (pcc.length === 0) throw new UserError('say which routers may connect, as in --pcc 10.0.0.0/24');
  return pcc.map((text) => {
    const prefix = canonicalAddress(text) ? hostPrefix(text) : parsePrefix(text);
    if (!prefix)
      throw new UserError(`--pcc must be a prefix such as 10.0.0.0/24, not ${JSON.stringify(text)}`);
    return prefix;
  });
}

/** Hands over the connections of the routers that may get in, paused, and closes all others unread. */
export async function listen(
  settings: ListenerSettings,
  log: Logger,
  onConnection: (socket: Socket, address: string) => void,
  onRefusal: () => void,
): Promise<Server> {
  const { pcepBind: host, pcepPort: port, pcepPassword: password } = settings;
  const prefixes = allowedPrefixes(settings);
  const texts = prefixes.map(formatPrefix);
  const limited = new RateLimitedLog(log, 60_000);
  const server = createServer({ pauseOnConnect: true }, (socket) => {
    const address = canonicalAddress(socket.remoteAddress ?? '') ?? '';
    try {
      if (!texts.some((prefix) => prefixContains(prefix, address)))
        throw new Error('it is within no --pcc prefix');
      secureInbound(socket, address, { password });
    } catch (error) {
      socket.destroy();
      onRefusal();
      return limited.warn(address, { address }, `refused a PCEP connection: ${errorMessage(error)}`);
    }
    onConnection(socket, address);
  });
  await once(server.listen({ host, port }), 'listening').catch((error: unknown) => {
    throw listenError(error, 'PCEP (--pcep-port)', host ?? '0.0.0.0', port);
  });
  server.on('error', (error) =>
    limited.error('accept', {}, `cannot accept PCEP connections: ${error.message}`),
  );
  const { address } = server.address() as AddressInfo;
  try {
    const keys = new ListenerKeys(server, address);
    for (const prefix of password === undefined ? [] : prefixes) keys.protect(prefix, { password });
  } catch (error) {
    server.close();
    throw new UserError(`cannot set the TCP MD5 key for PCEP: ${errorMessage(error)}`);
  }
  log.info({ address, port, pcc: texts }, 'listening for PCEP');
  return server;
}
