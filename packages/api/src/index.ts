export * from './analysis.ts';
export * from './changes.ts';
export { Failure, NodeRef } from './common.ts';
export * from './endpoints.ts';
export * from './peers.ts';
export * from './topology.ts';
