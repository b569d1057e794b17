export { repairAppendOnlyFile } from './append-only-file.ts';
export type { ServerName } from './apt.ts';
export { Child, type Launch } from './child.ts';
export { ensureServers, findExecutable } from './find.ts';
export { NATS_READY, prepareNats, prepareRedis, REDIS_READY, type ServerLaunch } from './launch.ts';
export { LOOPBACK, reservePort, tryListen } from './ports.ts';
export { type Probe, whenHung } from './watchdog.ts';
