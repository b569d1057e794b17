/** Module `network-topology`: each configured topology follows its speaker's Loc-RIB. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CollectorConfig } from '@bgpls/config';
import { TopologyProvider } from '@bgpls/odl';
import { type DataObject, KeyedList } from '@bgpls/restconf';
import type { LiveTopologies, LiveTopology } from '../topologies/index.ts';
import { once } from './speaker-facts.ts';

const ROUTES_A_TURN = 2000;

/** A provider lives as long as the subscription that feeds it. */
const providers = new WeakMap<LiveTopology, Promise<TopologyProvider>>();

/** Listens first, and the iterator is live: a change between two turns is never missed or undone. */
async function follow(live: LiveTopology): Promise<TopologyProvider> {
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

function providerOf(live: LiveTopology): Promise<TopologyProvider> {
  const provider = providers.get(live) ?? follow(live);
  providers.set(live, provider);
  return provider;
}

function followedTopology(topologies: LiveTopologies, speaker: string): DataObject {
  const live = once(() => topologies.get(speaker));
  const provider = (): Promise<TopologyProvider> => live().then(providerOf);
  return {
    'topology-types': async () => (await provider()).types(),
    'bgpls:out-of-date': async () => (await live()).outOfDate,
    node: async () => (await provider()).nodes(),
    link: async () => (await provider()).links(),
  };
}

export function networkTopology(topologies: LiveTopologies, config: CollectorConfig): DataObject | undefined {
  const entries = config.topologies.map(({ id, speaker }) => ({
    'topology-id': id,
    'server-provided': true,
    // A topology may be configured before its speaker.
    ...(config.speakers.some(({ name }) => name === speaker)
      ? followedTopology(topologies, speaker)
      : { 'topology-types': new TopologyProvider().types() }),
  }));
  return entries.length > 0 ? { topology: new KeyedList(['topology-id'], entries) } : undefined;
}
