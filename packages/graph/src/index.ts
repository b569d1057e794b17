export { checkGraph } from './checks/check.ts';
export type { CheckName, Finding } from './checks/finding.ts';
export { type GraphCounts, TeGraph } from './graph.ts';
export { LiveGraph, type LiveGraphEvent, type RouteEvent } from './live-graph.ts';
export type * from './model.ts';
export { NameError, resolveNode } from './names.ts';
export { computePaths, pathCosts } from './paths/compute.ts';
export * from './paths/query.ts';
export { PrefixTable } from './prefix-table.ts';
