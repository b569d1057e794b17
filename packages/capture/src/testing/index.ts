export * from './files.ts';
export * from './layouts.ts';
export * from './tunnels.ts';
