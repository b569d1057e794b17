import type { BusSettings } from '@bgpls/bus';
import { type Logger, Repeater } from '@bgpls/runtime';
import { unavailableTopology } from '../api/protocol/refusal.ts';
import type { Configuration } from '../configuration.ts';
import type { AnswerTo, InputOf, PieceOf, QuestionName } from './questions.ts';
import { ModelThread } from './thread.ts';

const SWEEP_MS = 2000;
const STOPPING = 'the gateway is stopping';

interface Dependencies {
  log: Logger;
  nats: BusSettings;
  configuration: Pick<Configuration, 'resolved'>;
}

/**
 * The speakers' topologies, in a thread of their own. Each is built when it is first asked about, and kept current until
 * its speaker is deleted. It is whole, but may be out of date: answers say so. A question is refused with a `Refusal`.
 */
export class Topologies {
  readonly #dependencies: Dependencies;
  readonly #followed = new Set<string>();
  readonly #sweeper: Repeater;
  #thread: ModelThread | undefined;
  #stopped = false;

  constructor(dependencies: Dependencies) {
    this.#dependencies = dependencies;
    this.#sweeper = new Repeater(
      SWEEP_MS,
      () => this.#dropDeleted(),
      (error) => dependencies.log.debug({ err: error }, 'cannot look for deleted speakers'),
    );
  }

  async ask<Name extends QuestionName>(
    speaker: string,
    name: Name,
    input: InputOf<Name>,
    signal?: AbortSignal,
  ): Promise<AnswerTo<Name>> {
    return (await this.read(speaker, name, input, signal).next()).value as AnswerTo<Name>;
  }

  /** For an answer that comes in pieces. */
  read<Name extends QuestionName>(
    speaker: string,
    name: Name,
    input: InputOf<Name>,
    signal?: AbortSignal,
  ): AsyncGenerator<PieceOf<Name>> {
    const { nats, log } = this.#dependencies;
    if (this.#stopped) throw unavailableTopology(speaker, STOPPING);
    if (!this.#thread || this.#thread.isOver) {
      this.#thread = new ModelThread(nats, log);
      this.#followed.clear();
    }
    if (!this.#followed.has(speaker)) log.info({ speaker }, 'building a topology');
    this.#followed.add(speaker);
    return this.#thread.call(speaker, name, input, signal) as AsyncGenerator<PieceOf<Name>>;
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([this.#sweeper.stop(), this.#thread?.stop(STOPPING)]);
  }

  async #dropDeleted(): Promise<void> {
    const followed = [...this.#followed];
    if (followed.length === 0) return;
    const { speakers } = await this.#dependencies.configuration.resolved();
    for (const speaker of followed) {
      if (speakers.some(({ name }) => name === speaker)) continue;
      this.#followed.delete(speaker);
      this.#thread?.drop(speaker, 'the speaker was deleted');
      this.#dependencies.log.info({ speaker }, 'dropped the topology of a deleted speaker');
    }
  }
}
