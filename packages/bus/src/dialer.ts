import { Certificates, errorCode, errorMessage } from '@bgpls/runtime/base';
import {
  type ConnectionOptions,
  connect,
  ErrorCode,
  type NatsConnection,
  type NatsError,
  type TlsOptions,
} from 'nats';
import { readCredentials } from './credentials.ts';
import { type BusSettings, hostOf, type NatsUrl, parseNatsUrl } from './settings.ts';

function shuffled<Item>(items: Iterable<Item>): Item[] {
  return [...items]
    .map((item) => ({ item, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}

/** Makes clients, each for one server and one connection. */
export class Dialer {
  readonly #settings: BusSettings;
  readonly #url: NatsUrl;
  readonly #certificates: Certificates;
  readonly #options: ConnectionOptions;
  /** What a cluster has announced. A node that is cut off announces only itself, so the latest few are kept. */
  #announced: string[] = [];
  #hasConnected = false;

  /** Throws a `UserError` for a malformed URL or an unusable file. */
  constructor(settings: BusSettings, options: ConnectionOptions) {
    this.#settings = settings;
    this.#url = parseNatsUrl(settings.url);
    this.#certificates = new Certificates(settings);
    readCredentials(settings);
    this.#options = {
      ...this.#url.login,
      ...options,
      timeout: 3000,
      reconnect: false,
      pingInterval: 2000,
      maxPingOut: 2,
      noAsyncTraces: true,
    };
  }

  /** Every known server, in a new order each time. */
  servers(): string[] {
    return shuffled(new Set([...this.#url.servers, ...this.#announced]));
  }

  learnFrom({ info }: NatsConnection): void {
    this.#hasConnected = true;
    const current = info?.connect_urls ?? [];
    const kept = Math.max(current.length, this.#announced.length);
    this.#announced = [...new Set([...current, ...this.#announced])].slice(0, kept);
  }

  /** Connects to the first server that takes us. If none does, a refused login is the failure to tell. */
  async dialAny(isWanted: () => boolean): Promise<NatsConnection> {
    const failures: unknown[] = [];
    for (const server of this.servers()) {
      try {
        if (isWanted()) return await this.dial(server);
      } catch (error) {
        failures.push(error);
      }
    }
    throw failures.find((error) => errorCode(error) === ErrorCode.AuthorizationViolation) ?? failures[0];
  }

  async dial(server: string): Promise<NatsConnection> {
    const { tlsFirst = false } = this.#settings;
    const aliases = this.#url.servers.includes(server) ? [] : this.#url.servers.map(hostOf);
    const tls = { ...this.#certificates.clientOptions(hostOf(server), aliases), handshakeFirst: tlsFirst };
    const options = { ...this.#options, servers: server, authenticator: readCredentials(this.#settings) };
    try {
      return await connect({ ...options, tls: tls as TlsOptions });
    } catch (error) {
      if (errorCode(error) !== ErrorCode.ServerOptionNotAvailable)
        throw explained(error, tlsFirst, this.#hasConnected);
      if (tlsFirst || this.#url.tls || this.#certificates.pem) throw new Error('it does not offer TLS');
      // Options for TLS also demand it, but without them the nats package checks an address as `localhost`.
      return connect({ ...options, tls: null });
    }
  }
}

function explained(error: unknown, tlsFirst: boolean, hasConnected: boolean): unknown {
  const code = errorCode(error);
  if (tlsFirst && code === 'ERR_SSL_WRONG_VERSION_NUMBER')
    return new Error('it greets before TLS: leave out --nats-tls-first');
  // The nats package also calls it refused when the server closes the connection before its greeting.
  const hungUp =
    code === ErrorCode.ConnectionRefused && errorCode((error as NatsError).chainedError) === undefined;
  if (hungUp || code === ErrorCode.Timeout)
    return new Error(
      `it does not answer${tlsFirst || hasConnected ? '' : ' (a server with handshake_first needs --nats-tls-first)'}`,
    );
  return code?.startsWith('ERR_SSL') ? new Error(`TLS failed: ${errorMessage(error).trim()}`) : error;
}
