export type * from './config/collector-config.ts';
export { type ErrorTag, RestconfError } from './errors.ts';
export { MODULES, splitName } from './modules.ts';
export * as leaves from './schema/leaves.ts';
export * from './schema/nodes.ts';
export * from './tree/data.ts';
