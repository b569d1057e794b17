/** The entries of OpenDaylight's topology, as the model's thread gives them. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { TopologyProvider } from '@bgpls/odl';
import type { ListSource } from '@bgpls/restconf';
import { type Packed, pack } from '../model/restconf.ts';
import type { Topology } from '../model/topology.ts';

const ROUTES_A_TURN = 1000;

export type EntryKind = 'node' | 'link';

/** A provider lives as long as the subscription that feeds it. */
const providers = new WeakMap<Topology, Promise<TopologyProvider>>();

/** Listens first, and the iterator is live: a change between two turns is never missed or undone. */
async function follow({ live }: Topology): Promise<TopologyProvider> {
  const provider = new TopologyProvider();
  live.listen((event) => {
    if (event.type !== 'route') return;
    if (event.route) provider.set(event.route);
    else provider.delete(event.key);
  });
  let loaded = 0;
  for (const route of live.graph.routes()) {
    provider.set(route);
    if (++loaded % ROUTES_A_TURN === 0) await nextTurn();
  }
  return provider;
}

function providerOf(topology: Topology): Promise<TopologyProvider> {
  const provider = providers.get(topology) ?? follow(topology);
  providers.set(topology, provider);
  return provider;
}

async function listOf(topology: Topology, kind: EntryKind): Promise<ListSource> {
  const provider = await providerOf(topology);
  return (kind === 'node' ? provider.nodes() : provider.links()).source;
}

export async function odlTypes(topology: Topology): Promise<Packed> {
  return pack((await providerOf(topology)).types());
}

export async function* odlPages(topology: Topology, kind: EntryKind): AsyncGenerator<Packed> {
  for await (const page of (await listOf(topology, kind)).pages()) yield pack(page);
}

export async function odlEntry(
  topology: Topology,
  { kind, key }: { kind: EntryKind; key: readonly string[] },
): Promise<Packed | undefined> {
  const entry = await (await listOf(topology, kind)).find(key);
  return entry && pack(entry);
}
