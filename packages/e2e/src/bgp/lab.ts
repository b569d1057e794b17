import { createLogger } from '@bgpls/runtime';
import { type ConnectOptions, type PeerListener, SimulatedPeer } from '@bgpls/simulator';
import { openStore, type PeerStatus, type Store, type StoredRoute } from '@bgpls/store';
import { type Stack, startStack, waitFor } from '@bgpls/testkit';

export const LAB_AS = 65_000;
export const LAB_ROUTER_ID = '10.255.0.100';

async function collect(pages: AsyncIterable<StoredRoute[]>): Promise<StoredRoute[]> {
  const routes: StoredRoute[] = [];
  for await (const page of pages) routes.push(...page);
  return routes;
}

/** One stack that tests of BGP share, each with a speaker and loopback addresses of its own. */
export class Lab {
  readonly stack: Stack;
  readonly store: Store;
  readonly #cleanUps: (() => unknown)[] = [];
  #speakers = 0;
  #addresses = 0;

  constructor(stack: Stack, store: Store) {
    this.stack = stack;
    this.store = store;
  }

  static async start(): Promise<Lab> {
    const stack = await startStack();
    return new Lab(
      stack,
      await openStore({ url: stack.redisUrl }, createLogger('test', { level: 'silent' })),
    );
  }

  newAddress(): string {
    return `127.0.1.${++this.#addresses}`;
  }

  async newSpeaker(): Promise<LabSpeaker> {
    const name = `speaker-${++this.#speakers}`;
    await this.stack.addSpeaker(name, { as: LAB_AS, routerId: LAB_ROUTER_ID });
    return new LabSpeaker(this, name);
  }

  /** A neighbour of a new speaker. */
  async newNeighbor(members?: object, address?: string): Promise<LabNeighbor> {
    return (await this.newSpeaker()).addNeighbor(members, address);
  }

  /** A router that waits to be dialled, and the members that make a neighbour dial it. */
  async newListener(host: string, transport: object = {}): Promise<[PeerListener, object]> {
    const listener = await SimulatedPeer.listen({ host });
    this.atStop(() => listener.close());
    return [listener, { transport: { config: { 'remote-port': listener.port, ...transport } } }];
  }

  /** The log lines that hold all these texts. */
  logLines(...texts: string[]): string[] {
    const lines = this.stack.logs().split('\n');
    return lines.filter((line) => texts.every((text) => line.includes(text)));
  }

  waitForLog(...texts: string[]): Promise<string> {
    return waitFor(() => this.logLines(...texts)[0], { what: `a log line with ${texts.join(' and ')}` });
  }

  atStop(cleanUp: () => unknown): void {
    this.#cleanUps.push(cleanUp);
  }

  async stop(): Promise<void> {
    this.store.close();
    await Promise.all([this.stack.stop(), ...this.#cleanUps.map((cleanUp) => cleanUp())]);
  }
}

export class LabSpeaker {
  readonly lab: Lab;
  readonly name: string;
  readonly path: string;

  constructor(lab: Lab, name: string) {
    this.lab = lab;
    this.name = name;
    this.path = lab.stack.bgpPath(name);
  }

  /** Resolves once the session service knows the neighbour, which is passive unless `members` say otherwise. */
  async addNeighbor(members: object = {}, address = this.lab.newAddress()): Promise<LabNeighbor> {
    await this.lab.stack.addNeighbor(this.name, address, members);
    const neighbor = new LabNeighbor(this, address);
    await neighbor.waitFor(() => true);
    return neighbor;
  }

  /** `members` are those of the peer group that they are put in. */
  async addDynamicNeighbors(prefix: string, members: object = {}): Promise<void> {
    const post = (path: string, body: object): Promise<unknown> =>
      this.lab.stack.json(`${this.path}/${path}`, { method: 'POST', body });
    const families = { 'afi-safi': [{ 'afi-safi-name': 'LINKSTATE' }] };
    await post('peer-groups', {
      'peer-group': [{ 'peer-group-name': 'edge', 'afi-safis': families, ...members }],
    });
    await post('global/bgpls:dynamic-neighbors', { 'dynamic-neighbor': [{ prefix, 'peer-group': 'edge' }] });
  }

  locRib(): Promise<StoredRoute[]> {
    return collect(this.lab.store.routes.locRib(this.name));
  }

  /** Waits until the Loc-RIB has just so many fresh and stale routes. */
  async waitForRoutes(fresh: number, stale = 0): Promise<void> {
    const check = async (): Promise<boolean> => {
      const routes = await this.locRib();
      const found = routes.filter((route) => route.stale).length;
      if (found === stale && routes.length === fresh + stale) return true;
      throw new Error(`found ${routes.length - found} and ${found}`);
    };
    await waitFor(check, { what: `${fresh} fresh and ${stale} stale routes`, intervalMs: 100 });
  }
}

export class LabNeighbor {
  readonly speaker: LabSpeaker;
  readonly address: string;
  readonly path: string;
  readonly #lab: Lab;

  constructor(speaker: LabSpeaker, address: string) {
    this.speaker = speaker;
    this.address = address;
    this.path = `${speaker.path}/neighbors/neighbor=${encodeURIComponent(address)}`;
    this.#lab = speaker.lab;
  }

  /** One try, with no retries. */
  connect(options: Partial<ConnectOptions> = {}): Promise<SimulatedPeer> {
    return SimulatedPeer.connect({ port: this.#lab.stack.bgpPort, localAddress: this.address, ...options });
  }

  /** Waits for a reported status that meets the condition, and gives it. */
  waitFor(condition: (status: PeerStatus) => unknown): Promise<PeerStatus> {
    const check = async (): Promise<PeerStatus> => {
      const statuses = await this.#lab.store.sessions.statuses();
      const status = statuses.find(({ address }) => address === this.address);
      if (status && condition(status)) return status;
      throw new Error(`the status is ${JSON.stringify(status)}`);
    };
    return waitFor(check, { what: String(condition), intervalMs: 100 });
  }

  waitForSession(): Promise<PeerStatus> {
    return this.waitFor(({ state }) => state === 'ESTABLISHED');
  }

  adjRibIn(): Promise<StoredRoute[]> {
    return collect(this.#lab.store.routes.adjRibIn({ speaker: this.speaker.name, address: this.address }));
  }

  /** Merges members into the neighbour's configuration. */
  async change(members: object): Promise<void> {
    const body = { neighbor: [{ 'neighbor-address': this.address, ...members }] };
    await this.#lab.stack.json(this.path, { method: 'PATCH', body });
  }

  async reset(): Promise<void> {
    await this.#call('reset-session', {});
  }

  async requestRefresh(): Promise<void> {
    await this.#call('route-refresh-request', {
      afi: 'bgp-linkstate:linkstate-address-family',
      safi: 'bgp-linkstate:linkstate-subsequent-address-family',
    });
  }

  #call(operation: string, input: object): Promise<unknown> {
    const reference = `/bgp-rib:bgp-rib/rib[id='${this.speaker.name}']/peer[peer-id='bgp://${this.address}']`;
    const body = { input: { 'peer-ref': reference, ...input } };
    return this.#lab.stack.json(`/rests/operations/bgp-peer-rpc:${operation}`, { method: 'POST', body });
  }
}
