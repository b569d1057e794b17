export { groupNumbers } from '@bgpls/linkstate/units';
export { checkGraph } from './checks/check.ts';
export type { CheckName, Finding } from './checks/finding.ts';
export { type GraphCounts, type GraphOptions, TeGraph } from './graph.ts';
export { NameError, resolveNode } from './identity/names.ts';
export { LiveGraph, type LiveGraphEvent, type RouteEvent } from './live-graph.ts';
export { labelOf } from './lsdb/srgb.ts';
export type * from './model.ts';
export { PrefixTable } from './prefix-table.ts';
export type { RouteType } from './routing/route-types.ts';
export {
  type RoutingTable,
  routingTable,
  type TableNextHop,
  type TableQuery,
  type TableRoute,
} from './routing/table.ts';
export {
  type Trace,
  type TraceAction,
  type TraceQuery,
  type TraceStep,
  traceAddress,
} from './routing/trace.ts';
export { computePaths, pathCosts } from './te/compute.ts';
export * from './te/query.ts';
