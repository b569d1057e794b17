import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { ConfigDocument } from '@bgpls/config';
import { errorCode, errorMessage, type Flag, UserError } from '@bgpls/runtime/base';
import type { Command } from 'commander';
import { GatewayClient, gatewayClientFlags } from '../gateway/client.ts';
import { addFlags, readSettings } from '../settings/flags.ts';

const DATASTORE = '/rests/data?content=config';

const READ_FAILURES = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'this is a folder'],
  ['EACCES', 'you may not read this file'],
]);

const importFlags = [
  ...gatewayClientFlags,
  {
    name: 'merge',
    type: 'switch',
    default: false,
    description: 'add to the configuration instead of replacing it',
  },
  {
    name: 'dry-run',
    type: 'switch',
    description: 'check the file and list what would change, but change nothing',
  },
] as const satisfies readonly Flag[];

async function exportConfig(command: Command): Promise<void> {
  const client = new GatewayClient(readSettings(command, gatewayClientFlags));
  const text = `${JSON.stringify(await client.json(DATASTORE), null, 2)}\n`;
  process.stdout.write(text);
  if (text.includes('"bgpls:has-password":')) {
    process.stderr.write(
      'bgpls: TCP MD5 keys are not exported. Importing this file keeps the stored ones; for another store, ' +
        `add "auth-password": "\${VARIABLE}" beside each has-password.\n`,
    );
  }
}

async function readDocument(file: string): Promise<ConfigDocument> {
  const { readConfigFile } = await import('@bgpls/config');
  try {
    return readConfigFile(await (file === '-' ? buffer(process.stdin) : readFile(file)), process.env);
  } catch (error) {
    const reason = READ_FAILURES.get(errorCode(error) ?? '') ?? errorMessage(error);
    throw new UserError(`${file === '-' ? 'standard input' : file}: ${reason}`);
  }
}

async function importConfig(file: string, command: Command): Promise<void> {
  const settings = readSettings(command, importFlags);
  const document = await readDocument(file);
  const client = new GatewayClient(settings);
  if (settings.dryRun) {
    const { showImport } = await import('../config/dry-run.ts');
    return showImport(JSON.stringify(await client.json(DATASTORE)), document, settings.merge);
  }
  const body = { 'ietf-restconf:data': document };
  await client.text(DATASTORE, { method: settings.merge ? 'PATCH' : 'PUT', body });
  process.stdout.write(`The configuration was ${settings.merge ? 'merged' : 'replaced'}.\n`);
}

export function registerConfig(program: Command): void {
  const config = program.command('config').description('export or import the whole configuration');
  addFlags(config.command('export'), gatewayClientFlags)
    .description('print the configuration as JSON, without passwords')
    .action((_options, command) => exportConfig(command));
  addFlags(config.command('import'), importFlags)
    .description('replace the configuration, all or nothing')
    .argument('<file>', 'JSON or XML, or - for standard input')
    .action((file, _options, command) => importConfig(file, command));
}
