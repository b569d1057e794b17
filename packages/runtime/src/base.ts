// The part of the runtime that loads neither pino nor prom-client, for commands that must start fast or stay small.
export { errorCode, errorMessage, hostAndPort, listenError, UserError } from './errors.ts';
export type { Flag, SettingsOf } from './flags.ts';
export { MAX_LAG_MS } from './lag.ts';
export { escapeName } from './names.ts';
export { readAhead } from './paging.ts';
export { Repeater, Wakeup } from './repeat.ts';
export { shutdownSignal, whenAborted } from './shutdown.ts';
export { readText, redactUrl, terminalText } from './text.ts';
export { Certificates, readTlsFiles } from './tls.ts';
