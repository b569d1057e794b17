import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type SessionOptions, SimulatedPeer } from '@bgpls/simulator';
import { freePort, TestProcess, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { LAB_AS, type Lab, type LabNeighbor } from './lab.ts';

export interface ReflectorOptions {
  /** Who opens the connection between the collector and the reflector. */
  dialler: 'bgpls' | 'gobgpd';
  /** More members of the collector's neighbour, in OpenConfig. */
  ours?: object;
  /** More members of the reflector's neighbour for the collector, in GoBGP's configuration. */
  theirs?: { config?: object; timers?: object; 'ttl-security'?: object };
  gracefulRestart?: boolean;
}

export interface Reflector {
  neighbor: LabNeighbor;
  process: TestProcess;
  /** Connects a router whose routes the reflector passes on. */
  connectRouter(options?: SessionOptions): Promise<SimulatedPeer>;
}

export const REFLECTOR_ID = '10.255.0.50';
const COLLECTOR = '127.0.0.1';

function client(
  address: string,
  transport: object,
  { theirs, gracefulRestart = false }: Partial<ReflectorOptions>,
): object {
  const restart = { config: { enabled: gracefulRestart } };
  return {
    ...theirs,
    config: { 'neighbor-address': address, 'peer-as': LAB_AS, ...theirs?.config },
    transport: { config: transport },
    'route-reflector': {
      config: { 'route-reflector-client': true, 'route-reflector-cluster-id': REFLECTOR_ID },
    },
    'graceful-restart': { config: { enabled: gracefulRestart, 'restart-time': 120 } },
    'afi-safis': [{ config: { 'afi-safi-name': 'ls' }, 'mp-graceful-restart': restart }],
  };
}

/** Runs gobgpd as a route reflector between a simulated router and a new speaker. It uses loopback alone. */
export async function startReflector(lab: Lab, options: ReflectorOptions): Promise<Reflector> {
  const [address, routerAddress] = [lab.newAddress(), lab.newAddress()];
  const [port, apiPort] = [await freePort(), await freePort()];
  const weDial = options.dialler === 'bgpls';
  const toCollector = { 'passive-mode': weDial, 'local-address': address, 'remote-port': lab.stack.bgpPort };
  const configuration = {
    global: { config: { as: LAB_AS, 'router-id': REFLECTOR_ID, port, 'local-address-list': [address] } },
    neighbors: [
      client(COLLECTOR, toCollector, options),
      client(routerAddress, { 'passive-mode': true }, { gracefulRestart: options.gracefulRestart }),
    ],
  };
  const file = join(temporaryDirectory(), 'gobgpd.json');
  writeFileSync(file, JSON.stringify(configuration));
  const args = ['-t', 'json', '-f', file, '--api-hosts', `127.0.0.1:${apiPort}`, '--pprof-disable'];
  if (options.gracefulRestart) args.push('--graceful-restart');
  const process = new TestProcess({ command: 'gobgpd', args }, /Add a peer configuration/);
  lab.atStop(() => process.kill());
  await process.restart();

  const members = {
    transport: { config: { 'passive-mode': !weDial, 'remote-port': port, 'local-address': COLLECTOR } },
    timers: { config: { 'connect-retry': 1 } },
    'graceful-restart': { config: { enabled: options.gracefulRestart ?? false } },
    ...options.ours,
  };
  return {
    process,
    neighbor: await lab.newNeighbor(members, address),
    connectRouter: (session) =>
      waitFor(
        () =>
          SimulatedPeer.connect({ host: address, port, localAddress: routerAddress, as: LAB_AS, ...session }),
        {
          intervalMs: 200,
        },
      ),
  };
}
