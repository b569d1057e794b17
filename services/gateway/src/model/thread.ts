import { Worker } from 'node:worker_threads';
import type { BusSettings } from '@bgpls/bus';
import { errorMessage, type Logger } from '@bgpls/runtime';
import { Refusal, unavailableTopology } from '../api/protocol/refusal.ts';
import type { FromModel, Reply, ToModel } from './messages.ts';
import type { QuestionName } from './questions.ts';

/** Node cannot run the source, so a gateway that runs from it takes the built worker. */
const WORKER = new URL(
  import.meta.url.endsWith('.ts') ? '../../../../dist/model-worker.js' : './model-worker.js',
  import.meta.url,
);

/** One run of the model's thread, and the calls to it. */
export class ModelThread {
  readonly #worker: Worker;
  readonly #awaited = new Map<number, (reply: Reply | undefined) => void>();
  #calls = 0;
  #whyOver: string | undefined;

  constructor(nats: BusSettings, log: Logger) {
    this.#worker = new Worker(WORKER, { workerData: nats, execArgv: [] });
    this.#worker.on('message', (message: FromModel) => {
      if (message.type === 'lost')
        log.error({ err: message.error, speaker: message.speaker }, 'stopped following a topology');
      else this.#awaited.get(message.call)?.(message);
    });
    this.#worker.on('error', (error) => {
      log.error({ err: error }, 'the topology model has failed, and starts afresh with the next request');
      this.#end(`its model has failed: ${errorMessage(error)}`);
    });
    this.#worker.on('exit', () => this.#end('its model has stopped'));
  }

  get isOver(): boolean {
    return this.#whyOver !== undefined;
  }

  /** Yields the pieces of an answer, or returns the whole one. With `signal` aborted, it throws a `Refusal`. */
  async *call(
    speaker: string,
    name: QuestionName,
    input: unknown,
    signal?: AbortSignal,
  ): AsyncGenerator<unknown, unknown> {
    const call = this.#calls++;
    const leave = (): void => {
      this.#awaited.get(call)?.(undefined);
      if (this.#awaited.delete(call)) this.#send({ type: 'cancel', call });
    };
    signal?.addEventListener('abort', leave);
    let reply: Reply | undefined;
    try {
      for (
        let message: ToModel = { type: 'ask', call, speaker, name, input };
        ;
        message = { type: 'more', call }
      ) {
        reply = signal?.aborted ? undefined : await this.#exchange(call, message);
        if (!reply) throw unavailableTopology(speaker, this.#whyOver ?? 'the caller has left');
        if (reply.type === 'refusal') throw new Refusal(reply.status, reply.code, reply.message);
        if (reply.type === 'failure') throw reply.error;
        if (reply.type === 'end') return reply.value;
        yield reply.value;
      }
    } finally {
      signal?.removeEventListener('abort', leave);
      if (reply?.type === 'piece') leave();
      this.#awaited.delete(call);
    }
  }

  drop(speaker: string, reason: string): void {
    this.#send({ type: 'drop', speaker, reason });
  }

  async stop(reason: string): Promise<void> {
    this.#end(reason);
    await this.#worker.terminate();
  }

  #send(message: ToModel): void {
    this.#worker.postMessage(message);
  }

  #exchange(call: number, message: ToModel): Promise<Reply | undefined> {
    if (this.isOver) return Promise.resolve(undefined);
    this.#send(message);
    return new Promise((resolve) => this.#awaited.set(call, resolve));
  }

  #end(reason: string): void {
    this.#whyOver ??= reason;
    for (const resolve of this.#awaited.values()) resolve(undefined);
  }
}
