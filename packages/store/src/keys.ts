import { localNodeHash } from '@bgpls/linkstate';
import { escapeName } from '@bgpls/runtime';

export interface PeerId {
  speaker: string;
  address: string;
}

export const CONTROL_KEYS = {
  format: 'bgpls:{control}:format',
  config: 'bgpls:{control}:config',
  sessionLeases: 'bgpls:{control}:session-leases',
  sessionInstances: 'bgpls:{control}:session-instances',
  sessionReports: 'bgpls:{control}:session-reports',
  claims: 'bgpls:{control}:claims',
  epoch: 'bgpls:{control}:epoch',
  ribLeases: 'bgpls:{control}:rib-leases',
  problems: 'bgpls:{control}:problems',
  streamLock: 'bgpls:{control}:stream-lock',
  historyLock: 'bgpls:{control}:history-lock',
} as const;

/** Names a peer in maps and hash fields. An address holds no space. */
export function peerKey({ speaker, address }: PeerId): string {
  return `${address} ${speaker}`;
}

export function peerOfKey(key: string): PeerId {
  const space = key.indexOf(' ');
  return { address: key.slice(0, space), speaker: key.slice(space + 1) };
}

export function partitionOf(nlri: Buffer, partitions: number): number {
  return localNodeHash(nlri) % partitions;
}

/** The keys of one partition, which share a Redis Cluster hash tag. */
export class PartitionKeys {
  readonly #prefix: string;
  readonly lease: string;
  readonly meta: string;
  readonly peers: string;
  /** The set of this partition's `locRib` and `adjRibIn` keys. */
  readonly tables: string;

  constructor(partition: number) {
    this.#prefix = `bgpls:{p${partition}}`;
    this.lease = `${this.#prefix}:lease`;
    this.meta = `${this.#prefix}:meta`;
    this.peers = `${this.#prefix}:peers`;
    this.tables = `${this.#prefix}:tables`;
  }

  locRib(speaker: string): string {
    return `${this.#prefix}:loc:${escapeName(speaker)}`;
  }

  adjRibIn({ speaker, address }: PeerId): string {
    return `${this.#prefix}:adj:${escapeName(speaker)}:${escapeName(address)}`;
  }
}
