import type { Flag } from '@bgpls/runtime/base';

export const DEFAULT_BGP_PORT = 1790;

/** For input without the OPENs that would say so. */
export const layoutFlags = [
  { name: 'add-path', type: 'switch', description: 'the UPDATEs have path IDs, whatever the input suggests' },
  {
    name: 'two-octet-as',
    type: 'switch',
    description: 'the UPDATEs have two-octet AS numbers, whatever the input suggests',
  },
] as const satisfies readonly Flag[];

export const sessionFlags = [
  {
    name: 'to',
    type: 'string',
    placeholder: 'host:port',
    default: `127.0.0.1:${DEFAULT_BGP_PORT}`,
    description: 'the collector',
  },
  {
    name: 'local-address',
    type: 'string',
    placeholder: 'address',
    description: 'the address to connect from',
  },
  {
    name: 'as',
    type: 'string',
    placeholder: 'number',
    description: "this peer's AS; by default that of a captured OPEN, else the collector's",
  },
  { name: 'router-id', type: 'string', placeholder: 'address', description: "this peer's BGP identifier" },
] as const satisfies readonly Flag[];

export const replayFlags = [
  ...sessionFlags,
  {
    name: 'sender',
    type: 'string',
    placeholder: 'address',
    description: 'the router in the capture to play; by default the one with most link-state UPDATEs',
  },
  ...layoutFlags,
] as const satisfies readonly Flag[];

export const simulateFlags = [
  {
    name: 'routers',
    type: 'integer',
    min: 2,
    max: 100_000,
    default: 36,
    description: 'the size of the network',
  },
  {
    name: 'seed',
    type: 'integer',
    max: 2 ** 32 - 1,
    default: 1,
    description: 'the same seed gives the same network',
  },
  {
    name: 'change-interval',
    type: 'number',
    placeholder: 'seconds',
    max: 86_400,
    default: 5,
    description: 'the time between link changes; 0 for none',
  },
  {
    name: 'reference',
    type: 'switch',
    description: "play the benchmarks' workload instead: IS-IS only, 10 routes a router, no changes",
  },
  ...sessionFlags,
] as const satisfies readonly Flag[];
