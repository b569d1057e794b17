export type { CheckName, Finding } from './checks/finding.ts';
export type * from './model.ts';
export * from './paths/query.ts';
