import { pipeline, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { constants, createGzip, gzipSync } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { weighted } from './accept.ts';

const CHUNK_LENGTH = 64 * 1024;
const STALLED_CLIENT_MS = 300_000;
/** Routes repeat so much that the fastest level already takes most of what there is to gain. */
const GZIP = { level: constants.Z_BEST_SPEED, chunkSize: CHUNK_LENGTH };

export const VARY = 'Accept, Accept-Encoding';

type Pieces = AsyncIterable<string | Buffer> | Iterable<string | Buffer>;

/** Joins small pieces. Only the last chunk is shorter than `CHUNK_LENGTH`, and there always is a last. */
async function* chunksOf(pieces: Pieces): AsyncGenerator<Buffer, void> {
  let gathered: Buffer[] = [];
  let length = 0;
  for await (const piece of pieces) {
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    gathered.push(bytes);
    length += bytes.length;
    if (length < CHUNK_LENGTH) continue;
    yield gathered.length === 1 ? bytes : Buffer.concat(gathered);
    gathered = [];
    length = 0;
    // A source in memory and a fast client would otherwise keep the event loop to themselves.
    await nextTurn();
  }
  yield Buffer.concat(gathered);
}

export function whenCallerLeaves(reply: FastifyReply): AbortSignal {
  const leaving = new AbortController();
  reply.raw.once('close', () => leaving.abort(null));
  return leaving.signal;
}

export function acceptsGzip({ headers }: FastifyRequest): boolean {
  return weighted(headers['accept-encoding'] ?? '').some(
    ({ value, weight }) => value === 'gzip' && weight > 0,
  );
}

/**
 * Sends text as fast as the client takes it, compressed if it likes. A failure within the first chunk is
 * thrown, to become an error response. A later one breaks the transfer, so it never passes for a whole one.
 */
export async function sendStream(
  request: FastifyRequest,
  reply: FastifyReply,
  pieces: Pieces,
): Promise<FastifyReply> {
  const chunks = chunksOf(pieces);
  const first = (await chunks.next()).value ?? Buffer.alloc(0);
  const gzip = acceptsGzip(request);
  reply.header('vary', VARY);
  if (gzip) reply.header('content-encoding', 'gzip');
  if (first.length < CHUNK_LENGTH) return reply.send(gzip ? gzipSync(first, GZIP) : first);
  if (request.method === 'HEAD') {
    await chunks.return();
    return reply.send(Readable.from([]));
  }
  const body = Readable.from(chunks, { objectMode: false });
  body.unshift(first);
  reply.raw.setTimeout(STALLED_CLIENT_MS);
  // Fastify answers a stream's error itself while it has sent nothing, so the response is cut here first.
  body.once('error', (error) => {
    if (!reply.raw.destroyed) request.log.warn({ reason: error.message }, 'a read failed midway');
    reply.raw.destroy();
  });
  return reply.send(gzip ? pipeline(body, createGzip(GZIP), () => undefined) : body);
}
