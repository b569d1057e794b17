export { findExecutable, reservePort as freePort } from '@bgpls/servers';
export { cliProcess, runCli, startService } from './cli.ts';
export { type CorpusCase, corpusCases, corpusMessages, hasCorpus, hasShared, sharedPath } from './corpus.ts';
export { GatewayClient } from './gateway.ts';
export { hasTool, isRunning, REPOSITORY, removeDirectory, runsWith, temporaryDirectory } from './machine.ts';
export { TestProcess } from './process.ts';
export { startNats, startRedis, type TestServer } from './servers.ts';
export { type Stack, startStack } from './stack.ts';
export { collect, deferred, eventually, waitFor } from './wait.ts';
