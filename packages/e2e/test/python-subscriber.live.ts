// Run by `npm run test:python`. It needs protoc, and a Python (BGPLS_TEST_PYTHON) that has nats-py and protobuf.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { encodeNlri } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import { eventually, REPOSITORY, startStack, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { Redis } from 'ioredis';
import { connect } from 'nats';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { nodeRoute } from '../src/named-routes.ts';

const PYTHON = process.env.BGPLS_TEST_PYTHON ?? 'python3';
const EXAMPLE = join(REPOSITORY, 'packages/client/examples/subscriber.py');
const ROUTES = [...referenceWorkload({ routers: 2000 })];
const keyOf = ({ nlri }) => encodeNlri(nlri).toString('base64');

let stack;
let peer;
let env;
let python;
const copy = new Map();
const states = [];
const announced = new Set(ROUTES.map(keyOf));

async function expectInSync() {
  await eventually(() => expect([states.at(-1)?.type, copy.size]).toEqual(['synced', announced.size]));
  expect([...announced].filter((key) => !copy.has(key))).toEqual([]);
}

async function withdraw(count) {
  const routes = ROUTES.splice(0, count);
  await peer.withdraw(routes);
  for (const route of routes) announced.delete(keyOf(route));
}

beforeAll(async () => {
  const compiled = temporaryDirectory();
  const files = ['bgpls/v1/routes.proto', 'bgpls/v1/linkstate.proto'];
  execFileSync('protoc', [
    '-I',
    join(REPOSITORY, 'packages/bus/proto'),
    `--python_out=${compiled}`,
    ...files,
  ]);
  stack = await startStack();
  await stack.addSpeaker('west.coast');
  await stack.addNeighbor('west.coast', '127.0.0.2');
  peer = await stack.connectPeer('127.0.0.2');
  await peer.announce(ROUTES);
  await stack.waitForRoutes('west.coast', ROUTES.length);

  const path = [compiled, process.env.PYTHONPATH ?? []].flat().join(delimiter);
  env = { ...process.env, PYTHONPATH: path, BGPLS_NATS: stack.subscriberUrl };
  python = spawn(PYTHON, [EXAMPLE], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  createInterface({ input: python.stdout }).on('line', (line) => {
    const event = JSON.parse(line);
    if (event.type === 'route') copy.set(event.key, event);
    else if (event.type === 'withdraw') copy.delete(event.key);
    else states.push(event);
  });
});

afterAll(async () => {
  python?.kill('SIGKILL');
  peer?.drop();
  await stack?.stop();
});

test('the read-only user gets a paged snapshot, and then each change', async () => {
  await expectInSync();
  const added = nodeRoute(9, 'new');
  await peer.announce([added]);
  announced.add(keyOf(added));
  await withdraw(100);
  await expectInSync();
  expect(copy.get(keyOf(added))).toMatchObject({
    speaker: 'west.coast',
    decoded: { linkState: { nodeName: 'new' } },
  });
});

test.each(['rib', 'nats'])('it is out of date while %s is frozen, and then catches up', async (name) => {
  const pid = stack.pids()[name];
  process.kill(pid, 'SIGSTOP');
  try {
    await withdraw(10);
    await waitFor(() => states.at(-1).type === 'out-of-date');
  } finally {
    process.kill(pid, 'SIGCONT');
  }
  await expectInSync();
});

async function wipeRoutes() {
  const redis = new Redis(stack.redisUrl);
  await redis.del(await redis.keys('bgpls:{p*'));
  redis.disconnect();
}

async function deleteStream() {
  const { host, username: user, password: pass } = new URL(stack.natsUrl);
  const nats = await connect({ servers: host, user, pass });
  await (await nats.jetstreamManager()).streams.delete('BGPLS_RIB');
  await nats.close();
}

test.each([
  ['a new generation', wipeRoutes],
  ['a new stream', deleteStream],
])('after %s it drops the routes whose withdrawals were never published', async (_, lose) => {
  const { rib } = stack.pids();
  process.kill(rib, 'SIGSTOP');
  try {
    await withdraw(10);
    await lose();
  } finally {
    process.kill(rib, 'SIGCONT');
  }
  await expectInSync();
});

test('a refused login ends it, without showing the password', () => {
  const BGPLS_NATS = stack.subscriberUrl.replace(/:\w+@/, ':wrong@');
  const { status, stderr } = spawnSync(PYTHON, [EXAMPLE], {
    env: { ...env, BGPLS_NATS },
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect({ status, stderr }).toEqual({ status: 1, stderr: "nats: 'Authorization Violation'\n" });
});
