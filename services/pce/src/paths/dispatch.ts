import { labelsOf } from '@bgpls/pcep';
import type { Store } from '@bgpls/store';
import type { Claims } from '../claims.ts';
import type { Router } from '../pcep/router.ts';
import type { Action, Command, Path } from './path.ts';

/** How long a router may take over a command, and how long a failed one is not sent again. */
const ANSWER_MS = 10_000;
const RETRY_MS = 30_000;
const LEDGER_RETRY_MS = 1000;

interface Queue {
  tokens: number;
  filledAt: number;
  /** They wait for a token, or for the claim. */
  paths: Set<Path>;
}

function isSame(a: Command, b: Command): boolean {
  return a.type === b.type && String(a.route && labelsOf(a.route)) === String(b.route && labelsOf(b.route));
}

/** Carries out actions as far as the claims and the rate allow. A path that must wait is looked at afresh. */
export class Dispatch {
  readonly #claims: Claims;
  readonly #store: Store;
  readonly #rate: number;
  readonly #lookAgain: (path: Path) => void;
  readonly #queues = new Map<Router, Queue>();
  readonly #alarms = new Map<Path, number>();
  readonly #recording = new Set<Path>();

  constructor(claims: Claims, store: Store, rate: number, lookAgain: (path: Path) => void) {
    this.#claims = claims;
    this.#store = store;
    this.#rate = rate;
    this.#lookAgain = lookAgain;
  }

  /** The routers that have delegated a path to us which is due to change, while another instance has the claim. */
  get waiting(): string[] {
    return [...this.#queues]
      .filter(
        ([router, { paths }]) =>
          !this.#claims.holds(router) && [...paths].some((it) => it.report?.lsp.delegate),
      )
      .map(([{ address }]) => address);
  }

  /** Gives whether a command was sent. */
  carryOut(router: Router, path: Path, action: Action | undefined): boolean {
    const queue = this.#queueOf(router);
    queue.paths.delete(path);
    if (!action || (action.type !== 'record' && !this.#isDue(router, path, action))) return false;
    if (!this.#claims.holds(router) || (action.type !== 'record' && queue.tokens < 1)) {
      queue.paths.add(path);
      return false;
    }
    if (action.type === 'record') {
      void this.#record(router, path, action);
      return false;
    }
    queue.tokens--;
    router.command(path, action);
    return true;
  }

  wakeAt(path: Path, time: number): void {
    this.#alarms.set(path, Math.min(time, this.#alarms.get(path) ?? time));
  }

  tick(): void {
    const now = performance.now();
    for (const [path, time] of this.#alarms) {
      if (time > now) continue;
      this.#alarms.delete(path);
      this.#lookAgain(path);
    }
    for (const router of this.#queues.keys()) {
      router.expireCommands(now - ANSWER_MS);
      const { paths, tokens } = this.#queueOf(router);
      if (paths.size === 0 || !this.#claims.holds(router)) continue;
      const brokenFirst = [...paths].sort(
        (a, b) => Number(!a.verdict?.urgency) - Number(!b.verdict?.urgency),
      );
      for (const path of brokenFirst.slice(0, Math.floor(tokens))) {
        paths.delete(path);
        this.#lookAgain(path);
      }
    }
  }

  forget(router: Router): void {
    this.#queues.delete(router);
    for (const path of router.paths.values()) this.#alarms.delete(path);
  }

  #isDue(router: Router, path: Path, command: Command): boolean {
    const { sent, refusal } = path;
    // Only an update may overtake an update. Anything else could name a path that is no longer there.
    if (sent && (sent.command.type !== 'update' || command.type !== 'update')) return false;
    const isRepeat = refusal && (isSame(refusal.command, command) || !path.report);
    let dueAt = isRepeat ? refusal.at + RETRY_MS : 0;
    if (command.type === 'reclaim' && this.#claims.isDelegatedElsewhere(router))
      dueAt = performance.now() + ANSWER_MS;
    if (dueAt <= performance.now()) return true;
    this.wakeAt(path, dueAt);
    return false;
  }

  #queueOf(router: Router): Queue {
    const now = performance.now();
    const queue = this.#queues.get(router) ?? { tokens: this.#rate, filledAt: now, paths: new Set<Path>() };
    queue.tokens = Math.min(this.#rate, queue.tokens + ((now - queue.filledAt) / 1000) * this.#rate);
    queue.filledAt = now;
    this.#queues.set(router, queue);
    return queue;
  }

  async #record(router: Router, path: Path, { entry }: Action & { type: 'record' }): Promise<void> {
    if (this.#recording.has(path)) return;
    this.#recording.add(path);
    try {
      await this.#store.pces.record(router.address, path.name, entry);
      if (entry) router.ledger?.set(path.name, entry);
      else router.ledger?.delete(path.name);
      this.#lookAgain(path);
    } catch {
      // The readiness check says what is wrong with Redis.
      this.wakeAt(path, performance.now() + LEDGER_RETRY_MS);
    } finally {
      this.#recording.delete(path);
    }
  }
}
