export { SessionEndedError, type SessionOptions } from './connection.ts';
export { runDemoPccs } from './demo-pccs.ts';
export { announceNetwork, playChanges, runDemoFeed } from './feed.ts';
export { generateNetwork, type Network } from './network.ts';
export { routerId } from './numbering.ts';
export { SimulatedPcc } from './pcc.ts';
export { type ConnectOptions, type PeerListener, SimulatedPeer } from './peer.ts';
export { mix, pick, type Random, seededRandom } from './random.ts';
export { referenceWorkload } from './reference-workload.ts';
