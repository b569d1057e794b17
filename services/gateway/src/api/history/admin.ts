import type { AlertTest, HistoryState } from '@bgpls/api';
import { Archive, exportRecords, HistoryError, isoTime, NO_HISTORY, replaceHistory } from '@bgpls/archive';
import { readFile, writeFile } from '@bgpls/archive/file';
import type { HistoryBus } from '@bgpls/bus';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { sendStream } from '../../http/stream.ts';
import { Refusal } from '../protocol/refusal.ts';

const FILE_TYPE = 'application/octet-stream';

async function* refusingFaults(records: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* records;
  } catch (error) {
    throw error instanceof HistoryError ? new Refusal(400, 'malformed-message', error.message) : error;
  }
}

/** The requests about the history as a whole, which need no topology. */
export class HistoryAdmin {
  readonly #bus: HistoryBus;
  readonly #archive: Archive;

  constructor(bus: HistoryBus) {
    this.#bus = bus;
    this.#archive = new Archive(async () => bus);
  }

  async state(): Promise<HistoryState> {
    const view = await this.#archive.view();
    if (view?.oldest === undefined)
      return { available: false, problem: view?.problem ?? NO_HISTORY, bytes: 0, gaps: [] };
    return {
      available: true,
      problem: view.problem,
      oldest: isoTime(view.oldest),
      completeUntil: isoTime(view.sealed),
      simulatedUntil: view.simulatedUntil === undefined ? undefined : isoTime(view.simulatedUntil),
      bytes: view.state.bytes,
      gaps: await view.gaps(view.oldest, Infinity),
    };
  }

  async testAlerts(): Promise<AlertTest> {
    const answer = (await this.#bus.testAlerts()) as AlertTest;
    if (answer.webhooks.length > 0) return answer;
    throw new Refusal(
      409,
      'no-webhook',
      'the history service has no webhook: start it with BGPLS_WEBHOOK set',
    );
  }

  /** In a scope of their own, as only they take or give anything but JSON. */
  addFileRoutes(scope: FastifyInstance): void {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(FILE_TYPE, (_request, _body, done) => done(null));
    scope.get('/history/file', async (request, reply) => {
      const view = await this.#archive.viewUntil(Date.now());
      const name = 'attachment; filename="bgpls.history"';
      return sendStream(
        request,
        reply.type(FILE_TYPE).header('content-disposition', name),
        writeFile(exportRecords(view)),
      );
    });
    scope.put('/history/file', (request) => this.#import(request));
  }

  async #import({ query, raw }: FastifyRequest): Promise<HistoryState> {
    const view = await this.#archive.view();
    if (!view) throw new HistoryError('no-history', NO_HISTORY);
    if (!view.isBlank && (query as { replace?: unknown }).replace !== 'true')
      throw new Refusal(
        409,
        'exists',
        'this collector has a history of its own, which an import would replace',
      );
    await replaceHistory(this.#bus, refusingFaults(readFile(raw)));
    return this.state();
  }
}
