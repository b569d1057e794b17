export * from './faults.ts';
export type * from './model.ts';
