import { Readable } from 'node:stream';
import type { StreamEvent } from '@bgpls/api';
import { HEARTBEAT_MS } from '@bgpls/api/client';
import type { Scope } from '../scope.ts';
import { describeChange } from './changes.ts';
import { KEPT_CHANGES } from './history.ts';

const CHANGES_A_TURN = 200;
/** How long a dropped reader has to take its last event, before it is cut off. */
const FAREWELL_MS = 30_000;

function frame(event: StreamEvent): string {
  return `data: ${JSON.stringify(event)}\n\n`;
}

/** Server-sent events. A reader has no queue, only a place in the history, so a slow one costs no memory. */
export class EventStream extends Readable {
  readonly #scope: Scope;
  readonly #unlisten: () => void;
  #timer: NodeJS.Timeout;
  #turn: NodeJS.Immediate | undefined;
  #next: number;
  #sentFreshness: string | undefined;
  #hasRoom = true;
  #isStopped = false;

  constructor(scope: Scope) {
    super();
    this.#scope = scope;
    this.#next = scope.history.count;
    this.#unlisten = scope.topology.listen((event) => {
      if (event.type === 'closed') this.#drop('the gateway no longer follows this speaker');
      else this.#schedule();
    });
    this.#timer = setInterval(() => this.#hasRoom && this.#send(':\n\n'), HEARTBEAT_MS);
    this.#schedule();
  }

  override _read(): void {
    this.#hasRoom = true;
    this.#schedule();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#stop();
    done(error);
  }

  #schedule(): void {
    if (this.#isStopped) return;
    this.#turn ??= setImmediate(() => {
      this.#turn = undefined;
      if (this.#next < this.#scope.history.oldest)
        this.#drop(`this reader fell more than ${KEPT_CHANGES} changes behind`);
      else if (this.#hasRoom) this.#send(this.#nextEvents().map(frame).join(''));
    });
  }

  #nextEvents(): StreamEvent[] {
    const { speaker, history, viewer, topology } = this.#scope;
    const events: StreamEvent[] = [];
    const freshness = topology.outOfDate ?? '';
    if (freshness !== this.#sentFreshness)
      events.push(freshness ? { type: 'out-of-date', reason: freshness } : { type: 'synced', speaker });
    this.#sentFreshness = freshness;
    while (events.length < CHANGES_A_TURN && this.#next < history.count) {
      const entry = history.entry(this.#next++);
      const change = entry && describeChange(viewer, entry);
      if (change) events.push({ type: 'change', change });
    }
    return events;
  }

  #send(text: string): void {
    if (text) this.#hasRoom = this.push(text);
  }

  #drop(reason: string): void {
    this.#stop();
    this.push(frame({ type: 'dropped', reason }));
    this.push(null);
    this.#timer = setTimeout(() => this.destroy(), FAREWELL_MS).unref();
  }

  #stop(): void {
    this.#isStopped = true;
    this.#unlisten();
    clearInterval(this.#timer);
    clearImmediate(this.#turn);
  }
}
