import { flags as altoFlags } from '@bgpls/alto/flags';
import { flags as gatewayFlags } from '@bgpls/gateway/flags';
import { flags as pceFlags } from '@bgpls/pce/flags';
import { flags as ribFlags } from '@bgpls/rib/flags';
import { flags as sessionFlags } from '@bgpls/session/flags';
import type { Command } from 'commander';
import { addService } from '../service/command.ts';
import { busSettings, connectionFlags, connections, natsFlags } from '../settings/connections.ts';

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
