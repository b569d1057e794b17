import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { eventually, startRedis, waitFor } from '@bgpls/testkit';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { Connection, script } from '../src/connection.ts';
import { openStore } from '../src/index.ts';

const WRITE = script(`return redis.call('INCR', KEYS[1])`);
const READ = script(`return tonumber(redis.call('GET', KEYS[1]))`);
const QUIET = { info() {}, warn() {} };

async function start(config = '') {
  const server = await startRedis({ config: `repl-diskless-sync-delay 0\n${config}` });
  const admin = new Redis(server.url).on('error', () => {});
  onTestFinished(() => {
    admin.disconnect();
    return server.stop();
  });
  return { ...server, admin };
}

async function open(url) {
  const warnings = [];
  const connection = new Connection({ url }, { info() {}, warn: (text) => warnings.push(text) });
  onTestFinished(() => connection.close());
  await connection.firstAttempt();
  return { connection, warnings, write: () => connection.run(WRITE, ['count']) };
}

/** As a load balancer or a DNS name: new connections go to `port()`, and open ones stay. */
async function oneAddress(port) {
  const relay = createServer((near) => {
    const far = connect(port(), '127.0.0.1').on('error', () => near.destroy());
    near
      .on('error', () => far.destroy())
      .pipe(far)
      .pipe(near);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  return `redis://127.0.0.1:${relay.address().port}`;
}

test.each(['FAILOVER', 'REPLICAOF'])(
  'a master that %s demotes is reported, read from, and left',
  async (how) => {
    const old = await start();
    const next = await start(`replicaof 127.0.0.1 ${old.port}`);
    let { port } = old;
    const url = await oneAddress(() => port);
    const [writer, idle] = [await open(url), await open(url)];
    await writer.write();
    await waitFor(async () => (await next.admin.get('count')) === '1');

    if (how === 'FAILOVER') await waitFor(() => old.admin.call('FAILOVER'));
    else await next.admin.replicaof('NO', 'ONE').then(() => old.admin.replicaof('127.0.0.1', next.port));
    expect(await waitFor(() => idle.connection.problem)).toContain('is a read-only replica');
    await eventually(() => expect(writer.write()).rejects.toThrow('is a read-only replica'));
    await eventually(async () => expect(await idle.connection.run(READ, ['count'])).toBe(1));

    port = next.port;
    expect(await waitFor(writer.write)).toBe(2);
    await waitFor(() => !idle.connection.problem && !writer.connection.problem);
    expect(await idle.write()).toBe(3);
    expect(idle.warnings).toEqual([expect.stringContaining('read-only replica')]);
    await waitFor(async () => (await old.admin.client('LIST')).match(/flags=N/g).length === 1);
  },
);

test.each([
  ['is out of range', '', '', 16, /refused database 16: ERR DB index/],
  ['the login may not select', 'user a on >b ~* +@all -select', 'a:b@', 3, /refused database 3: NOPERM/],
])('a database that %s is refused, and 0 is left alone', async (_name, config, login, database, message) => {
  const { port, admin } = await start(config);
  const url = `redis://${login}127.0.0.1:${port}/${database}`;
  await expect(openStore({ url }, QUIET)).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringMatching(message),
  });
  expect(await admin.dbsize()).toBe(0);
});

test('a database that is refused at a reconnection stops all commands, until it is allowed again', async () => {
  const { port, admin } = await start('user a on >b ~* +@all');
  const { write } = await open(`redis://a:b@127.0.0.1:${port}/3`);
  await write();
  await admin.acl('SETUSER', 'a', '-select');
  await admin.client('KILL', 'USER', 'a');
  await eventually(() => expect(write()).rejects.toThrow('refused database 3'));
  await admin.acl('SETUSER', 'a', '+select');
  expect(await waitFor(write)).toBe(2);
  expect(await admin.dbsize()).toBe(0);
});

test('a Cluster has no database but 0', async () => {
  await expect(openStore({ url: 'redis+cluster://127.0.0.1:1/2' }, QUIET)).rejects.toThrow(
    'a Cluster has only 0',
  );
});

test('a policy that evicts is warned of once, for as long as it is set', async () => {
  const { url, admin } = await start('maxmemory-policy allkeys-lru');
  const { connection, warnings } = await open(url);
  await eventually(() => expect(connection.warnings.join()).toMatch(/allkeys-lru.*the configuration/));
  await admin.config('SET', 'maxmemory-policy', 'volatile-ttl');
  await eventually(() => expect(connection.warnings.join()).toMatch(/volatile-ttl.*leases/));
  await admin.config('SET', 'maxmemory-policy', 'noeviction');
  await eventually(() => expect(connection.warnings).toEqual([]));
  expect(warnings).toHaveLength(2);
});
