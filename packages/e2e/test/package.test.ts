import { execFile } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import {
  freePort,
  GatewayClient,
  isRunning,
  REPOSITORY,
  runsWith,
  type Stack,
  startStack,
  TestProcess,
  temporaryDirectory,
} from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';

// These tests install what is committed, with dependencies from the registry.
// The demo has 384 routes, and 4 fewer while its changing link is down.
const DEMO_ROUTES = 380;
const INSTALL_MS = 400_000;

const PATH = [
  dirname(process.execPath),
  ...process.env.PATH.split(delimiter).filter((part) => !part.includes('node_modules')),
];
const env = { ...process.env, PATH: PATH.join(delimiter), NODE_PATH: '' };

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`);
  }
}

async function freshClone() {
  const clone = temporaryDirectory();
  await run(clone, 'git', 'clone', '--quiet', REPOSITORY, '.');
  return clone;
}

async function packFreshClone() {
  const clone = await freshClone();
  const [{ filename }] = JSON.parse(await run(clone, 'npm', 'pack', '--json'));
  return join(clone, filename);
}

const CONSUMER = `
import { subscribe } from 'bgpls/client';
for await (const event of subscribe({ url: 'nats://127.0.0.1' })) {
  if (event.type === 'route') {
    const kind: string = event.route.decoded.nlri.kind;
    const wrong: number = event.route.decoded.nlri.kind;
    console.log(kind, wrong);
  }
}`;

describe.runIf(runsWith('BGPLS_TEST_PACKAGE')).each([
  ['the tarball of npm pack', packFreshClone],
  ['the git repository', () => `git+file://${REPOSITORY}`],
])('installed from %s', (_name, source) => {
  let project: string;
  let installed: string;
  let stack: Stack;

  beforeAll(async () => {
    project = temporaryDirectory();
    installed = join(project, 'node_modules/bgpls');
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', await source());
    const command = [join(project, 'node_modules/.bin/bgpls')];
    stack = await startStack({
      command,
      cwd: project,
      args: ['--demo'],
      env: { PATH: env.PATH, NODE_PATH: '' },
    });
  }, INSTALL_MS);
  afterAll(() => stack?.stop());

  test("runs the demo on the machine's own Node", async () => {
    expect(await stack.totalPrefixes('example-bgp-rib')).toBeGreaterThanOrEqual(DEMO_ROUTES);
    const version = (await run(project, 'node', '--version')).trim();
    expect(await (await stack.request('/metrics')).text()).toContain(
      `nodejs_version_info{version="${version}"`,
    );
  });

  test('serves the page and all that it names', async () => {
    const page = await (await stack.request('/')).text();
    const assets = [...page.matchAll(/(?:src|href)="([^"#]+)"/g)].map(
      ([, path]) => new URL(path, stack.url).pathname,
    );
    expect(assets).toContainEqual(expect.stringMatching(/\.js$/));
    for (const path of assets) expect((await stack.request(path)).status, path).toBe(200);
  });

  test("runs the example, which follows the demo's link changes", async () => {
    const example = join(project, 'follow-links.mjs');
    copyFileSync(join(installed, 'packages/client/examples/follow-links.mjs'), example);
    const follower = new TestProcess(
      { command: 'node', args: [example], env: { ...env, BGPLS_NATS: stack.subscriberUrl } },
      /^link "r\d+" -> "r\d+": (up, metric \d+|down)$/,
    );
    onTestFinished(() => follower.kill());
    await follower.restart();
    expect(follower.logs()).toMatch(/^synced: \d\d+ nodes, \d\d+ links$/m);
  });

  test('ships the .proto and YANG files, and no source', () => {
    expect(readdirSync(join(installed, 'packages/bus/proto/bgpls/v1'))).toContain('linkstate.proto');
    expect(readdirSync(join(installed, 'packages/odl/yang'))).toContainEqual(
      expect.stringMatching(/^bgpls.*\.yang$/),
    );
    expect(existsSync(join(installed, 'packages/cli'))).toBe(false);
  });

  test('has types that accept right use and refuse wrong use', async () => {
    mkdirSync(join(project, 'src'));
    writeFileSync(join(project, 'src/consumer.ts'), CONSUMER);
    const tsc = [
      join(REPOSITORY, 'node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
    ];
    const nodeTypes = ['--typeRoots', join(REPOSITORY, 'node_modules/@types'), '--types', 'node'];
    const report = await run(project, process.execPath, ...tsc, ...nodeTypes, 'src/consumer.ts').catch(
      String,
    );
    expect(report.match(/\S+: error TS\d+/g)).toEqual(['src/consumer.ts(6,11): error TS2322']);
  });
});

test.runIf(runsWith('BGPLS_TEST_PACKAGE'))(
  'npm run demo works in a fresh clone, and SIGTERM to npm stops the stack',
  async () => {
    const [httpPort, bgpPort] = [await freePort(), await freePort()];
    const args = ['run', 'demo', '--', '--http-port', `${httpPort}`, '--bgp-port', `${bgpPort}`];
    const npm = new TestProcess({ command: 'npm', args, cwd: await freshClone(), env }, /^bgpls is ready/);
    onTestFinished(() => npm.kill());
    await npm.restart();
    const gateway = new GatewayClient(`http://127.0.0.1:${httpPort}`);
    expect(await gateway.totalPrefixes('example-bgp-rib')).toBeGreaterThanOrEqual(DEMO_ROUTES);

    const pids = npm
      .logs()
      .match(/(?<= pid=)\d+/g)
      .map(Number);
    expect(pids.filter(isRunning)).toHaveLength(7);
    await npm.stop();
    expect(await npm.ended).toBe('exit code 0');
    expect(pids.filter(isRunning)).toEqual([]);
  },
  INSTALL_MS,
);
