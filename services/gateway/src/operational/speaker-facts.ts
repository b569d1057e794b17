import { prefixContains } from '@bgpls/bgp';
import type { CollectorConfig, PeerSettings, SpeakerConfig } from '@bgpls/config';
import type { Flavour } from '@bgpls/restconf';
import type { PathCounts, PeerStatus, RouteCounts, Store } from '@bgpls/store';
import { peerStatuses } from './peer-statuses.ts';

export interface Read {
  config: CollectorConfig;
  flavour: Flavour;
}

export interface PeerFacts {
  address: string;
  /** Absent once the neighbour is deleted, while its session or its routes are still going. */
  settings: PeerSettings | undefined;
  /** Absent while no session instance reports the neighbour. */
  status: PeerStatus | undefined;
  counts: PathCounts;
}

/** What one request knows of a speaker. Each fact is fetched once, so the parts of a response agree. */
export interface SpeakerFacts {
  config: SpeakerConfig;
  counts(): Promise<RouteCounts>;
  peers(): Promise<PeerFacts[]>;
}

const NO_PATHS: PathCounts = { received: 0, accepted: 0, installed: 0, upToDate: false };

function once<T>(fetch: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= fetch();
    return result;
  };
}

/** The settings of the longest prefix that holds the address. */
function dynamicSettings({ dynamicNeighbors }: SpeakerConfig, address: string): PeerSettings | undefined {
  const lengthOf = (prefix: string): number => Number(prefix.split('/')[1]);
  const matches = dynamicNeighbors.filter(({ prefix }) => prefixContains(prefix, address));
  return matches.sort((a, b) => lengthOf(b.prefix) - lengthOf(a.prefix))[0]?.template;
}

export function speakerFacts(store: Store, config: SpeakerConfig): SpeakerFacts {
  const counts = once(() => store.routes.counts(config.name));
  const peers = once(async () => {
    const [statuses, routeCounts] = await Promise.all([peerStatuses(store, config.name), counts()]);
    const configured = new Map(config.neighbors.map((neighbor) => [neighbor.address, neighbor]));
    const withRoutes = [...routeCounts.peers].flatMap(([address, { received }]) =>
      received > 0 ? [address] : [],
    );
    return [...new Set([...configured.keys(), ...statuses.keys(), ...withRoutes])].map((address) => ({
      address,
      settings: configured.get(address) ?? dynamicSettings(config, address),
      status: statuses.get(address),
      counts: routeCounts.peers.get(address) ?? NO_PATHS,
    }));
  });
  return { config, counts, peers };
}
