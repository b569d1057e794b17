import { setTimeout as sleep } from 'node:timers/promises';
import { Appender, type Archive, type HistoryView, LEASE_MS, type Lease } from '@bgpls/archive';
import type { BusSettings, HistoryBus, ReportedEvent, StreamLimits } from '@bgpls/bus';
import { Sources, WireRoute } from '@bgpls/client/wire';
import { type Logger, Repeater, Wakeup } from '@bgpls/runtime';
import type { Store } from '@bgpls/store';
import type { Alerts } from './alerts/alerts.ts';
import { type Bounds, isCheckpointDue, trim } from './bounds.ts';
import { type Arrival, Intake, type Received } from './intake.ts';
import type { HistoryMetrics } from './metrics.ts';
import { readPeers } from './peers.ts';
import { type PeerReports, Recorder } from './recorder.ts';

const TICK_MS = 200;
/** The routes of one change in the network come within moments, and are then written as one record. */
const GATHER_MS = 15;
/** Changes are told together once none has come for `quiet`, and after `longest` in any case. */
const DIGEST_MS = { quiet: 700, longest: 3000, idle: 1000 };
const TRIM_MS = 60_000;
const MAX_REPORTED = 1000;

export interface TermContext {
  bus: HistoryBus;
  nats: BusSettings;
  archive: Archive;
  store: Store;
  alerts: Alerts;
  metrics: HistoryMetrics;
  bounds: Bounds;
  limits: StreamLimits;
  collectorHasStreams(): Promise<boolean>;
  log: Logger;
}

/** One instance's time as the writer. Any failure ends it, and the next writer starts from what NATS holds. */
export class Term {
  readonly #context: TermContext;
  readonly #lease: Lease;
  readonly #ending = new AbortController();
  readonly #wakeup = new Wakeup();
  readonly #sources = new Sources();
  readonly #reported: { time: number; event: ReportedEvent }[] = [];
  #recorder: Recorder | undefined;
  #peers: PeerReports | undefined;
  /** Why the present gap began. */
  #blindness: string | undefined;
  /** Changes that have not been told: the time of the first, and when it and the last were recorded. */
  #untold: { time: number; firstAt: number; lastAt: number } | undefined;
  #digestedAt = 0;
  #trimmedAt = performance.now();

  constructor(context: TermContext, lease: Lease, whyBlind: string) {
    this.#context = context;
    this.#lease = lease;
    this.#blindness = whyBlind;
  }

  get recorder(): Recorder | undefined {
    return this.#recorder;
  }

  /** Why nothing is being recorded, if so. */
  get problem(): string | undefined {
    return this.#lease.head.problem;
  }

  report(event: ReportedEvent): boolean {
    return this.#reported.length < MAX_REPORTED && this.#reported.push({ time: Date.now(), event }) > 0;
  }

  /** Resolves when `stopping` ends it, and rejects when a failure does. */
  async run(stopping: AbortSignal): Promise<void> {
    const { signal } = this.#ending;
    const fail = (error: unknown): void => this.#ending.abort(error);
    const stop = (): void => this.#wakeup.wake();
    stopping.addEventListener('abort', stop);
    const renewing = new Repeater(LEASE_MS / 4, () => this.#lease.renew(), fail);
    try {
      const { appender, recorder } = await this.#recover();
      const intake = new Intake(this.#context.nats, signal, () => this.#wakeup.wake());
      intake.ended.catch(fail);
      while (!stopping.aborted) {
        signal.throwIfAborted();
        intake.checkProgress();
        const arrival = intake.take();
        if (arrival) await this.#take(recorder, arrival);
        if (recorder.backlog) await this.#keepUp(recorder, intake);
        const { head } = this.#lease;
        const isNews = recorder.sealed > head.sealed + TICK_MS || (head.problem && !this.#blindness);
        if (isNews) {
          Object.assign(head, {
            sealed: recorder.sealed,
            last: appender.last,
            problem: this.#blindness && head.problem,
          });
          renewing.soon();
        }
        if (arrival && intake.hasMore) continue;
        await this.#wakeup.wait(TICK_MS);
        if (intake.isBusy) await sleep(GATHER_MS);
      }
    } finally {
      stopping.removeEventListener('abort', stop);
      this.#ending.abort();
      await renewing.stop();
      await this.#lease
        .release(stopping.aborted ? 'the history service was stopped' : 'the history service has failed')
        .catch(() => {});
    }
  }

  async #view(): Promise<HistoryView> {
    const view = await this.#context.archive.view();
    if (!view) throw new Error("the history's streams were lost");
    return view;
  }

  async #recover(): Promise<{ appender: Appender; recorder: Recorder }> {
    const { bus, bounds, alerts } = this.#context;
    await trim(bus, await this.#view(), bounds);
    await bus.records.find(this.#context.limits);
    const view = await this.#view();
    const appender = new Appender(bus, view);
    // An earlier writer that has yet to find out can append nothing after this.
    await appender.append({ type: 'seal', from: view.sealed, to: view.sealed });
    const recorder = new Recorder(appender);
    await recorder.recover(view, this.#ending.signal);
    await alerts.resume(view, this.#lease.head.delivered, this.#ending.signal);
    this.#recorder = recorder;
    return { appender, recorder };
  }

  #routeOf(speaker: string, key: string, received: Received): WireRoute {
    const source = this.#sources.of(speaker, received);
    return new WireRoute(key, received.attributes.toString('latin1', source.head.length), source);
  }

  async #take(recorder: Recorder, arrival: Arrival): Promise<void> {
    const { log } = this.#context;
    if (arrival.type === 'complete') recorder.seal(arrival.until);
    else if (arrival.type === 'blind') {
      log.warn({ reason: arrival.reason }, 'the history has a gap until this is over');
      this.#blindness ??= arrival.reason;
      this.#lease.head.problem = arrival.reason;
    } else if (arrival.type === 'seeing') {
      await this.#see(recorder, arrival);
      this.#blindness = undefined;
      log.info('recording');
    } else {
      const [{ speaker, routes }, now] = [arrival, Date.now()];
      const incoming = routes.map((received) => {
        const key = received.nlri.toString('base64');
        const after = received.withdrawn ? undefined : this.#routeOf(speaker, key, received);
        return { time: Math.min(Math.floor(received.receivedAt) || now, now), key, after };
      });
      this.#noteChanges(await recorder.record(speaker, incoming), incoming[0]?.time ?? now);
    }
  }

  async #see(recorder: Recorder, { time, tables }: Extract<Arrival, { type: 'seeing' }>): Promise<void> {
    const routes = new Map<string, Map<string, WireRoute>>();
    for (const [speaker, table] of tables ?? []) {
      const own = new Map<string, WireRoute>();
      for (const [key, received] of table) own.set(key, this.#routeOf(speaker, key, received));
      routes.set(speaker, own);
      table.clear();
    }
    if (!recorder.backlog)
      return recorder.begin(time, new Map([...routes].map(([speaker, own]) => [speaker, own.values()])));
    const reason = this.#blindness ?? 'changes were missed';
    this.#noteChanges(await recorder.closeGap(time, reason, tables && routes), time);
  }

  #noteChanges(count: number, time: number): void {
    if (count === 0) return;
    const now = performance.now();
    this.#context.metrics.changes.inc(count);
    this.#untold = { time: this.#untold?.time ?? time, firstAt: this.#untold?.firstAt ?? now, lastAt: now };
  }

  /** The peers' states come with the proof that seals a time, so a lost feed is known by then. */
  #isDigestDue(recorder: Recorder, intake: Intake): boolean {
    const [now, untold] = [performance.now(), this.#untold];
    if (!untold) return now - this.#digestedAt > DIGEST_MS.idle && !intake.isBusy;
    const isSettled =
      now - untold.lastAt > DIGEST_MS.quiet && recorder.sealed >= untold.time && !intake.isBusy;
    return isSettled || now - untold.firstAt > DIGEST_MS.longest;
  }

  async #keepUp(recorder: Recorder, intake: Intake): Promise<void> {
    const { bus, bounds, store, alerts, metrics } = this.#context;
    const routes = [...recorder.speakers.values()].reduce(
      (sum, { model }) => sum + model.graph.counts.routes,
      0,
    );
    const { backlog } = recorder;
    const isDue = backlog !== undefined && isCheckpointDue(backlog, routes, recorder.sealed, bounds);
    // A small limit can fill up sooner than changes are told.
    const isUrgent = isDue && backlog.bytes > bounds.bytes / 12;
    if (!isUrgent && !this.#isDigestDue(recorder, intake)) return;
    this.#peers = await readPeers(store).catch(() => this.#peers);
    if (this.#peers) {
      for (const {
        time,
        event: { speaker, ...event },
      } of this.#reported.splice(0)) {
        const { journal } = recorder.speaker(speaker).narrator;
        journal.tell(journal.begin(time, event));
      }
      const told = await recorder.digest(this.#peers, Date.now());
      metrics.count(told);
      alerts.send(told);
    }
    [this.#untold, this.#digestedAt] = [undefined, performance.now()];
    if (isDue) await recorder.checkpoint();
    if (!isDue && performance.now() - this.#trimmedAt < Math.min(TRIM_MS, bounds.ageMs / 4)) return;
    await trim(bus, await this.#view(), bounds);
    this.#trimmedAt = performance.now();
  }
}
