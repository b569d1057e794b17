import { randomUUID } from 'node:crypto';
import type { AlertTest } from '@bgpls/api';
import { EVENT_KIND_NAMES } from '@bgpls/api/event-kinds';
import { areaWords } from '@bgpls/api/format';
import { type HistoryView, readNotes } from '@bgpls/archive';
import { Counter, Gauge, type ServiceContext, type SettingsOf, UserError } from '@bgpls/runtime';
import type { flags } from '../flags.ts';
import { type Told, toldIn } from '../recorder.ts';
import { MAX_QUEUED, Outbox } from './outbox.ts';
import { Webhook } from './webhook.ts';

/** They are mostly someone's planned work. */
const QUIET_KINDS = ['added', 'metric-changed'];

type Settings = Pick<SettingsOf<typeof flags>, 'webhook' | 'webhookKey' | 'alertKinds' | 'alertAreas'>;

/** The webhooks, each with a queue of its own while this instance is the writer. */
export class Alerts {
  readonly #context: ServiceContext;
  readonly #webhooks: Webhook[];
  readonly #kinds: string[];
  readonly #areas: string[];
  readonly #attempts: Counter<'webhook' | 'outcome'>;
  #outboxes: Outbox[] = [];

  constructor({ webhook = '', webhookKey, alertKinds, alertAreas = [] }: Settings, context: ServiceContext) {
    this.#context = context;
    const urls = [...new Set(webhook.split(/\s+/).filter(Boolean))];
    this.#webhooks = urls.map((url, index) => new Webhook(url, index + 1, webhookKey));
    this.#kinds =
      alertKinds?.map((kind) => kind.toLowerCase()) ??
      EVENT_KIND_NAMES.filter((kind) => !QUIET_KINDS.includes(kind));
    const unknown = this.#kinds.find((kind) => !EVENT_KIND_NAMES.some((known) => known === kind));
    if (unknown) throw new UserError(`--alert-kinds takes ${EVENT_KIND_NAMES.join(', ')}, not "${unknown}"`);
    this.#areas = alertAreas.map(areaWords);
    const registers = [context.metrics];
    this.#attempts = new Counter({
      name: 'bgpls_alerts_total',
      help: 'Alerts that were delivered or dropped, and attempts that failed',
      labelNames: ['webhook', 'outcome'],
      registers,
    });
    const queued: Gauge<'webhook'> = new Gauge({
      name: 'bgpls_alerts_queued',
      help: 'Alerts that wait for a webhook',
      labelNames: ['webhook'],
      registers,
      collect: () => {
        for (const { number } of this.#webhooks)
          queued.set({ webhook: number }, this.#outboxes[number - 1]?.length ?? 0);
      },
    });
  }

  get problem(): string | undefined {
    return this.#outboxes.flatMap(({ problem }) => problem ?? []).join('; ') || undefined;
  }

  /** Goes on from where each webhook had got to, and keeps `delivered` current. A new one gets nothing of the past. */
  async resume(view: HistoryView, delivered: Record<string, number>, signal: AbortSignal): Promise<void> {
    for (const id of Object.keys(delivered))
      if (!this.#webhooks.some((it) => it.id === id)) delete delivered[id];
    const outboxes: Outbox[] = [];
    for (const webhook of this.#webhooks) {
      const after = Math.max(delivered[webhook.id] ?? view.state.last, view.state.first - 1);
      const waiting: Told[] = [];
      for (const { sequence, keys } of view.find({ type: 'events', after })) {
        if (waiting.length >= MAX_QUEUED) break;
        if (keys.length > 0)
          waiting.unshift(...this.#wanted(toldIn(sequence, readNotes(await view.fetch(sequence)).notes)));
      }
      delivered[webhook.id] = after;
      const context = {
        log: this.#context.log,
        count: (outcome: string) => this.#attempts.inc({ webhook: webhook.number, outcome }),
        onProgress: (sequence: number) => Object.assign(delivered, { [webhook.id]: sequence }),
      };
      const outbox = new Outbox(webhook, context, signal);
      outbox.add(waiting, view.state.last);
      outboxes.push(outbox);
    }
    signal.throwIfAborted();
    this.#outboxes = outboxes;
    signal.addEventListener('abort', () => outboxes.splice(0));
  }

  send(told: readonly Told[]): void {
    const wanted = this.#wanted(told);
    const last = told.at(-1);
    if (last) for (const outbox of this.#outboxes) outbox.add(wanted, last.sequence);
  }

  /** Once to each webhook, past its queue. */
  async test(): Promise<AlertTest> {
    const alert = {
      id: randomUUID(),
      text: 'This is a test of the alerts from bgpls',
      kind: 'test',
      time: new Date(),
    };
    const outcomes = await Promise.all(this.#webhooks.map((webhook) => webhook.post(alert)));
    return { webhooks: outcomes.map(({ delivered, outcome }) => ({ delivered, outcome })) };
  }

  #wanted(told: readonly Told[]): Told[] {
    const isInArea = (areas: string[]): boolean =>
      this.#areas.length === 0 ||
      areas.length === 0 ||
      areas.some((area) => this.#areas.some((words) => areaWords(area).includes(words)));
    return told.filter(
      ({ alert, event }) =>
        alert && !event.simulated && this.#kinds.includes(event.kind) && isInArea(event.areas),
    );
  }
}
