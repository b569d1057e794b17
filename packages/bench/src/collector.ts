import { ok } from 'node:assert';
import { join } from 'node:path';
import { type Route, ribChangesCodec, ribSubject, SubscriberBus } from '@bgpls/bus';
import { subscribe } from '@bgpls/client';
import { encodeRoute } from '@bgpls/linkstate';
import type { SimulatedPeer } from '@bgpls/simulator';
import { REPOSITORY, removeDirectory, type Stack, startStack, waitFor } from '@bgpls/testkit';
import { secondsFor } from './figures.ts';
import { cpuSeconds } from './usage.ts';
import type { Workload } from './workload.ts';

export const SPEAKER = 'bench';
const TABLE = 'bgp-linkstate:linkstate-address-family/bgp-linkstate:linkstate-subsequent-address-family';
export const LOC_RIB = `/restconf/operational/bgp-rib:bgp-rib/rib/${SPEAKER}/loc-rib/tables/${TABLE}/linkstate-routes`;
export const LONG_WAIT = { timeoutMs: 600_000, intervalMs: 5 };

/** The built `bgpls up` with its default settings, and a plain NATS subscriber that counts what it publishes. */
export class Collector {
  readonly stack: Stack;
  readonly #subscriber: SubscriberBus;
  #peers = 0;
  published = 0;
  onChange: ((route: Required<Route>) => void) | undefined;

  constructor(stack: Stack) {
    this.stack = stack;
    this.#subscriber = new SubscriberBus({ url: stack.subscriberUrl }, () => {});
    this.#subscriber.connection.subscribe(ribSubject({ speaker: SPEAKER }), ({ data }) => {
      const { routes } = ribChangesCodec.decode(data);
      this.published += routes.length;
      if (this.onChange) routes.forEach(this.onChange);
    });
  }

  /** Gives the work a fresh stack, and removes it afterwards. BENCH_NODE names another Node to run it on. */
  static async use<Result>(work: (collector: Collector) => Promise<Result>): Promise<Result> {
    const stack = await startStack({
      command: [process.env.BENCH_NODE ?? process.execPath, join(REPOSITORY, 'bin/bgpls.js')],
    });
    const collector = new Collector(stack);
    try {
      await collector.#subscriber.connection.open();
      await stack.addSpeaker(SPEAKER);
      return await work(collector);
    } finally {
      await collector.#subscriber.connection.close();
      await stack.stop();
      removeDirectory(stack.dataDir);
    }
  }

  /** The supervisor, under which all the rest run. */
  get pid(): number {
    return this.stack.process.pid ?? 0;
  }

  cpuByProcess(): Record<string, number> {
    const pids = Object.entries({ up: this.pid, ...this.stack.pids() });
    return Object.fromEntries(pids.map(([name, pid]) => [name, cpuSeconds(pid)]));
  }

  async connectPeers(count: number, holdTime = 90): Promise<SimulatedPeer[]> {
    const addresses = Array.from({ length: count }, () => `127.0.1.${++this.#peers}`);
    for (const address of addresses) await this.stack.addNeighbor(SPEAKER, address);
    return Promise.all(addresses.map((address) => this.stack.connectPeer(address, { holdTime })));
  }

  /** The seconds from the start of the action until that many more changes are published. */
  secondsToPublish(changes: number, action: () => Promise<unknown>): Promise<number> {
    const goal = this.published + changes;
    return secondsFor(() => Promise.all([action(), waitFor(() => this.published >= goal, LONG_WAIT)]));
  }

  async load(workload: Workload, holdTime?: number): Promise<SimulatedPeer> {
    const [peer] = (await this.connectPeers(1, holdTime)) as [SimulatedPeer];
    await this.secondsToPublish(workload.routes, () => peer.send(workload.bytes));
    return peer;
  }

  /** Compares every route in Redis, byte for byte, with what was sent. */
  async verify(...workloads: Workload[]): Promise<void> {
    const missing = new Map<string, string>();
    for (const workload of workloads) {
      for (const route of workload.decoded()) {
        const { nlri, attributes } = encodeRoute(route);
        missing.set(nlri.toString('base64'), attributes.toString('latin1'));
      }
    }
    ok((await this.stack.totalPrefixes(SPEAKER)) === missing.size, 'the Loc-RIB has the wrong size');
    for await (const event of subscribe({ url: this.stack.subscriberUrl })) {
      if (event.type === 'synced') break;
      if (event.type !== 'route') continue;
      const { key, attributes, stale } = event.route;
      ok(
        !stale && missing.get(key) === Buffer.from(attributes).toString('latin1'),
        `the route ${key} is wrong`,
      );
      missing.delete(key);
    }
    ok(missing.size === 0, `${missing.size} routes are missing`);
  }
}
