export * from './analysis.ts';
export * from './changes.ts';
export { type Endpoint, Failure, NodeRef } from './common.ts';
export * from './endpoints.ts';
export * from './peers.ts';
export * from './speakers.ts';
export * from './status.ts';
export * from './topology.ts';
