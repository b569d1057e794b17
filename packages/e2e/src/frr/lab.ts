// collector 198.51.100.10 --- 198.51.100.1 r1 eth1 --- eth1 r2
import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { REPOSITORY } from '@bgpls/testkit';
import { FrrRouter, ip } from './router.ts';

export type Igp = 'IS-IS' | 'OSPF';

export const ROUTER_ADDRESS = '198.51.100.1';
export const COLLECTOR_ADDRESS = '198.51.100.10';

export interface FrrLab {
  r1: FrrRouter;
  r2: FrrRouter;
  stop(): Promise<void>;
}

/** The block of the manual's FRRouting section that has this line. */
function snippet(line: string): string {
  const manual = readFileSync(join(REPOSITORY, 'docs/routers.md'), 'utf8');
  const section = manual.split(/^## /m).find((text) => text.startsWith('FRRouting')) ?? '';
  const block = section.split('```').find((text, index) => index % 2 === 1 && text.includes(`\n${line}`));
  if (!block) throw new Error(`docs/routers.md has no FRRouting block with "${line}"`);
  return block;
}

/** A working IGP with nothing for BGP-LS, which is where the manual starts. */
function plainIgp(igp: Igp, number: number): string {
  if (igp === 'OSPF') {
    return `router ospf
 ospf router-id 10.0.0.${number}
interface lo
 ip ospf area 0
interface eth1
 ip ospf area 0
 ip ospf network point-to-point
 ip ospf hello-interval 1
 ip ospf cost ${10 * number}
`;
  }
  return `router isis CORE
 lsp-gen-interval 1
 is-type level-2-only
 net 49.0001.0000.0000.000${number}.00
interface lo
 ip router isis CORE
 isis passive
interface eth1
 ip router isis CORE
 isis network point-to-point
 isis hello-interval 1
 isis metric ${10 * number}
`;
}

async function wire(r1: FrrRouter, r2: FrrRouter): Promise<void> {
  const routers = [r1, r2];
  for (const { namespace } of routers) await ip(`netns add ${namespace}`);
  await ip(`link add eth1 netns ${r1.namespace} type veth peer name eth1 netns ${r2.namespace}`);
  for (const [index, { namespace }] of routers.entries()) {
    await ip(`-n ${namespace} address add 10.0.0.${index + 1}/32 dev lo`);
    await ip(`-n ${namespace} address add 10.1.2.${index + 1}/24 dev eth1`);
    for (const device of ['lo', 'eth1']) await ip(`-n ${namespace} link set ${device} up`);
  }
  await ip(`link add bgpls-frr type veth peer name eth0 netns ${r1.namespace}`);
  await ip(`address add ${COLLECTOR_ADDRESS}/24 dev bgpls-frr`);
  await ip('link set bgpls-frr up');
  await ip(`-n ${r1.namespace} address add ${ROUTER_ADDRESS}/24 dev eth0`);
  await ip(`-n ${r1.namespace} link set eth0 up`);
}

/**
 * Two FRR routers, of which r1 exports to the collector as docs/routers.md says. It needs root, and gives the present
 * network namespace the collector's address. `collectorPort` replaces the manual's 1790.
 */
export async function startFrrLab(igp: Igp, collectorPort = 1790): Promise<FrrLab> {
  if (
    Object.values(networkInterfaces()).some((own) =>
      own?.some(({ address }) => address.startsWith('198.51.100.')),
    )
  )
    throw new Error('198.51.100.0/24 is in use here: start the lab under `unshare --net`');
  const [r1, r2] = [new FrrRouter('r1'), new FrrRouter('r2')];
  const stop = async (): Promise<void> => {
    await ip('link delete bgpls-frr').catch(() => undefined);
    await Promise.all([r1.stop(), r2.stop()]);
  };
  const [daemon, opening] = igp === 'OSPF' ? ['ospfd', 'router ospf'] : ['isisd', 'router isis'];
  try {
    await wire(r1, r2);
    await Promise.all([r1.start([daemon, 'bgpd']), r2.start([daemon])]);
    for (const [index, router] of [r1, r2].entries()) {
      await router.configure(plainIgp(igp, index + 1));
      await router.configure(
        snippet(opening).replace('router-address 10.0.0.1', `router-address 10.0.0.${index + 1}`),
      );
    }
    await r1.configure(snippet('router bgp').replace('port 1790', `port ${collectorPort}`));
    return { r1, r2, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
