export type * from './common.ts';
export type * from './link.ts';
export type * from './nlri.ts';
export type * from './node.ts';
export type * from './prefix.ts';
export type * from './route.ts';
export type * from './sr-policy.ts';
