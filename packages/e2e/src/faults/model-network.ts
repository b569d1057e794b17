import { type DecodedRoute, Protocol } from '@bgpls/linkstate';
import { pick, type Random, SimulatedPeer } from '@bgpls/simulator';
import { waitFor } from '@bgpls/testkit';
import { type Held, History, type Table } from './history.ts';

const ROUTES = 600;
const CHURN_MS = 10;
const CHANGES_PER_SECOND = 400;
const RECONNECT_MS = 200;
export const AREAS = ['0.0.0.0', '0.0.0.1', '0.0.0.2'];

function prefixOf(route: number): string {
  return `10.${route >> 8}.${route & 255}.0/24`;
}

function routeOf(route: number, { localPref, metric }: Held = { localPref: 0, metric: 0 }): DecodedRoute {
  const local = { as: 65000, ospfAreaId: AREAS[route % AREAS.length], igpRouterId: `10.255.0.${route % 97}` };
  return {
    nlri: {
      kind: 'prefix',
      protocolId: Protocol.ospfV2,
      identifier: '0',
      local,
      ipVersion: 4,
      prefix: prefixOf(route),
    },
    path: { origin: 'igp', asPath: [], nextHop: '127.0.0.1', localPref },
    linkState: { prefixMetric: metric },
  };
}

/** Holds routes whether or not its session is up, and reconnects to any session instance. */
class ModelRouter {
  readonly held = new Map<number, Held>();
  readonly address: string;
  readonly #ports: number[];
  readonly #stopped = new AbortController();
  readonly #onSent: (route: number, held: Held | undefined) => void;
  #turn: number;
  /** While set, it does not connect. */
  offline = false;
  peer: SimulatedPeer | undefined;
  sessions = 0;

  constructor(index: number, ports: number[], history: History) {
    this.#onSent = (route, held): void => history.record(prefixOf(route), index, held);
    this.address = `127.0.0.${10 + index}`;
    this.#ports = ports;
    this.#turn = index;
  }

  get port(): number {
    return this.#ports[this.#turn % this.#ports.length] as number;
  }

  async run(): Promise<void> {
    const { signal } = this.#stopped;
    for (; !signal.aborted; this.#turn++) {
      try {
        await waitFor(() => !this.offline || signal.aborted, { timeoutMs: Infinity });
        const peer = await SimulatedPeer.connect({
          port: this.port,
          localAddress: this.address,
          holdTime: 9,
          signal,
        });
        this.sessions++;
        this.peer = peer;
        for (const [route, held] of this.held) this.#onSent(route, held);
        const table = peer.announce([...this.held].map(([route, held]) => routeOf(route, held)));
        await Promise.all([table, peer.endOfRib(), peer.closed]);
      } catch {
        // The instance is down, or has not heard of this neighbour yet.
      }
      this.peer = undefined;
      for (const route of this.held.keys()) this.#onSent(route, undefined);
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
    }
  }

  set(route: number, held: Held | undefined): void {
    if (held) this.held.set(route, held);
    else this.held.delete(route);
    if (this.peer) this.#onSent(route, held);
    const sent = held ? this.peer?.announce([routeOf(route, held)]) : this.peer?.withdraw([routeOf(route)]);
    sent?.catch(() => {});
  }

  stop(): void {
    this.#stopped.abort();
  }
}

/** Routers with overlapping routes, and what a correct collector makes of them. It shares no code with the RIB service. */
export class ModelNetwork {
  readonly routers: ModelRouter[];
  readonly history: History;
  readonly #random: Random;
  #churn: NodeJS.Timeout | undefined;
  changes = 0;

  constructor(routers: number, ports: number[], random: Random) {
    this.history = new History(routers);
    this.routers = Array.from({ length: routers }, (_, index) => new ModelRouter(index, ports, this.history));
    this.#random = random;
    for (let count = 0; count < 3 * ROUTES; count++) this.#change();
  }

  /** How many sessions have ever come up. */
  get sessions(): number {
    return this.routers.reduce((sum, { sessions }) => sum + sessions, 0);
  }

  connect(): void {
    for (const router of this.routers) void router.run();
  }

  startChurn(changesPerSecond = CHANGES_PER_SECOND): void {
    const intervalMs = Math.max(CHURN_MS, 1000 / changesPerSecond);
    this.#churn ??= setInterval(() => {
      for (let count = 0; count < (changesPerSecond * intervalMs) / 1000; count++) this.#change();
    }, intervalMs);
  }

  stopChurn(): void {
    clearInterval(this.#churn);
    this.#churn = undefined;
  }

  /** Resolves once the churn has made that many more changes. */
  async churned(count: number): Promise<void> {
    const goal = this.changes + count;
    await waitFor(() => this.changes >= goal, { intervalMs: CHURN_MS, timeoutMs: 600_000 });
  }

  /** Lets the churn go on for that long. A fault's length is the one thing that a test can only wait out. */
  async churnFor(ms: number): Promise<void> {
    const until = performance.now() + ms;
    await this.churned(1);
    await waitFor(() => performance.now() >= until, { timeoutMs: Infinity });
  }

  /** The highest LOCAL_PREF wins, and then the lowest BGP identifier, which is the first router's. */
  expected(area?: string): Table {
    const table: Table = {};
    for (let route = 0; route < ROUTES; route++) {
      const paths = this.routers.flatMap(({ held }) => held.get(route) ?? []);
      const best = paths.find(({ localPref }) => paths.every((other) => other.localPref <= localPref));
      if (best && (!area || area === AREAS[route % AREAS.length])) table[prefixOf(route)] = best.metric;
    }
    return table;
  }

  stop(): void {
    this.stopChurn();
    for (const router of this.routers) router.stop();
  }

  #change(): void {
    const random = this.#random;
    const held = { localPref: 100 + random(3), metric: ++this.changes };
    pick(random, this.routers).set(random(ROUTES), random(3) === 0 ? held : undefined);
  }
}
