import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import {
  errorMessage,
  type Flag,
  readTlsFiles,
  redactUrl,
  type SettingsOf,
  UserError,
} from '@bgpls/runtime/base';
import { explainFailure, flagHint } from './failures.ts';

/** The flags of every command that talks to a gateway. */
export const gatewayClientFlags = [
  {
    name: 'url',
    type: 'string',
    default: 'http://127.0.0.1:8181',
    placeholder: 'url',
    description: 'the gateway',
  },
  {
    name: 'user',
    type: 'string',
    default: 'admin',
    placeholder: 'name',
    description: 'the user to log in as',
  },
  { name: 'password', type: 'secret', default: 'admin', description: "that user's password" },
  {
    name: 'ca-file',
    type: 'string',
    placeholder: 'file',
    description: 'PEM certificates to trust for HTTPS',
  },
] as const satisfies readonly Flag[];

export type GatewayClientSettings = SettingsOf<typeof gatewayClientFlags>;

export interface RequestOptions {
  method?: string;
  /** Sent as JSON. */
  body?: unknown;
  /** Sent as it is, in place of `body`. */
  upload?: Readable;
  accept?: string;
  signal?: AbortSignal;
}

/** Silence for this long means that the gateway is gone. An event stream has heartbeats well within it. */
const IDLE_TIMEOUT_MS = 60_000;

/** The gateway answered with an error status. */
export class GatewayError extends UserError {
  override name = 'GatewayError';
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

function parseUrl(text: string): URL {
  const spelled = text.includes('://') ? text : `http://${text}`;
  const url = URL.canParse(spelled) ? new URL(spelled) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new UserError(`--url ${redactUrl(text)} is no HTTP or HTTPS URL`);
  if (url.username || url.password) {
    throw new UserError('--url must not hold a login: use --user, and BGPLS_PASSWORD or --password-file');
  }
  return url;
}

/** The message of a RESTCONF error, or of an error of /api/v1. */
function messageIn(body: string): string | undefined {
  let message: string | undefined;
  try {
    JSON.parse(body, (member, value: unknown) => {
      if (/^(error-)?message$/.test(member) && typeof value === 'string') message ??= value;
      return value;
    });
  } catch {
    // A proxy's own error page says nothing that the status does not.
  }
  return message;
}

/** Every failure is a `UserError` that says what to mend. */
export class GatewayClient {
  readonly #settings: GatewayClientSettings;
  readonly #base: string;

  constructor(settings: GatewayClientSettings) {
    this.#settings = settings;
    this.#base = parseUrl(settings.url).href.replace(/\/+$/, '');
  }

  /** A successful response, whose body is still to be read. */
  async open(path: string, options: RequestOptions = {}): Promise<IncomingMessage> {
    const response = await this.#send(path, options);
    const { statusCode: status = 0, statusMessage } = response;
    if (status < 300) return response;
    const message =
      messageIn(await this.#read(response)) ?? `${this.#base} answered ${status} ${statusMessage}`;
    throw new GatewayError(status, message + flagHint(status, message));
  }

  async text(path: string, options?: RequestOptions): Promise<string> {
    return this.#read(await this.open(path, options));
  }

  async json<T>(path: string, options?: RequestOptions): Promise<T> {
    const text = await this.text(path, options);
    try {
      return JSON.parse(text);
    } catch {
      throw new UserError(`${this.#base} did not answer with JSON: is it a bgpls gateway?`);
    }
  }

  async #send(
    path: string,
    { method, body, upload, accept, signal }: RequestOptions,
  ): Promise<IncomingMessage> {
    const { user, password, caFile } = this.#settings;
    const { request: send } = await (this.#base.startsWith('https:')
      ? import('node:https')
      : import('node:http'));
    const request = send(this.#base + path, {
      method,
      signal,
      auth: `${user}:${password}`,
      headers: {
        accept: accept ?? 'application/json',
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...(upload && { 'content-type': 'application/octet-stream' }),
      },
      timeout: IDLE_TIMEOUT_MS,
      ...readTlsFiles({ caFile }),
    });
    request.on('timeout', () => request.destroy(new Error(`no answer for ${IDLE_TIMEOUT_MS / 1000} s`)));
    // A failure after the headers reaches the reader through the response.
    request.on('error', () => undefined);
    if (upload) upload.on('error', (error) => request.destroy(error)).pipe(request);
    else request.end(body === undefined ? undefined : JSON.stringify(body));
    try {
      const [response] = (await once(request, 'response')) as [IncomingMessage];
      // A refusal can come before the whole upload has gone.
      if (upload) response.once('end', () => request.destroy());
      return response;
    } catch (error) {
      if (signal?.aborted) throw error;
      throw new UserError(`cannot reach ${this.#base}: ${explainFailure(error)}`);
    }
  }

  async #read(response: IncomingMessage): Promise<string> {
    try {
      return (await buffer(response)).toString();
    } catch (error) {
      throw new UserError(`the answer of ${this.#base} broke off: ${errorMessage(error)}`);
    }
  }
}
