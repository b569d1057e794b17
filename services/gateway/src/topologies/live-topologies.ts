import type { BusSettings } from '@bgpls/bus';
import type { LiveGraph } from '@bgpls/graph';
import { type Logger, Repeater } from '@bgpls/runtime';
import type { Configuration } from '../configuration.ts';
import { TopologyUnavailableError, UnknownSpeakerError } from './errors.ts';
import { Follower } from './follower.ts';

const SWEEP_MS = 2000;
const STOPPING = 'the gateway is stopping';

interface Dependencies {
  log: Logger;
  nats: BusSettings;
  configuration: Pick<Configuration, 'resolved'>;
}

/** One graph for each speaker, built when it is first asked for and kept current until the speaker is deleted. */
export class LiveTopologies {
  readonly #dependencies: Dependencies;
  readonly #followers = new Map<string, Follower>();
  readonly #sweeper: Repeater;
  #stopped = false;

  constructor(dependencies: Dependencies) {
    this.#dependencies = dependencies;
    this.#sweeper = new Repeater(
      SWEEP_MS,
      () => this.#dropDeleted(),
      (error) => dependencies.log.debug({ err: error }, 'cannot look for deleted speakers'),
    );
  }

  /** The graph is whole, but may be out of date: it says so. Throws one of the errors beside this file. */
  async get(speaker: string): Promise<LiveGraph> {
    if (!(await this.#speakers()).has(speaker)) throw new UnknownSpeakerError(speaker);
    if (this.#stopped) throw new TopologyUnavailableError(speaker, STOPPING);
    return (this.#followers.get(speaker) ?? this.#start(speaker)).loaded();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    const followers = [...this.#followers.values()];
    await Promise.all([this.#sweeper.stop(), ...followers.map((follower) => follower.stop(STOPPING))]);
  }

  #start(speaker: string): Follower {
    const { nats, log } = this.#dependencies;
    log.info({ speaker }, 'building a topology');
    const follower = new Follower(speaker, nats, log);
    this.#followers.set(speaker, follower);
    // After a failure, the next request starts afresh.
    void follower.ended.then(
      () => this.#followers.get(speaker) === follower && this.#followers.delete(speaker),
    );
    return follower;
  }

  async #speakers(): Promise<Set<string>> {
    const { speakers } = await this.#dependencies.configuration.resolved();
    return new Set(speakers.map(({ name }) => name));
  }

  async #dropDeleted(): Promise<void> {
    const followed = [...this.#followers];
    if (followed.length === 0) return;
    const speakers = await this.#speakers();
    for (const [speaker, follower] of followed) {
      if (speakers.has(speaker)) continue;
      this.#followers.delete(speaker);
      await follower.stop('the speaker was deleted');
      this.#dependencies.log.info({ speaker }, 'dropped the topology of a deleted speaker');
    }
  }
}
