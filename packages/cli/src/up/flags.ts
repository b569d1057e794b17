import { flags as gatewayFlags } from '@bgpls/gateway/flags';
import { flags as historyFlags } from '@bgpls/history/flags';
import { flags as pceFlags } from '@bgpls/pce/flags';
import { flags as ribFlags } from '@bgpls/rib/flags';
import type { Flag, SettingsOf } from '@bgpls/runtime/base';
import { flags as sessionFlags } from '@bgpls/session/flags';
import { connectionFlags } from '../settings/connections.ts';
import { logLevelFlag } from '../settings/process.ts';

export const SERVICE_FLAGS = {
  session: sessionFlags,
  rib: ribFlags,
  gateway: gatewayFlags,
  history: historyFlags,
  pce: pceFlags,
};

/** What `up` hands to every one of its children. */
export const sharedFlags = [...connectionFlags, logLevelFlag] as const;

export const stackFlags = [
  { name: 'demo', type: 'switch', default: false, description: 'add a simulated network, on loopback' },
  { name: 'without-history', type: 'switch', description: 'record no history, and send no alerts' },
  { name: 'pce', type: 'switch', default: false, description: 'add a PCE, for the routers within --pcc' },
  {
    name: 'data-dir',
    type: 'string',
    placeholder: 'folder',
    description:
      'where the private servers keep their data; ~/.local/share/bgpls, or a temporary one for --demo',
  },
  {
    name: 'config',
    type: 'string',
    placeholder: 'file',
    description: "replace the stored configuration with this file's at the start",
  },
  {
    name: 'log-format',
    type: 'string',
    placeholder: 'format',
    choices: ['text', 'json'],
    default: 'text',
    description: 'form of the log',
  },
] as const satisfies readonly Flag[];

export const upFlags = [
  ...stackFlags,
  ...gatewayFlags,
  ...sessionFlags,
  ...ribFlags,
  ...historyFlags,
  ...pceFlags,
  ...sharedFlags,
] as const;

export type UpSettings = SettingsOf<typeof upFlags>;
