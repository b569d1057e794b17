import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { NetworkEvent } from '@bgpls/api';

export interface Post {
  alert: NetworkEvent & { event: string };
  body: string;
  headers: IncomingHttpHeaders;
}

/** A chat tool's end of a webhook, on loopback. */
export class WebhookReceiver {
  readonly #server = createServer(async (request, response) => {
    const body = await text(request);
    if (this.isDown) this.refused++;
    else this.posts.push({ alert: JSON.parse(body), body, headers: request.headers });
    response.writeHead(this.isDown ? 503 : 204).end();
  });
  readonly posts: Post[] = [];
  isDown = false;
  refused = 0;

  /** Gives its URL. */
  async listen(path: string): Promise<string> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}${path}`;
  }

  close(): void {
    this.#server.close();
  }
}
