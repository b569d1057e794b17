import type { Flag } from '@bgpls/runtime/base';

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

export const logLevelFlag = {
  name: 'log-level',
  type: 'string',
  placeholder: 'level',
  choices: LOG_LEVELS,
  default: 'info',
  description: 'least level to log',
} as const satisfies Flag;

/** What every service process takes, whatever its job. */
export const processFlags = [
  logLevelFlag,
  {
    name: 'instance',
    type: 'string',
    placeholder: 'name',
    description: 'unique name of this process; host name and process ID by default',
  },
  {
    name: 'health-port',
    type: 'port',
    description: 'serve /healthz, /readyz and /metrics here, without login',
  },
  {
    name: 'health-bind',
    type: 'string',
    placeholder: 'address',
    default: '127.0.0.1',
    description: 'address for --health-port',
  },
  {
    name: 'include-metrics',
    type: 'list',
    placeholder: 'url',
    description: "other processes' /metrics, to serve along with this one's",
  },
] as const satisfies readonly Flag[];
