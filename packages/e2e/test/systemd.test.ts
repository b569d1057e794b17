import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasTool, REPOSITORY, runCli, temporaryDirectory } from '@bgpls/testkit';
import { expect, test } from 'vitest';

const UNIT = readFileSync(join(REPOSITORY, 'deploy/systemd/bgpls.service'), 'utf8');

/** systemd wants the program to exist, and only warns of a key that it does not know. */
function analyze(args, unit) {
  const file = join(temporaryDirectory(), 'bgpls.service');
  writeFileSync(file, unit.replace('ExecStart=bgpls', `ExecStart=${join(REPOSITORY, 'bin/bgpls.js')}`));
  const { status, stdout, stderr } = spawnSync('systemd-analyze', [...args, file], { encoding: 'utf8' });
  return { status, stdout, complaints: stderr.split('\n').filter((line) => line.includes('bgpls')) };
}

test.skipIf(!hasTool('systemd-analyze'))('systemd takes every line of the unit', () => {
  expect(analyze(['verify'], UNIT)).toMatchObject({ status: 0, complaints: [] });
  expect(analyze(['verify'], UNIT.replace('AmbientCap', 'Ambientcap')).complaints).toHaveLength(1);
});

test('the unit is packaged, may bind port 179 as a user of its own, and sets only variables that up reads', async () => {
  expect(JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8')).files).toContain(
    'deploy/systemd',
  );
  expect(UNIT.split('\n')).toEqual(
    expect.arrayContaining([
      'DynamicUser=yes',
      'AmbientCapabilities=CAP_NET_BIND_SERVICE',
      'CapabilityBoundingSet=CAP_NET_BIND_SERVICE',
      'Environment=BGPLS_BGP_PORT=179',
    ]),
  );
  const { stdout } = await runCli(['up', '--help']);
  for (const variable of UNIT.match(/BGPLS_\w+/g)) expect(stdout).toContain(`${variable})`);
});
