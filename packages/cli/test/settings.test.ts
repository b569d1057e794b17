import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryDirectory } from '@bgpls/testkit';
import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { mergeExpositions } from '../src/service/metrics.ts';
import { addFlags, readSettings, toVariables } from '../src/settings/flags.ts';

const flags = [
  { name: 'some-port', type: 'port', default: 8181, description: '' },
  { name: 'seconds', type: 'number', max: 10, description: '' },
  { name: 'loud', type: 'switch', default: false, description: '' },
  { name: 'hosts', type: 'list', description: '' },
  { name: 'level', type: 'string', choices: ['info', 'warn'], description: '' },
  { name: 'key', type: 'secret', description: '' },
];

function read(args, variables = {}) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  const command = addFlags(
    new Command().exitOverride().configureOutput({ writeErr: () => undefined }),
    flags,
  );
  return readSettings(command.parse(args, { from: 'user' }), flags);
}

afterEach(() => vi.unstubAllEnvs());

test('an argument wins over a variable, and a variable over the default', () => {
  expect(read([])).toEqual({ somePort: 8181, loud: false });
  expect(read([], { BGPLS_SOME_PORT: ' 2\r' }).somePort).toBe(2);
  expect(read(['--some-port', '3']).somePort).toBe(3);
});

test('variables are read as people write them', () => {
  const variables = { BGPLS_SOME_PORT: '', BGPLS_LOUD: 'False', BGPLS_LEVEL: 'WARN', BGPLS_HOSTS: 'a , b,' };
  expect(read([], variables)).toEqual({ somePort: 8181, loud: false, level: 'warn', hosts: ['a', 'b'] });
});

test.each([
  [['--some-port', '65536'], {}, '--some-port must be a whole number from 1 to 65535, not "65536"'],
  [[], { BGPLS_SOME_PORT: '80x' }, 'BGPLS_SOME_PORT must be a whole number from 1 to 65535, not "80x"'],
  [['--seconds', '10.5'], {}, '--seconds must be a number from 0 to 10'],
  [[], { BGPLS_LOUD: 'maybe' }, 'BGPLS_LOUD must be true or false'],
  [['--level', 'loud'], {}, '--level must be info or warn'],
  [['--key', 'secret'], {}, "unknown option '--key'"],
  [['--key-file', '/no/such/file'], {}, 'cannot read --key-file'],
])('%j %j is refused by name', (args, variables, message) => {
  expect(() => read(args, variables)).toThrow(message);
});

test('a secret comes from a file, however that was saved', () => {
  const file = join(temporaryDirectory(), 'key');
  writeFileSync(file, Buffer.from('\uFEFFpass word\r\n', 'utf16le'));
  expect(read(['--key-file', file]).key).toBe('pass word');
});

test("a child reads its parent's settings from variables", () => {
  const settings = read(['--loud', '--hosts', 'a,b', '--hosts', 'c', '--seconds', '.5'], {
    BGPLS_KEY: ' k ',
  });
  expect(settings).toEqual({ somePort: 8181, loud: true, hosts: ['a', 'b', 'c'], seconds: 0.5, key: ' k ' });
  vi.unstubAllEnvs();
  expect(read([], toVariables(flags, settings))).toEqual(settings);
});

test('merged metrics have one heading each', () => {
  const heading = (name) => `# HELP ${name} text\n# TYPE ${name} gauge\n`;
  expect(
    mergeExpositions([
      `${heading('a')}a{s="1"} 1\n\n${heading('b')}b 2\n`,
      '',
      `${heading('a')}a{s="2"} 3\n`,
    ]),
  ).toBe(`${heading('a')}a{s="1"} 1\na{s="2"} 3\n${heading('b')}b 2\n`);
});
