import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { acceptsGzip } from '../http/stream.ts';
import { readPageFiles } from './files.ts';

const FILES = [
  { url: '/', name: 'index.html', type: 'text/html; charset=utf-8' },
  { url: '/app.js', name: 'app.js', type: 'text/javascript; charset=utf-8' },
  { url: '/app.css', name: 'app.css', type: 'text/css; charset=utf-8' },
  { url: '/icon.svg', name: 'icon.svg', type: 'image/svg+xml' },
];

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // No string can then become markup or code, whatever a router calls itself.
  "require-trusted-types-for 'script'",
].join('; ');

interface Prepared {
  plain: Buffer;
  gzipped: Buffer;
  tag: string;
}

async function prepareFiles(): Promise<Map<string, Prepared>> {
  const prepared = new Map<string, Prepared>();
  for (const [name, plain] of await readPageFiles()) {
    const tag = `W/"${createHash('sha256').update(plain).digest('base64url')}"`;
    prepared.set(name, { plain, gzipped: await promisify(gzip)(plain), tag });
  }
  return prepared;
}

/** The topology page. Its files are read when it is first asked for. */
export function registerPage(app: FastifyInstance): void {
  let files: Promise<Map<string, Prepared>> | undefined;
  for (const { url, name, type } of FILES) {
    app.get(url, async (request, reply) => {
      files ??= prepareFiles().catch((error: unknown) => {
        files = undefined;
        throw error;
      });
      const file = (await files).get(name);
      if (!file) throw new Error(`the page was built without ${name}`);
      reply.headers({
        'content-security-policy': POLICY,
        'cache-control': 'private, no-cache',
        etag: file.tag,
        vary: 'accept-encoding',
      });
      if (request.headers['if-none-match'] === file.tag) return reply.code(304).send();
      reply.type(type);
      return acceptsGzip(request)
        ? reply.header('content-encoding', 'gzip').send(file.gzipped)
        : reply.send(file.plain);
    });
  }
}
