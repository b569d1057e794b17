import { redactUrl, terminalText, UserError } from '@bgpls/runtime/base';
import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { registerCommands } from './commands/index.ts';
import { tolerateClosedPipes } from './output.ts';

// Other users can read a process's arguments. Setting the title overwrites them.
const visibleArguments = process.argv.slice(2).map((text) => text.replace(/\w+:\/\/.*/s, redactUrl));
if (visibleArguments.some((text) => text.includes('***')))
  process.title = ['bgpls', ...visibleArguments].join(' ');

tolerateClosedPipes();

const program = new Command('bgpls')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('(add --help for the usage)');
registerCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  process.stderr.write(`bgpls: ${terminalText(error.message)}\n`, () => process.exit(1));
}
