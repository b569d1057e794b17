// Imports types only, so that the page and the commands load no schemas.
import type { StreamEvent } from './changes.ts';
import type { Failure } from './common.ts';
import type { EndpointName, Input, Output } from './endpoints.ts';

/** The gateway refused a request. When it cannot be reached, the error of `fetch` is thrown instead. */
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

export class ApiClient {
  readonly #base: URL;
  readonly #headers: Record<string, string>;

  /** `url` is where the page is served, without credentials; `headers` may hold an Authorization. */
  constructor(url: string, headers: Record<string, string> = {}) {
    this.#base = new URL('api/v1', url.endsWith('/') ? url : `${url}/`);
    this.#headers = headers;
  }

  async request<Name extends Exclude<EndpointName, 'GET /events'>>(
    name: Name,
    input: Input<Name>,
    signal?: AbortSignal,
  ): Promise<Output<Name>> {
    const response = await this.#send(name, input, signal);
    return (await response.json()) as Output<Name>;
  }

  /** Every page of a list. Each has the `total`, from which to show progress. */
  async *pages<Name extends 'GET /nodes' | 'GET /links' | 'GET /prefixes'>(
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
    const [method, path] = name.split(' ');
    const url = new URL(`${this.#base}${path}`);
    const hasBody = method === 'POST';
    if (!hasBody) url.search = queryOf(input);
    const response = await fetch(url, {
      method,
      signal,
      headers: hasBody ? { ...this.#headers, 'content-type': 'application/json' } : this.#headers,
      body: hasBody ? JSON.stringify(input) : undefined,
    });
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
