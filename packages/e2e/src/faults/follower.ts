import { type Filter, type Route, type Subscription, type SubscriptionEvent, subscribe } from '@bgpls/client';
import type { Table } from './history.ts';

function idOf({ speaker, key }: Pick<Route, 'speaker' | 'key'>): string {
  return `${key} ${speaker}`;
}

/** A program that keeps a table with the client library. */
export class Follower {
  readonly #url: string;
  readonly #filter: Filter | undefined;
  #subscription: Subscription | undefined;
  #running: Promise<void> | undefined;
  readonly routes = new Map<string, Route>();
  /** Since it last joined. */
  events: SubscriptionEvent[] = [];
  synced = false;

  constructor(url: string, filter?: Filter) {
    this.#url = url;
    this.#filter = filter;
  }

  get table(): Table {
    const entries = [...this.routes.values()].map(({ decoded: { nlri, linkState }, stale }) => [
      nlri.kind === 'prefix' ? nlri.prefix : nlri.kind,
      (linkState?.prefixMetric ?? 0) * (stale ? -1 : 1),
    ]);
    return Object.fromEntries(entries);
  }

  get outOfDate(): string | undefined {
    return this.#subscription?.outOfDate;
  }

  /** Resumes from where it left, if it has been here before. */
  join(): this {
    const resume = this.#subscription && {
      position: this.#subscription.position,
      routes: this.routes.values(),
    };
    this.#subscription = subscribe({ url: this.#url, filter: this.#filter, resume });
    this.events = [];
    this.#running = this.#follow(this.#subscription);
    return this;
  }

  async leave(): Promise<void> {
    await this.#subscription?.close();
    await this.#running;
    this.synced = false;
  }

  async #follow(subscription: Subscription): Promise<void> {
    for await (const event of subscription) {
      this.events.push(event);
      if (event.type === 'route') this.routes.set(idOf(event.route), event.route);
      else if (event.type === 'withdraw') this.routes.delete(idOf(event.route));
      else this.synced = event.type === 'synced';
    }
  }
}
