export type { Fault, FaultAction, FaultCode, Hex, PathAttributes, RawTlv } from '@bgpls/bgp';
export * from './flags.ts';
export type * from './model/index.ts';
export * from './protocol.ts';
export * from './router-id.ts';
