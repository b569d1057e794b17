import { flags as altoFlags } from '@bgpls/alto/flags';
import { flags as gatewayFlags } from '@bgpls/gateway/flags';
import { flags as historyFlags } from '@bgpls/history/flags';
import { flags as pceFlags } from '@bgpls/pce/flags';
import { flags as ribFlags } from '@bgpls/rib/flags';
import { flags as sessionFlags } from '@bgpls/session/flags';
import type { Command } from 'commander';
import { addService } from '../service/command.ts';
import { busSettings, connectionFlags, connections, natsFlags } from '../settings/connections.ts';
import { registerHistoryAdmin } from './history.ts';

export function registerServices(program: Command): void {
  addService(
    program.command('session').description('run a session service: BGP peers to NATS'),
    [...sessionFlags, ...connectionFlags] as const,
    async (settings, context) =>
      (await import('@bgpls/session')).startSession({ ...settings, ...connections(settings) }, context),
  );
  addService(
    program.command('rib').description('run a RIB service: best paths to Redis, changes to NATS'),
    [...ribFlags, ...connectionFlags] as const,
    async (settings, context) =>
      (await import('@bgpls/rib')).startRib({ ...settings, ...connections(settings) }, context),
  );
  addService(
    program.command('gateway').description('run a gateway: RESTCONF, the API and the web page'),
    [...gatewayFlags, ...connectionFlags] as const,
    async (settings, context) =>
      (await import('@bgpls/gateway')).startGateway({ ...settings, ...connections(settings) }, context),
  );
  const history = program
    .command('history')
    .description('run a history service, or export or import the history');
  // As a command of its own, so that its flags are not taken from the others.
  addService(
    history.command('run', { isDefault: true }).description('record the past and send alerts; the default'),
    [...historyFlags, ...connectionFlags] as const,
    async (settings, context) =>
      (await import('@bgpls/history')).startHistory({ ...settings, ...connections(settings) }, context),
    'history',
  );
  registerHistoryAdmin(history, program);
  addService(
    program.command('pce').description('run a PCE: put paths on routers over PCEP, and keep them right'),
    [...pceFlags, ...connectionFlags] as const,
    async (settings, context) =>
      (await import('@bgpls/pce')).startPce({ ...settings, ...connections(settings) }, context),
  );
  addService(
    program.command('alto').description('run an ALTO server on the change stream'),
    [...altoFlags, ...natsFlags] as const,
    async (settings, context) =>
      (await import('@bgpls/alto')).startAlto({ ...settings, nats: busSettings(settings) }, context),
  );
}
