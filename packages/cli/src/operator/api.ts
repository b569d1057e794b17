import type { IncomingMessage } from 'node:http';
import type { Input, StreamEvent } from '@bgpls/api';
import { ApiClient, type Transport } from '@bgpls/api/client';
import { errorMessage, UserError } from '@bgpls/runtime/base';
import { GatewayClient, type GatewayClientSettings } from '../gateway/client.ts';
import { readerHasLeft } from '../output.ts';

async function* bodyOf(response: IncomingMessage, url: string): AsyncGenerator<Uint8Array> {
  try {
    yield* response;
  } catch (error) {
    throw new UserError(`the answer of ${url} broke off: ${errorMessage(error)}`);
  }
}

function transportTo(gateway: GatewayClient, settings: GatewayClientSettings): Transport {
  return async (path, request) => {
    const response = await gateway.open(path, request);
    if (/^(application\/(x-nd)?json|text\/event-stream)/.test(response.headers['content-type'] ?? ''))
      return new Response(bodyOf(response, settings.url));
    response.destroy();
    throw new UserError(`${settings.url} did not answer with JSON: is it a bgpls gateway?`);
  };
}

/** /api/v1 of one gateway. Every failure is a `UserError`, and a refusal is a `GatewayError`. */
export class Api extends ApiClient {
  readonly url: string;
  /** For what is not JSON. */
  readonly gateway: GatewayClient;

  constructor(settings: GatewayClientSettings) {
    const gateway = new GatewayClient(settings);
    super(transportTo(gateway, settings));
    this.gateway = gateway;
    this.url = settings.url;
  }

  /** Events never run out, so the command that prints them ends with its reader. */
  override async *events(input: Input<'GET /events'>, signal?: AbortSignal): AsyncGenerator<StreamEvent> {
    for await (const event of super.events(input, signal)) {
      yield event;
      if (readerHasLeft()) process.exit();
    }
  }
}
