export { CONFIG_LOST, type ConfigWatch, type StoredConfig, watchConfig } from './config.ts';
export { StoreUnavailableError } from './connection.ts';
export {
  type Claim,
  type ClaimRequest,
  LEASE_MS,
  type SessionInstance,
  type SessionView,
  UNKNOWN_LAG_MS,
} from './instances.ts';
export { type PeerId, partitionOf, peerKey, peerOfKey } from './keys.ts';
export {
  type LocatedRecord,
  type Partition,
  type PartitionOverview,
  type ScanPosition,
  speakersOf,
} from './partition.ts';
export {
  type Commit,
  FencedError,
  type Outbox,
  type PartitionLease,
  type TableWrites,
} from './partition-lease.ts';
export * from './peer-status.ts';
export {
  type AdjacentPath,
  bestOf,
  type Candidate,
  PathFlag,
  type PeerState,
  type Progress,
  pathChecksum,
  pathKey,
  type Rank,
  type RouteRecord,
  splitPathKey,
} from './records.ts';
export { isInStep, type PathCounts, type RouteCounts, type StoredRoute } from './routes.ts';
export type { StoreSettings } from './settings.ts';
export { openStore, STORE_FULL, type Store } from './store.ts';
