import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, Wakeup } from '@bgpls/runtime';
import type { Told } from '../recorder.ts';
import { alertOf } from './body.ts';
import type { Webhook } from './webhook.ts';

/** Past this, the oldest alerts are dropped. */
export const MAX_QUEUED = 10_000;
const RETRY_MS = { first: 500, longest: 10_000, askedFor: 300_000 };
/** One alert that the receiver rejects must not hold up the rest for ever. */
const REJECTIONS = 5;

export interface OutboxContext {
  log: Logger;
  count(outcome: 'delivered' | 'failed' | 'dropped'): void;
  /** All alerts of the records up to this one have been dealt with. */
  onProgress(sequence: number): void;
}

/** Sends one webhook its alerts in order, each until it is taken. */
export class Outbox {
  readonly #webhook: Webhook;
  readonly #context: OutboxContext;
  readonly #queue: Told[] = [];
  readonly #wakeup = new Wakeup();
  /** Why the first in the queue has not been delivered. */
  problem: string | undefined;

  constructor(webhook: Webhook, context: OutboxContext, signal: AbortSignal) {
    this.#webhook = webhook;
    this.#context = context;
    signal.addEventListener('abort', () => this.#wakeup.wake());
    void this.#run(signal);
  }

  get length(): number {
    return this.#queue.length;
  }

  /** They are all that the records up to `last` have for it. */
  add(alerts: readonly Told[], last: number): void {
    for (const alert of alerts) this.#queue.push(alert);
    // The first may be on its way.
    for (const _ of this.#queue.splice(1, this.#queue.length - MAX_QUEUED)) this.#context.count('dropped');
    if (this.#queue.length === 0) this.#context.onProgress(last);
    this.#wakeup.wake();
  }

  async #run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const [first] = this.#queue;
      if (!first) await this.#wakeup.wait();
      else if (await this.#deliver(first, signal)) {
        this.#queue.shift();
        if (this.#queue[0]?.sequence !== first.sequence) this.#context.onProgress(first.sequence);
      }
    }
  }

  /** Gives whether it has been dealt with. */
  async #deliver({ event }: Told, signal: AbortSignal): Promise<boolean> {
    const [{ log, count }, { number: webhook }, alert] = [this.#context, this.#webhook, alertOf(event)];
    for (let attempt = 0, rejections = 0; !signal.aborted; attempt++) {
      const { delivered, rejected, outcome, retryAfterMs = 0 } = await this.#webhook.post(alert, signal);
      if (signal.aborted && !delivered) break;
      const isGivenUp = rejected === true && ++rejections === REJECTIONS;
      count(delivered ? 'delivered' : isGivenUp ? 'dropped' : 'failed');
      if (isGivenUp)
        log.error({ webhook, alert: alert.id }, `dropped an alert that the webhook rejects: ${outcome}`);
      else if (delivered && this.problem) log.info({ webhook }, 'the webhook takes alerts again');
      else if (!delivered && !this.problem)
        log.warn({ webhook }, `cannot send an alert, and will retry: ${outcome}`);
      this.problem = delivered || isGivenUp ? undefined : `webhook ${webhook} takes no alerts: ${outcome}`;
      if (!this.problem) return true;
      const backOff = Math.min(RETRY_MS.first * 2 ** attempt, RETRY_MS.longest);
      const wait = Math.max(backOff, Math.min(retryAfterMs, RETRY_MS.askedFor));
      await sleep(wait, undefined, { signal }).catch(() => {});
    }
    return false;
  }
}
