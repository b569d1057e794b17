export { CLOSED_BY_OTHER_END, SessionEndedError, type SessionOptions } from './connection.ts';
export { playChanges, runDemoFeed } from './feed.ts';
export { generateNetwork, type Network } from './network.ts';
export { type ConnectOptions, type PeerListener, SimulatedPeer } from './peer.ts';
export { referenceWorkload } from './reference-workload.ts';
