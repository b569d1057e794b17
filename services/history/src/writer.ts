import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { LEASE_MS, Lease, readHead, type StoredHead } from '@bgpls/archive';
import { errorMessage } from '@bgpls/runtime';
import { Term, type TermContext } from './term.ts';

const POLL_MS = 250;
const RETRY_MS = 1000;
const HEAD_BYTES = 1024 * 1024;

/** Writes the history whenever no other instance does. */
export class Writer {
  readonly #context: TermContext;
  readonly #id = randomUUID();
  readonly #stopping = new AbortController();
  readonly #running: Promise<void>;
  #term: Term | undefined;
  #ownTerm: string | undefined;
  #failure: string | undefined;
  #isStandingBy = false;

  constructor(context: TermContext) {
    this.#context = context;
    this.#running = this.#run();
  }

  get term(): Term | undefined {
    return this.#term;
  }

  /** Why this instance neither records nor stands by, if so. */
  get problem(): string | undefined {
    if (this.#term) return this.#term.problem && (this.#failure ?? this.#term.problem);
    return this.#isStandingBy ? undefined : (this.#failure ?? 'it is starting');
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#running;
  }

  async #run(): Promise<void> {
    const [{ bus, log }, { signal }] = [this.#context, this.#stopping];
    while (!signal.aborted) {
      try {
        await this.#awaitStreams();
        const stored = await this.#awaitVacancy();
        const lease = await Lease.take(bus, stored);
        const { head } = stored;
        const [wasOwn, farewell] = [
          head !== undefined && head.term === this.#ownTerm,
          head?.released && head.problem,
        ];
        this.#ownTerm = lease.head.term;
        const whyBlind = (wasOwn ? this.#failure : farewell) || 'no history service was recording';
        this.#term = new Term(this.#context, lease, whyBlind);
        await this.#term.run(signal);
      } catch (error) {
        if (signal.aborted) return;
        const [failure, hadRecorded] = [errorMessage(error), this.#term && !this.#term.problem];
        const { head } = await readHead(bus).catch((): StoredHead => ({ sequence: 0 }));
        if (hadRecorded && head && head.term !== this.#ownTerm)
          log.info('another writer has taken over the history');
        else if (failure !== this.#failure || hadRecorded)
          log.warn({ reason: failure }, 'cannot write the history; retrying');
        [this.#failure, this.#term, this.#isStandingBy] = [failure, undefined, false];
        await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
      }
    }
  }

  async #awaitStreams(): Promise<void> {
    const { bus, store, limits } = this.#context;
    const headLimits = {
      bytes: HEAD_BYTES,
      ageSeconds: 0,
      replicas: limits.replicas,
      keeps: 'last',
    } as const;
    // The collector's own streams come first to whatever room JetStream has.
    while (!(await this.#context.collectorHasStreams())) await this.#pause(POLL_MS / 5);
    const [records, head] = await Promise.all([bus.records.find(), bus.head.find(headLimits)]);
    if (records && head) return;
    while (!(await store.ribs.mayCreateStreams(this.#id, 'historyLock'))) await this.#pause(POLL_MS);
    if (!(await bus.records.find())) await bus.records.create(limits);
    if (!(await bus.head.find())) await bus.head.create(headLimits);
  }

  /** Times the head's silence by this instance's own clock. */
  async #awaitVacancy(): Promise<StoredHead> {
    for (let seen = { sequence: -1, at: 0 }; ; await this.#pause(POLL_MS)) {
      const stored = await readHead(this.#context.bus);
      const { head, sequence } = stored;
      if (seen.sequence >= 0 && sequence !== seen.sequence && !this.#isStandingBy) {
        this.#isStandingBy = true;
        this.#context.log.info('another instance writes the history; standing by');
      }
      if (sequence !== seen.sequence) seen = { sequence, at: performance.now() };
      if (!head || head.released || head.term === this.#ownTerm || performance.now() - seen.at > LEASE_MS) {
        this.#isStandingBy = false;
        return stored;
      }
    }
  }

  #pause(ms: number): Promise<void> {
    return sleep(ms, undefined, { signal: this.#stopping.signal });
  }
}
