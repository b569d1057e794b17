import type { Pce, Policies, Policy } from '@bgpls/api';
import { type DecodedRoute, type NodeDescriptors, Protocol } from '@bgpls/linkstate';
import type { SimulatedPeer } from '@bgpls/simulator';
import { freePort, type Stack, startStack, waitFor } from '@bgpls/testkit';

export const SPEAKER = 'lab';
export const FEED = '127.0.0.2';

/**
 * Four ways from r1 to r4. The IGP takes the direct link, which has admin group 1. By TE metric the way through r2 is
 * the best, then r3, then r5. By delay it is r3.
 */
const LINKS = {
  '1-4': { igp: 15, te: 500, delay: 9000 },
  '1-2': { igp: 10, te: 10, delay: 2000 },
  '2-4': { igp: 10, te: 10, delay: 2000 },
  '1-3': { igp: 10, te: 20, delay: 1000 },
  '3-4': { igp: 10, te: 20, delay: 1000 },
  '1-5': { igp: 20, te: 50, delay: 3000 },
  '4-5': { igp: 20, te: 50, delay: 3000 },
};
export type LinkName = keyof typeof LINKS;

const ORIGIN = { protocolId: Protocol.isisLevel2, identifier: '0' };
const PATH: DecodedRoute['path'] = { origin: 'igp', asPath: [], nextHop: FEED };

/** On loopback, so that a router can connect from its router ID. */
export function idOf(router: number): string {
  return `127.0.9.${router}`;
}

/** The labels from r1 to r4 through that router. */
export function through(router: number): number[] {
  return [16_000 + router, 16_004];
}

function descriptors(router: number): NodeDescriptors {
  return { as: 65_000, igpRouterId: `0000.0000.000${router}` };
}

function routerRoutes(router: number): DecodedRoute[] {
  const local = descriptors(router);
  const srCapabilities = { flags: 0x80, ranges: [{ label: 16_000, size: 8000 }] };
  const linkState = {
    nodeName: `r${router}`,
    localIpv4RouterIds: [idOf(router)],
    srCapabilities,
    srAlgorithms: [0],
  };
  return [
    { nlri: { kind: 'node', ...ORIGIN, local }, path: PATH, linkState },
    {
      nlri: { kind: 'prefix', ...ORIGIN, local, ipVersion: 4, prefix: `${idOf(router)}/32` },
      path: PATH,
      linkState: { prefixMetric: 0, prefixSids: [{ flags: 0x40, algorithm: 0, index: router }] },
    },
  ];
}

export function linkRoutes(name: LinkName, changes: Partial<(typeof LINKS)[LinkName]> = {}): DecodedRoute[] {
  const { igp, te, delay } = { ...LINKS[name], ...changes };
  const [a = 0, b = 0] = name.split('-').map(Number);
  const half = (near: number, far: number): DecodedRoute => ({
    nlri: {
      kind: 'link',
      ...ORIGIN,
      local: descriptors(near),
      remote: descriptors(far),
      ipv4InterfaceAddress: `10.${a}.${b}.${near}`,
      ipv4NeighborAddress: `10.${a}.${b}.${far}`,
    },
    path: PATH,
    linkState: {
      igpMetric: igp,
      teMetric: te,
      delay: { anomalous: false, value: delay },
      adminGroup: name === '1-4' ? 2 : 0,
      srlgs: [10 * a + b],
      unreservedBandwidth: Array(8).fill(name === '2-4' ? 1.25e8 : 1.25e9),
      adjacencySids: [{ flags: 0x30, weight: 0, label: 24_000 + 10 * near + far }],
    },
  });
  return [half(a, b), half(b, a)];
}

export function labRoutes(...without: LinkName[]): DecodedRoute[] {
  const links = (Object.keys(LINKS) as LinkName[]).filter((name) => !without.includes(name));
  return [...[1, 2, 3, 4, 5].flatMap(routerRoutes), ...links.flatMap((name) => linkRoutes(name))];
}

/** `bgpls up --pce`, fed with that network. */
export class PceLab {
  readonly stack: Stack;
  readonly pcepPort: number;
  peer: SimulatedPeer;

  constructor(stack: Stack, pcepPort: number, peer: SimulatedPeer) {
    this.stack = stack;
    this.pcepPort = pcepPort;
    this.peer = peer;
  }

  static async start(...args: string[]): Promise<PceLab> {
    const port = await freePort();
    const pce = ['--pce', '--pcep-port', `${port}`, '--pcep-bind', '127.0.0.1', '--pcc', '127.0.9.0/24'];
    const stack = await startStack({ args: [...pce, ...args] });
    await stack.addSpeaker(SPEAKER);
    await stack.addNeighbor(SPEAKER, FEED);
    const lab = new PceLab(stack, port, await stack.connectPeer(FEED));
    await lab.peer.announce(labRoutes());
    await lab.peer.endOfRib();
    return lab;
  }

  state(): Promise<Pce> {
    return this.stack.json<Pce>('/api/v1/pce');
  }

  /** Resolves once every instance holds for such a reason, or with none once all follow the topology. */
  async holding(reason?: RegExp): Promise<void> {
    await waitFor(async () => {
      const { instances } = await this.state();
      const agree = instances.every(({ holding }) => (reason ? reason.test(holding ?? '') : !holding));
      if (instances.length === 0 || !agree) throw new Error(JSON.stringify(instances));
      return true;
    });
  }

  async policy(name: string): Promise<Policy | undefined> {
    return (await this.stack.json<Policies>(`/api/v1/policies?name=${encodeURIComponent(name)}`)).policies[0];
  }

  async addPolicy(body: object): Promise<void> {
    await this.stack.json('/api/v1/policies', { method: 'POST', body });
  }

  async removePolicy(name: string): Promise<void> {
    await this.stack.json(`/api/v1/policies?name=${name}`, { method: 'DELETE' });
  }

  /** The supervisor starts it again. */
  signal(child: string, signal: NodeJS.Signals): void {
    process.kill(this.stack.pids()[child] as number, signal);
  }
}
