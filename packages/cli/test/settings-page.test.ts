import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { flags as alto } from '@bgpls/alto/flags';
import { REPOSITORY } from '@bgpls/testkit';
import { expect, test } from 'vitest';
import { natsFlags, redisFlags } from '../src/settings/connections.ts';
import { variableName } from '../src/settings/flags.ts';
import { processFlags } from '../src/settings/process.ts';
import { SERVICE_FLAGS, stackFlags } from '../src/up/flags.ts';

const PAGE = join(REPOSITORY, 'docs/settings.md');
const MARK = '<!-- The tables below come from the flags: npm test -- settings-page --update -->\n';

function row({ name, type, placeholder, choices, description, default: value = '' }) {
  const argument = type === 'switch' ? '' : ` ${(placeholder ?? type).toUpperCase()}`;
  const flag =
    type === 'secret' ? `\`${variableName(name)}\`, \`--${name}-file FILE\`` : `\`--${name}${argument}\``;
  return `| ${flag} | ${value || ''} | ${description}${choices ? `: ${choices.join(', ')}` : ''} |`;
}

test('docs/settings.md lists the flags as they are', async () => {
  const groups = {
    '`up`': stackFlags,
    '`session`, and `up`': SERVICE_FLAGS.session,
    '`rib`, and `up`': SERVICE_FLAGS.rib,
    '`gateway`, and `up`': SERVICE_FLAGS.gateway,
    '`history`, and `up`': SERVICE_FLAGS.history,
    '`pce`, and `up --pce`': SERVICE_FLAGS.pce,
    '`alto`': alto,
    'Reaching NATS and Redis': [...natsFlags, ...redisFlags],
    'Every service': processFlags,
  };
  const tables = Object.entries(groups).map(
    ([title, flags]) =>
      `\n## ${title}\n\n| Flag | Default | Meaning |\n|---|---|---|\n${flags.map(row).join('\n')}\n`,
  );
  const [introduction] = readFileSync(PAGE, 'utf8').split(MARK);
  await expect(introduction + MARK + tables.join('')).toMatchFileSnapshot(PAGE);
});
