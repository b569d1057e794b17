import type { Status } from '@bgpls/api';
import type { GatewayContext } from '../context.ts';
import { collectorHealth } from '../health.ts';
import { peersOf } from './peers/peers.ts';

export async function readStatus(context: GatewayContext, { name, role }: Status['user']): Promise<Status> {
  const { store, configuration } = context;
  const [config, { instances }, health] = await Promise.all([
    configuration.resolved(),
    store.sessions.view(),
    collectorHealth(context),
  ]);
  const speakers = config.speakers.map(async (speaker) => {
    const [peers, counts] = await Promise.all([peersOf(context, speaker), store.routes.counts(speaker.name)]);
    return {
      name: speaker.name,
      as: speaker.as,
      routerId: speaker.routerId,
      routes: counts.installed,
      peers: peers.length,
      establishedPeers: peers.filter(({ state }) => state === 'established').length,
    };
  });
  return {
    user: { name, role },
    sessionInstances: instances.map((instance) => instance.name),
    health,
    speakers: await Promise.all(speakers),
  };
}
