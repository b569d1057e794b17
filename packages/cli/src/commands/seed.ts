import { flags as pceFlags } from '@bgpls/pce/flags';
import type { Flag } from '@bgpls/runtime/base';
import type { Command } from 'commander';
import { addService } from '../service/command.ts';
import { busSettings, connectionFlags, redisFlags, storeSettings } from '../settings/connections.ts';

const demoFlags = [
  { name: 'bgp-host', type: 'string', default: '127.0.0.1', description: 'host of a session service' },
  { name: 'bgp-port', type: 'port', default: 1790, description: 'its BGP port' },
  {
    name: 'pce-host',
    type: 'string',
    description: 'host of a PCE, to which the routers then delegate paths',
  },
  ...pceFlags,
  ...connectionFlags,
] as const satisfies readonly Flag[];

const configFlags = [
  { name: 'config', type: 'string', default: 'bgpls.json', description: 'the configuration file' },
  ...redisFlags,
] as const satisfies readonly Flag[];

/** What `up --demo` and `up --config` run as children, so that the supervisor itself loads none of it. */
export function registerSeed(program: Command): void {
  addService(program.command('demo', { hidden: true }), demoFlags, async (settings, context) => {
    const { startDemo } = await import('../seed/demo.ts');
    const { pceHost: host, pcepPort: port, pcepPassword: password } = settings;
    const pce = host === undefined ? undefined : { host, port, password };
    return startDemo(
      {
        host: settings.bgpHost,
        port: settings.bgpPort,
        redis: storeSettings(settings),
        nats: settings.nats ? busSettings(settings) : undefined,
        pce,
      },
      context,
    );
  });
  addService(program.command('load-config', { hidden: true }), configFlags, async (settings, { log }) => {
    const { loadConfigFile } = await import('../seed/configure.ts');
    await loadConfigFile(settings.config, storeSettings(settings), log);
    return { stop: () => Promise.resolve() };
  });
}
