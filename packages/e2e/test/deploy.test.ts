import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { subscribe } from '@bgpls/client';
import { generateNetwork, type SimulatedPeer } from '@bgpls/simulator';
import {
  hasTool,
  REPOSITORY,
  type Stack,
  startNats,
  startStack,
  type TestServer,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { connect } from 'nats';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { SUBSCRIBER_PERMISSIONS } from '../../cli/src/up/private-servers.ts';

const deployed = (file) => join(REPOSITORY, 'deploy', file);
const USERS = readFileSync(deployed('nats/users.conf'), 'utf8');
const ROUTES = [...generateNetwork({ routers: 6 }).routes()];

function makeEnv(file = join(temporaryDirectory(), '.env')) {
  execFileSync(deployed('make-env.sh'), [file], { stdio: 'pipe' });
  return parseEnv(readFileSync(file, 'utf8'));
}

test('make-env.sh writes fresh passwords for all that Compose asks for, and overwrites nothing', () => {
  const file = join(temporaryDirectory(), '.env');
  const passwords = makeEnv(file);
  const required = readFileSync(join(REPOSITORY, 'docker-compose.yml'), 'utf8').match(/(?<=\$\{)\w+(?=:\?)/g);
  expect(new Set(Object.keys(passwords))).toEqual(new Set(required));
  expect(new Set([...Object.values(passwords), ...Object.values(makeEnv())]).size).toBe(8);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  writeFileSync(file, 'mine');
  expect(() => makeEnv(file)).toThrow('exists already');
  expect(readFileSync(file, 'utf8')).toBe('mine');
});

test('bgpls up gives its subscriber the permissions of users.conf', () => {
  const subjects = (name) => new RegExp(`${name}: \\[([^\\]]*)`).exec(USERS)[1].match(/[^\s",]+/g);
  expect({ publish: subjects('publish'), subscribe: subjects('subscribe') }).toEqual(SUBSCRIBER_PERMISSIONS);
});

test.runIf(hasTool('promtool'))('the alerts pass their own tests', () => {
  const report = execFileSync('promtool', ['test', 'rules', deployed('prometheus/alerts.test.yml')]);
  expect(String(report)).toContain('SUCCESS');
});

describe('a stack on a NATS server with the users of deploy/', () => {
  const passwords = makeEnv();
  let nats: TestServer;
  let stack: Stack;
  let peer: SimulatedPeer;

  beforeAll(async () => {
    const variables = Object.entries(passwords).filter(([name]) => name.startsWith('NATS'));
    nats = await startNats({
      config: [...variables.map(([name, value]) => `${name}: ${value}`), USERS].join('\n'),
    });
    stack = await startStack({
      args: ['--link-metrics'],
      env: { BGPLS_NATS: nats.url.replace('//', `//bgpls:${passwords.NATS_PASSWORD}@`) },
    });
    await stack.addSpeaker('main');
    await stack.addNeighbor('main', '127.0.0.2');
    peer = await stack.connectPeer('127.0.0.2');
    await peer.announce(ROUTES);
    await stack.waitForRoutes('main', ROUTES.length);
  });
  afterAll(async () => {
    await stack?.stop();
    await nats?.stop();
  });

  test('exports every metric that the alerts name', async () => {
    const names = new Set(readFileSync(deployed('prometheus/alerts.yml'), 'utf8').match(/bgpls_\w+/g));
    const metrics = await (await stack.request('/metrics')).text();
    expect(names.size).toBeGreaterThan(5);
    for (const name of names) expect(metrics).toContain(`# TYPE ${name.replace(/_bucket$/, '')} `);
  });

  test('lets the subscriber take a snapshot and follow changes', async () => {
    const url = nats.url.replace('//', `//subscriber:${passwords.NATS_SUBSCRIBER_PASSWORD}@`);
    const keys = new Set();
    let withdrawing: Promise<void> | undefined;
    for await (const event of subscribe({ url })) {
      if (event.type === 'route') keys.add(event.route.key);
      if (event.type === 'synced') withdrawing ??= peer.withdraw(ROUTES.slice(0, 1));
      if (event.type === 'withdraw' && keys.delete(event.route.key)) break;
    }
    await withdrawing;
    expect(keys.size).toBe(ROUTES.length - 1);
  });

  test.each([
    ['publish', 'bgpls.v1.rib.main.isis-level2.0.none.node.0'],
    ['publish', 'bgpls.v1.peer.0.main.peer'],
    ['publish', 'bgpls.v1.status'],
    ['publish', 'bgpls.v1.control.config'],
    ['publish', '$JS.API.STREAM.PURGE.BGPLS_RIB'],
    ['publish', '$JS.API.STREAM.DELETE.BGPLS_RIB'],
    ['publish', '$JS.API.CONSUMER.CREATE.BGPLS_PEER'],
    ['publish', '$JS.API.STREAM.NAMES'],
    ['publish', '$JS.API.INFO'],
    ['publish', '$JS.API.STREAM.MSG.GET.BGPLS_RIB'],
    ['publish', '$JS.ACK.BGPLS_RIB.reader.1.1.1.1.0'],
    ['subscribe', 'bgpls.v1.peer.>'],
    ['subscribe', 'bgpls.v1.snapshot'],
  ])('does not let the subscriber %s %s', async (action, subject) => {
    const client = await connect({
      servers: nats.url,
      user: 'subscriber',
      pass: passwords.NATS_SUBSCRIBER_PASSWORD,
    });
    onTestFinished(() => client.close());
    const refused = [];
    void (async () => {
      for await (const status of client.status()) refused.push(status.permissionContext?.subject);
    })();
    client[action](subject);
    await waitFor(() => refused.includes(subject));
  });
});
