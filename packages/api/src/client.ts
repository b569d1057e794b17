// Imports types only, so that the page and the commands load no schemas.
import type { StreamEvent } from './changes.ts';
import type { Failure } from './common.ts';
import type { EndpointName, Input, Output } from './endpoints.ts';
import type { WhatIfEndpointName } from './what-if.ts';

/** The gateway refused a request. When it cannot be reached, the transport's error is thrown instead. */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, { code, message }: Failure['error']) {
    super(message);
    this.name = 'ApiError';
    this.status = status;
    this.code = code;
  }
}

/** The gateway sends a comment this often on a quiet event stream. */
export const HEARTBEAT_MS = 5000;
const SILENCE_LIMIT_MS = 4 * HEARTBEAT_MS;

/** Makes one HTTP request to a gateway, with the login. `body` is to be sent as JSON. */
export type Transport = (
  path: string,
  request: { method: string; body?: object; signal?: AbortSignal },
) => Promise<Response>;

export class ApiClient {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  async request<Name extends Exclude<EndpointName, 'GET /events'>>(
    name: Name,
    input: Input<Name>,
    signal?: AbortSignal,
  ): Promise<Output<Name>> {
    const response = await this.#send(name, input, signal);
    return (await response.json()) as Output<Name>;
  }

  /** A long run, which ends when `signal` is aborted. A refusal that comes after its start has the status 200. */
  async run<Name extends WhatIfEndpointName>(
    name: Name,
    input: Input<Name>,
    onProgress: (progress: { done: number; total: number }) => void,
    signal?: AbortSignal,
  ): Promise<Output<Name>> {
    const response = await this.#send(name, { ...input, progress: true }, signal);
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let pending = '';
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      const lines = chunk.value.split('\n');
      lines[0] = pending + lines[0];
      pending = lines.pop() ?? '';
      for (const line of lines) {
        const value = JSON.parse(line);
        if (value.error) throw new ApiError(response.status, value.error);
        if (!value.progress) return value;
        onProgress(value.progress);
      }
    }
    throw new ApiError(response.status, {
      code: 'unavailable',
      message: 'the gateway ended the run without an answer',
    });
  }

  /** Every page of a list. Each has the `total`, from which to show progress. */
  async *pages<Name extends 'GET /nodes' | 'GET /links' | 'GET /prefixes' | 'GET /routes'>(
    name: Name,
    input: Input<Name>,
  ): AsyncGenerator<Output<Name>> {
    let after: string | undefined;
    do {
      const page = await this.request(name, { ...input, after });
      yield page;
      after = (page as { next?: string }).next;
    } while (after !== undefined);
  }

  /** The events of one connection. It ends when the gateway closes it, and throws when it breaks or goes silent. */
  async *events(input: Input<'GET /events'>, signal?: AbortSignal): AsyncGenerator<StreamEvent> {
    const connection = new AbortController();
    const either = signal ? AbortSignal.any([signal, connection.signal]) : connection.signal;
    const reader = (await this.#send('GET /events', input, either)).body
      ?.pipeThrough(new TextDecoderStream())
      .getReader();
    let pending = '';
    try {
      while (reader) {
        const watchdog = setTimeout(
          () => connection.abort(new Error('The gateway has gone silent')),
          SILENCE_LIMIT_MS,
        );
        const { done, value } = await reader.read().finally(() => clearTimeout(watchdog));
        if (done) return;
        const lines = (pending + value).split('\n');
        pending = lines.pop() ?? '';
        for (const line of lines) if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length));
      }
    } finally {
      connection.abort();
    }
  }

  async #send(name: EndpointName, input: object, signal: AbortSignal | undefined): Promise<Response> {
    const [method = '', path] = name.split(' ');
    const [query, body] = method === 'POST' || method === 'PATCH' ? ['', input] : [queryOf(input), undefined];
    const response = await this.#transport(`/api/v1${path}${query && `?${query}`}`, { method, body, signal });
    if (!response.ok) throw new ApiError(response.status, await failureOf(response));
    return response;
  }
}

function queryOf(input: object): string {
  const query = new URLSearchParams();
  for (const [key, values] of Object.entries(input)) {
    for (const value of [values].flat()) if (value !== undefined) query.append(key, String(value));
  }
  return query.toString();
}

/** A proxy in between may answer in any form. */
async function failureOf(response: Response): Promise<Failure['error']> {
  const body = (await response.json().catch(() => undefined)) as Partial<Failure> | null | undefined;
  if (typeof body?.error?.message === 'string') return body.error;
  return { code: 'http-error', message: `HTTP ${response.status} ${response.statusText}`.trim() };
}
