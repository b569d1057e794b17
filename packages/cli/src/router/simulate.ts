import { formatCount } from '@bgpls/api/format';
import type { SettingsOf } from '@bgpls/runtime/base';
import {
  announceNetwork,
  generateNetwork,
  type Network,
  playChanges,
  referenceWorkload,
} from '@bgpls/simulator';
import type { simulateFlags } from './flags.ts';
import { actAsRouter, readTarget, say } from './session.ts';

export async function simulate(settings: SettingsOf<typeof simulateFlags>): Promise<void> {
  const { routers, seed, changeInterval, reference } = settings;
  const target = readTarget(settings);
  const network: Network = reference
    ? { routes: () => referenceWorkload({ routers, seed }), nextChange: () => undefined }
    : generateNetwork({ routers, seed });
  await actAsRouter(target, async (peer) => {
    const routes = formatCount(await announceNetwork(peer, network), 'route');
    say(`Sent ${routes} of ${formatCount(routers, 'router')}. They stay until you press Ctrl-C.`);
    await playChanges(peer, network, changeInterval, (change) =>
      say(`${new Date().toISOString()} ${change}`),
    );
  });
}
