import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateNetwork } from '@bgpls/simulator';
import { openStore } from '@bgpls/store';
import { freePort, REPOSITORY, startRedis, startStack, waitFor } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { recordingLog } from '../src/servers/recording-log.ts';
import { redisCommand } from '../src/servers/redis-client.ts';

const MANUAL = readFileSync(join(REPOSITORY, 'docs/security.md'), 'utf8');
const [ACL, SENTINEL_ACL] = MANUAL.match(/^user bgpls.*$/gm).map((line) => line.replace('PASSWORD', 'word'));
/** Sent by ioredis or by `Connection`, and not by a script. */
const CLIENT_COMMANDS = [
  'eval',
  'evalsha',
  'select',
  'asking',
  'readonly',
  'readwrite',
  'client|setname',
  'cluster|info',
  'cluster|slots',
];

async function start(config, sentinel = false) {
  const server = await startRedis({ config, sentinel });
  onTestFinished(() => server.stop());
  return server;
}

async function open(settings) {
  const store = await openStore(settings, recordingLog().log);
  onTestFinished(() => store.close());
  return store;
}

test("the manual's ACL has each command that the store's scripts name, and no other", async () => {
  const known = new Set((await redisCommand(await start(''), 'COMMAND', 'LIST')).split(','));
  const source = join(REPOSITORY, 'packages/store/src');
  const files = readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const quoted = files.flatMap((name) => [
    ...readFileSync(join(source, name), 'utf8').matchAll(/'([A-Z]+)'/g),
  ]);
  const used = quoted.map(([, word]) => word.toLowerCase()).filter((word) => known.has(word));
  const allowed = [...ACL.matchAll(/ \+(\S+)/g)].map(([, command]) => command);
  expect(allowed.sort()).toEqual([...new Set([...used, ...CLIENT_COMMANDS])].sort());
});

test('a stack works under that ACL, in a database other than 0, and is refused nothing', async () => {
  const redis = await start(ACL);
  const stack = await startStack({ args: ['--redis', `redis://bgpls:word@127.0.0.1:${redis.port}/5`] });
  onTestFinished(() => stack.stop());
  await stack.addSpeaker('main');
  await stack.addNeighbor('main', '127.0.0.2');
  const routes = [...generateNetwork({ routers: 6 }).routes()];
  const peer = await stack.connectPeer('127.0.0.2');
  await peer.announce(routes);
  await stack.waitForRoutes('main', routes.length);
  await stack.json('/rests/data');
  await stack.json('/api/v1/nodes');
  await peer.withdraw(routes.slice(0, 1));
  await stack.waitForRoutes('main', routes.length - 1);
  await stack.json(`${stack.bgpPath('main')}/neighbors/neighbor=127.0.0.2`, { method: 'DELETE' });
  await stack.waitForRoutes('main', 0);
  await stack.stop();
  expect(await redisCommand(redis, 'ACL', 'LOG')).toBe('');
  expect(await redisCommand(redis, 'DBSIZE')).toBe('0');
});

test('a Cluster works under that ACL, and its policy and a wrong password are told', async () => {
  const node = await start(
    `${ACL}\ncluster-enabled yes\ncluster-announce-ip 127.0.0.1\ncluster-port ${await freePort()}\nmaxmemory-policy allkeys-lfu`,
  );
  await redisCommand(node, 'CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
  const url = `redis+cluster://bgpls:word@127.0.0.1:${node.port}`;
  const { log, warnings } = recordingLog();
  const store = await openStore({ url }, log);
  onTestFinished(() => store.close());
  await waitFor(() => store.checkFormat());
  await waitFor(() => warnings.join().includes('allkeys-lfu'));
  expect(await redisCommand(node, 'ACL', 'LOG')).toBe('');
  await expect(open({ url: url.replace('word', 'wrong') })).rejects.toThrow('refused the login');
});

test("Sentinels take a login of their own, with the manual's ACL, or none", async () => {
  const master = await start(ACL.replace('word', 'other'));
  const monitor = `sentinel monitor main 127.0.0.1 ${master.port} 1`;
  const guarded = await start(`${monitor}\n${SENTINEL_ACL}`, true);
  const url = `redis+sentinel://bgpls:other@127.0.0.1:${guarded.port}/main`;
  await expect(open({ url })).rejects.toThrow('refused the login at its Sentinels');
  await redisCommand(guarded, 'ACL', 'LOG', 'RESET');

  await (await open({ url, sentinelUser: 'bgpls-sentinel', sentinelPassword: 'word' })).checkFormat();
  await waitFor(async () =>
    /sub=1 .*user=bgpls-sentinel/.test(await redisCommand(guarded, 'CLIENT', 'LIST')),
  );
  expect(await redisCommand(guarded, 'ACL', 'LOG')).not.toMatch(/reason,(command|channel)/);
  await (await open({ url, sentinelUser: 'default' })).checkFormat();
  await expect(open({ url: `${url}/16`, sentinelUser: 'default' })).rejects.toThrow('refused database 16');
});
