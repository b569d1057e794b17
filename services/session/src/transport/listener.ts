import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { formatPrefix, type Prefix } from '@bgpls/bgp';
import { errorCode, errorMessage, type Logger, listenError, RateLimitedLog } from '@bgpls/runtime';
import type { ListenerStatus } from '@bgpls/store';
import { isProtected, ListenerKeys, type Protection } from '@bgpls/transport';
import { dialableAddresses } from './own-addresses.ts';

export interface Endpoint {
  /** All addresses, of both families, when absent. */
  address?: string;
  port: number;
}

interface ProtectedPeers {
  prefix: Prefix;
  protection: Protection;
}

const RETRY_MS = 2000;
const RETRY_LOG_INTERVAL_MS = 60_000;

/** The listening socket that all speakers share. Moving it leaves accepted connections alone. */
export class Listener {
  readonly #log: Logger;
  readonly #failures: RateLimitedLog;
  readonly #accept: (socket: Socket) => void;
  #bound: { server: Server; keys: ListenerKeys; endpoint: Endpoint } | undefined;
  #protectedPeers: ProtectedPeers[] = [];
  #wanted: Endpoint | undefined;
  #moves: Promise<void> = Promise.resolve();
  #retry: NodeJS.Timeout | undefined;

  constructor(log: Logger, accept: (socket: Socket) => void) {
    this.#log = log;
    this.#failures = new RateLimitedLog(log, RETRY_LOG_INTERVAL_MS);
    this.#accept = accept;
  }

  get listening(): boolean {
    return this.#bound !== undefined;
  }

  /** What a router should dial. */
  get endpoint(): ListenerStatus['endpoint'] {
    const bound = this.#bound?.server.address() as AddressInfo | null | undefined;
    return bound ? { addresses: dialableAddresses(bound.address), port: bound.port } : undefined;
  }

  /** Takes the place of any earlier endpoint. Throws a UserError if this one cannot be had. */
  async listen(endpoint: Endpoint): Promise<void> {
    // Paused, so that nothing is read before the connection's protection has been checked.
    const server = createServer({ pauseOnConnect: true }, this.#accept);
    try {
      await once(server.listen({ host: endpoint.address, port: endpoint.port }), 'listening');
    } catch (error) {
      throw listenError(error, 'BGP', endpoint.address ?? '0.0.0.0', endpoint.port);
    }
    server.on('error', (error) =>
      this.#failures.error('accept', {}, `cannot accept BGP connections: ${error.message}`),
    );
    const { address, port } = server.address() as AddressInfo;
    this.#release();
    this.#bound = { server, keys: new ListenerKeys(server, address), endpoint };
    this.protect(this.#protectedPeers);
    this.#log.info({ address, port }, 'listening for BGP');
  }

  /** While the new endpoint cannot be had, the old one serves, and the move is tried again. */
  moveTo(endpoint: Endpoint | undefined): Promise<void> {
    this.#wanted = endpoint;
    this.#moves = this.#moves.then(() => this.#move());
    return this.#moves;
  }

  /** Sets these peers' keys and removes all others. Gives, by prefix, why a protection could not be set. */
  protect(peers: ProtectedPeers[]): Map<string, string> {
    this.#protectedPeers = peers.filter(({ protection }) => isProtected(protection));
    const failures = new Map<string, string>();
    const keyed = new Set<string>();
    for (const { prefix, protection } of this.#protectedPeers) {
      if (protection.password !== undefined) keyed.add(formatPrefix(prefix));
      try {
        this.#bound?.keys.protect(prefix, protection);
      } catch (error) {
        failures.set(formatPrefix(prefix), errorMessage(error));
      }
    }
    this.#bound?.keys.retain(keyed);
    return failures;
  }

  close(): Promise<void> {
    return this.moveTo(undefined);
  }

  async #move(): Promise<void> {
    clearTimeout(this.#retry);
    const wanted = this.#wanted;
    const old = this.#bound?.endpoint;
    if (!wanted) return this.#release();
    if (old?.port === wanted.port && old.address === wanted.address) return;
    let failure = await this.#tryListen(wanted);
    // A wildcard and a single address cannot hold one port together, so we may be in our own way.
    if (old?.port === wanted.port && errorCode(failure?.cause) === 'EADDRINUSE') {
      this.#release();
      failure = await this.#tryListen(wanted);
      if (failure) await this.#tryListen(old);
    }
    if (!failure) return;
    this.#failures.error(failure.message, {}, `${failure.message}; trying again`);
    this.#retry = setTimeout(() => void this.moveTo(this.#wanted), RETRY_MS);
  }

  #tryListen(endpoint: Endpoint): Promise<Error | undefined> {
    return this.listen(endpoint).then(
      () => undefined,
      (error: Error) => error,
    );
  }

  #release(): void {
    this.#bound?.server.close();
    this.#bound = undefined;
  }
}
