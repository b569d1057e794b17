import { type DecodedRoute, Protocol } from '@bgpls/linkstate';
import { pick, type Random, SimulatedPeer } from '@bgpls/simulator';
import { waitFor } from '@bgpls/testkit';

const ROUTES = 600;
const CHURN_MS = 10;
const RECONNECT_MS = 200;
export const AREAS = ['0.0.0.0', '0.0.0.1', '0.0.0.2'];

/** Prefix to metric. Every announcement has a metric of its own, so a metric names the path that won. */
export type Table = Record<string, number>;

interface Held {
  localPref: number;
  metric: number;
}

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
  #turn: number;
  peer: SimulatedPeer | undefined;
  sessions = 0;

  constructor(index: number, ports: number[]) {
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
        const peer = await SimulatedPeer.connect({
          port: this.port,
          localAddress: this.address,
          holdTime: 9,
          signal,
        });
        this.sessions++;
        this.peer = peer;
        const table = peer.announce([...this.held].map(([route, held]) => routeOf(route, held)));
        await Promise.all([table, peer.endOfRib(), peer.closed]);
      } catch {
        // The instance is down, or has not heard of this neighbour yet.
      }
      this.peer = undefined;
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
    }
  }

  set(route: number, held: Held | undefined): void {
    if (held) this.held.set(route, held);
    else this.held.delete(route);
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
  readonly #random: Random;
  #churn: NodeJS.Timeout | undefined;
  changes = 0;

  constructor(routers: number, ports: number[], random: Random) {
    this.routers = Array.from({ length: routers }, (_, index) => new ModelRouter(index, ports));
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

  startChurn(changesPerSecond = 400): void {
    this.#churn ??= setInterval(() => {
      for (let count = 0; count < (changesPerSecond * CHURN_MS) / 1000; count++) this.#change();
    }, CHURN_MS);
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
