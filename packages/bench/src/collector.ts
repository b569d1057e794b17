import { ok } from 'node:assert';
import { type Route, ribChangesCodec, ribSubject } from '@bgpls/bus';
import { subscribe } from '@bgpls/client';
import { encodeRoute } from '@bgpls/linkstate';
import type { SimulatedPeer } from '@bgpls/simulator';
import { removeDirectory, type Stack, startStack, waitFor } from '@bgpls/testkit';
import { AckPolicy, connect, createInbox, type NatsConnection, type Subscription } from 'nats';
import { secondsFor } from './figures.ts';
import { cpuSeconds } from './usage.ts';
import type { Workload } from './workload.ts';

export const SPEAKER = 'bench';
const TABLE = 'bgp-linkstate:linkstate-address-family/bgp-linkstate:linkstate-subsequent-address-family';
export const LOC_RIB = `/restconf/operational/bgp-rib:bgp-rib/rib/${SPEAKER}/loc-rib/tables/${TABLE}/linkstate-routes`;
export const LONG_WAIT = { timeoutMs: 600_000, intervalMs: 20 };

/** The built `bgpls up` with its default settings, and a count of the changes in its stream. */
export class Collector {
  readonly stack: Stack;
  readonly #nats: NatsConnection;
  #subscription: Subscription | undefined;
  #peers = 0;
  published = 0;

  constructor(stack: Stack, nats: NatsConnection) {
    this.stack = stack;
    this.#nats = nats;
  }

  /** Gives the work a fresh stack, and removes it afterwards. */
  static async use<Result>(
    work: (collector: Collector) => Promise<Result>,
    args: string[] = [],
  ): Promise<Result> {
    const stack = await startStack({ args });
    const { host, username, password } = new URL(stack.subscriberUrl);
    const nats = await connect({ servers: host, user: username, pass: password });
    const collector = new Collector(stack, nats);
    try {
      await collector.#countChanges();
      await stack.addSpeaker(SPEAKER);
      return await work(collector);
    } finally {
      await nats.close();
      await stack.stop();
      removeDirectory(stack.dataDir);
    }
  }

  /** Reads only the headers, so that counting takes no CPU from what it times. A message's ID ends in its number of routes. */
  async #countChanges(): Promise<void> {
    const inbox = createInbox();
    this.#nats.subscribe(inbox, {
      callback: (_, { headers }) => {
        this.published += Number(headers?.get('Nats-Msg-Id').split('.').at(-1));
      },
    });
    const { consumers } = await this.#nats.jetstreamManager({ checkAPI: false });
    await consumers.add('BGPLS_RIB', {
      deliver_subject: inbox,
      headers_only: true,
      ack_policy: AckPolicy.None,
      mem_storage: true,
    });
  }

  /** A plain NATS subscriber, in place of the one before. */
  async onChange(listener: (route: Required<Route>) => void): Promise<void> {
    this.#subscription?.unsubscribe();
    this.#subscription = this.#nats.subscribe(ribSubject({ speaker: SPEAKER }), {
      callback: (_, { data }) => ribChangesCodec.decode(data).routes.forEach(listener),
    });
    await this.#nats.flush();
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
    const signal = AbortSignal.timeout(LONG_WAIT.timeoutMs);
    for await (const event of subscribe({ url: this.stack.subscriberUrl, signal })) {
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
