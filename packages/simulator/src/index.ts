export { SessionEndedError, type SessionOptions } from './connection.ts';
export { announceNetwork, playChanges, runDemoFeed } from './feed.ts';
export { generateNetwork, type Network } from './network.ts';
export { type ConnectOptions, type PeerListener, SimulatedPeer } from './peer.ts';
export { mix, pick, type Random, seededRandom } from './random.ts';
export { referenceWorkload } from './reference-workload.ts';
