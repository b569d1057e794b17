export { groupNumbers } from '@bgpls/linkstate/units';
export { checkGraph } from './checks/check.ts';
export type { CheckName, Finding } from './checks/finding.ts';
export { type GraphCounts, type GraphOptions, TeGraph } from './graph.ts';
export { NameError, resolveNode } from './identity/names.ts';
export { LiveGraph, type LiveGraphEvent, type RouteEvent } from './live-graph.ts';
export { labelOf } from './lsdb/srgb.ts';
export { bitsPerSecond } from './lsdb/te-attributes.ts';
export type * from './model.ts';
export { PrefixTable } from './prefix-table.ts';
export {
  type Coverage,
  type CoverageQuery,
  protectionOf,
  type RouterCoverage,
} from './protection/coverage.ts';
export type { Protected, Unprotected } from './protection/repair.ts';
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
export { WhatIfError } from './scenario/edits.ts';
export { type Branch, type Impact, impactOf, type Rerouting } from './scenario/impact.ts';
export { describeScenario, type Scenario } from './scenario/parts.ts';
export { underScenario } from './scenario/sandbox.ts';
export { type Carriage, carriageOf, marksOf } from './sr/carriage.ts';
export { Shortcut } from './sr/shortcut.ts';
export { computePaths, pathCosts } from './te/compute.ts';
export type { PolicyConstraints } from './te/policy-parameters.ts';
export * from './te/query.ts';
export { isInterfaceAddress, withoutAbsentExclusions } from './te/standing.ts';
export type { Demand } from './traffic/demands.ts';
export { type DemandPart, type LinkLoad, type Loads, linkLoads } from './traffic/load.ts';
export { type Failure, type Outcome, type WorstFailures, worstFailures } from './traffic/worst.ts';
