import { once } from 'node:events';
import { get } from 'node:http';
import { eventually } from '@bgpls/testkit';
import fastify from 'fastify';
import { expect, onTestFinished, test } from 'vitest';
import { sendStream } from '../src/http/stream.ts';

const PIECE = 'é'.repeat(10_000);

async function serve(pieces) {
  const app = fastify({ forceCloseConnections: true });
  app.route({
    method: ['GET', 'HEAD'],
    url: '/',
    handler: (request, reply) => sendStream(request, reply, pieces()),
  });
  onTestFinished(() => app.close());
  return app.listen({ host: '127.0.0.1', port: 0 });
}

function* failingAfter(count) {
  yield* Array(count).fill(PIECE);
  throw new Error('the store went away');
}

test.each(['gzip', 'identity'])(
  '%s: a long text arrives whole, and a failure never passes for its end',
  async (coding) => {
    const options = { headers: { 'accept-encoding': coding } };
    const whole = await fetch(await serve(() => Array(50).fill(PIECE)), options);
    expect(whole.headers.get('content-encoding') ?? 'identity').toBe(coding);
    expect(await whole.text()).toBe(PIECE.repeat(50));
    for (const count of [7, 50]) {
      const url = await serve(() => failingAfter(count));
      await expect(fetch(url, options).then((response) => response.text())).rejects.toThrow();
    }
  },
);

test.each(['GET', 'HEAD'])('an endless source is released when a %s client is done', async (method) => {
  let released = false;
  const url = await serve(function* () {
    try {
      for (;;) yield PIECE;
    } finally {
      released = true;
    }
  });
  const request = get(url, { method });
  await once(request, 'response');
  if (method === 'GET') request.destroy();
  await eventually(() => expect(released).toBe(true));
});
