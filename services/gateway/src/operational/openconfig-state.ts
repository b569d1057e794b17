/** The `state` containers of each speaker, under the list keys that join them to the configuration. */
import { type DataObject, Identity, KeyedList } from '@bgpls/restconf';
import type { PathCounts } from '@bgpls/store';
import { afiSafis, LINK_STATE } from './families.ts';
import { neighborState } from './neighbor-state.ts';
import type { PeerFacts, SpeakerFacts } from './speaker-facts.ts';

const BGP = new Identity('openconfig-policy-types:BGP');

function totals(counts: readonly PathCounts[]): DataObject {
  return {
    'total-paths': counts.reduce((sum, { accepted }) => sum + accepted, 0),
    'total-prefixes': counts.reduce((sum, { installed }) => sum + installed, 0),
  };
}

async function global({ config, counts }: SpeakerFacts): Promise<DataObject> {
  const linkStateTotals = totals([await counts()]);
  return {
    state: {
      as: config.as,
      'router-id': config.routerId,
      ...linkStateTotals,
      'bgpls:ignored-settings': config.ignoredSettings,
    },
    'afi-safis': afiSafis(config.families, (name) => ({
      state: name === LINK_STATE.name ? linkStateTotals : totals([]),
    })),
  };
}

function peerGroup(name: string, peers: readonly PeerFacts[]): DataObject {
  const members = peers.filter(({ settings }) => settings?.peerGroup === name);
  return { 'peer-group-name': name, state: totals(members.map(({ counts }) => counts)) };
}

async function peerGroups(speaker: SpeakerFacts): Promise<DataObject | undefined> {
  const peers = await speaker.peers();
  const entries = speaker.config.peerGroups.map((name) => peerGroup(name, peers));
  return entries.length > 0 ? { 'peer-group': new KeyedList(['peer-group-name'], entries) } : undefined;
}

async function neighbors(speaker: SpeakerFacts): Promise<DataObject | undefined> {
  const entries = (await speaker.peers()).flatMap((peer) =>
    peer.settings ? [neighborState(peer, peer.settings)] : [],
  );
  return entries.length > 0 ? { neighbor: new KeyedList(['neighbor-address'], entries) } : undefined;
}

function protocol(speaker: SpeakerFacts): DataObject {
  return {
    identifier: BGP,
    name: speaker.config.name,
    'bgp-openconfig-extensions:bgp': {
      global: () => global(speaker),
      neighbors: () => neighbors(speaker),
      'peer-groups': () => peerGroups(speaker),
    },
  };
}

export function networkInstances(speakers: readonly SpeakerFacts[]): DataObject | undefined {
  if (speakers.length === 0) return undefined;
  const protocols = { protocol: new KeyedList(['identifier', 'name'], speakers.map(protocol)) };
  return { 'network-instance': new KeyedList(['name'], [{ name: 'global-bgp', protocols }]) };
}
