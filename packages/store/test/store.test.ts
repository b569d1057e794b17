import { createLogger } from '@bgpls/runtime';
import { collect, eventually, startRedis } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import {
  FencedError,
  isInStep,
  openStore,
  pathChecksum,
  StoreUnavailableError,
  UNKNOWN_LAG_MS,
} from '../src/index.ts';
import { PartitionKeys } from '../src/keys.ts';
import { ADJACENT_PATH_LAYOUT, decodeAdjacentPath, decodeRecord, RECORD_LAYOUT } from '../src/records.ts';
import { parseRedisUrl } from '../src/settings.ts';

const log = createLogger('test', { level: 'silent' });
const PEER = { speaker: 'a', address: '127.0.0.9' };
let server;
let redis;

beforeAll(async () => {
  server = await startRedis();
  redis = new Redis(server.url).on('error', () => {});
});
beforeEach(() => redis.flushall());
afterAll(() => {
  redis.disconnect();
  return server.stop();
});

async function open(settings) {
  const store = await openStore({ url: server.url, ...settings }, log);
  onTestFinished(() => store.close());
  return store;
}

function commitOf(epoch, nlris = []) {
  const record = {
    candidates: [{ peer: PEER.address, pathId: 0, flags: 0, round: 1, checksum: 0 }],
    attributes: Buffer.alloc(80),
  };
  return {
    progress: { generation: 1, version: 1 },
    peers: [{ ...PEER, epoch, paths: 0, leads: nlris.length }],
    forgotten: [],
    locRibs: new Map([['a', { set: nlris.map((field) => ({ field, ...record })), remove: [] }]]),
    adjRibsIn: new Map(),
    outbox: new Map([['a', nlris]]),
  };
}

describe('a partition', () => {
  const nlri = Buffer.from('00630002ff00', 'hex');

  test('has one owner, and refuses the writes of the one before', async () => {
    const store = await open();
    const [partition] = await store.partitions();
    const first = await store.acquire(partition);
    expect(await store.acquire(partition)).toBeUndefined();
    await redis.del(partition.keys.lease);
    await store.acquire(partition);
    await expect(first.commit(commitOf(5, [nlri]))).rejects.toThrow(new FencedError('the lease is lost'));
    await first.release();
    expect(await partition.overview()).toMatchObject({ owned: true, progress: undefined });
    expect(await partition.records('a', [nlri])).toEqual([undefined]);
  });

  test('refuses an older epoch, and an owner whose writes were undone', async () => {
    const store = await open();
    const [partition] = await store.partitions();
    const lease = await store.acquire(partition);
    await lease.commit(commitOf(1_800_000_000_001));
    await expect(lease.commit(commitOf(1_800_000_000_000, [nlri]))).rejects.toThrow('newer epoch');
    await redis.hdel(partition.keys.meta, 'commits');
    await expect(lease.commit(commitOf(1_800_000_000_001, [nlri]))).rejects.toThrow('lost writes');
    expect(await partition.records('a', [nlri])).toEqual([undefined]);
  });

  test('hands its outbox to the next owner', async () => {
    const store = await open();
    const [partition] = await store.partitions();
    const lease = await store.acquire(partition);
    await lease.commit(commitOf(1, [nlri]));
    await lease.release();
    expect((await store.acquire(partition)).inheritedOutbox).toEqual(new Map([['a', [nlri]]]));
  });

  test('is read in pages, and a restart of Redis breaks the read', async () => {
    const store = await open({ partitions: 1 });
    const nlris = Array.from({ length: 9000 }, (_, index) => Buffer.from([0, 99, 0, 2, index >> 8, index]));
    await (await store.acquire((await store.partitions())[0])).commit(commitOf(1, nlris));
    const pages = await collect(store.routes.locRib('a'));
    expect(pages.length).toBeGreaterThan(5);
    expect(pages.flatMap((page) => page.map((route) => route.nlri)).sort(Buffer.compare)).toEqual(nlris);

    const read = store.routes.locRib('a');
    await read.next();
    await server.restart();
    await eventually(async () => expect(await store.problem()).toBeUndefined());
    await expect(collect(read)).rejects.toThrow(StoreUnavailableError);
  });
});

test('a write of the configuration needs the present revision', async () => {
  const { config } = await open();
  const [first, second] = await Promise.all([config.write({ by: 1 }, 0), config.write({ by: 2 }, 0)]);
  expect(second).toBeUndefined();
  expect(await config.read()).toEqual({ revision: first, document: { by: 1 } });
});

test('a revision that goes backwards is restored, and the newest copy wins', async () => {
  const [older, newer, fresh] = await Promise.all([open(), open(), open()]);
  const first = await older.config.write({ step: 1 }, 0);
  const stored = await redis.hgetall('bgpls:{control}:config');
  const second = await older.config.write({ step: 2 }, first);
  const third = await newer.config.write({ step: 3 }, second);
  await redis.hset('bgpls:{control}:config', stored);

  expect(await older.config.read()).toEqual({ revision: second, document: { step: 2 } });
  expect(await fresh.config.read()).toEqual({ revision: second, document: { step: 2 } });
  await newer.config.read();
  for (const { config } of [older, fresh])
    expect(await config.read()).toEqual({ revision: third, document: { step: 3 } });
});

test('a store that will not take the configuration back still gives it, and says that it is lost', async () => {
  const { config } = await open();
  const revision = await config.write({ step: 1 }, 0);
  await redis.flushall();
  await redis.config('SET', 'min-replicas-to-write', 1);
  onTestFinished(() => redis.config('SET', 'min-replicas-to-write', 0));
  expect([await config.read(), config.lost]).toEqual([{ revision, document: { step: 1 } }, true]);
});

test('a claim that a rollback has brought back yields to a later epoch', async () => {
  const { sessions } = await open();
  const { epoch } = (await sessions.renew({ id: 'a' }, [], [{ peer: 'p' }])).claims.get('p');
  const { claims } = await sessions.renew({ id: 'b' }, [], [{ peer: 'p', epoch: epoch + 1 }]);
  expect(claims.get('p')).toMatchObject({ holder: 'b', epoch: epoch + 1 });
});

test("a claim's lag is unknown at first, then its holder's, and grows while the holder is silent", async () => {
  const { sessions } = await open();
  const renew = async () =>
    (await sessions.renew({ id: 'a', lags: { p: 700 } }, [], [{ peer: 'p', epoch: 1 }])).claims.get('p');
  expect((await renew()).lagMs).toBe(UNKNOWN_LAG_MS);
  expect((await renew()).lagMs).toBe(700);
  await eventually(async () => expect((await sessions.view()).claims.get('p').lagMs).toBeGreaterThan(700));
});

test('a claim has one holder, and the next holder gets a higher epoch', async () => {
  const { sessions } = await open();
  const claim = async (id, request) =>
    (await sessions.renew({ id, name: id }, [], [{ peer: 'p', ...request }])).claims.get('p');
  const { epoch } = await claim('a');
  expect(await claim('b')).toMatchObject({ holder: 'a', epoch });
  expect(await claim('a', { epoch })).toMatchObject({ holder: 'a', epoch });
  await sessions.leave('a');
  expect((await sessions.view()).claims.size).toBe(0);
  expect(await claim('b')).toMatchObject({ holder: 'b', epoch: expect.toSatisfy((next) => next > epoch) });
  expect(await claim('a', { epoch })).toMatchObject({ holder: 'b' });
});

test('a claim says when its holder is cut off from NATS', async () => {
  const { sessions } = await open();
  const { claims } = await sessions.renew({ id: 'a', cutOff: true }, [], [{ peer: 'p' }]);
  const claim = claims.get('p');
  const state = { epoch: claim.epoch, live: true };
  expect([isInStep(state, claim), isInStep(state, { ...claim, cutOff: false, lagMs: 0 })]).toEqual([
    false,
    true,
  ]);
});

test('the number of partitions stays as created, and a newer format is refused', async () => {
  await open({ partitions: 4 });
  expect(await (await open({ partitions: 32 })).partitions()).toHaveLength(4);
  await redis.hset('bgpls:{control}:format', 'version', 2);
  await expect(open()).rejects.toThrow(/format version 2.*upgrade bgpls/);
});

describe('format version 1', () => {
  test('lays out a record as released', () => {
    const rank = {
      localPref: 100,
      asPathLength: 2,
      origin: 1,
      med: 7,
      neighborAs: 65001,
      originatorId: 9,
      clusterListLength: 3,
    };
    const record = {
      candidates: [{ peer: '::1', pathId: 5, flags: 9, round: 6, checksum: 0xaabbccdd, rank }],
      attributes: Buffer.from('40010100', 'hex'),
    };
    const hex =
      '00000001 89 00000005 00000006 aabbccdd 03 3a3a31 00000064 00000002 00000001 00000007 0000fde9 00000009 00000003 40010100';
    const bytes = Buffer.from(hex.replaceAll(' ', ''), 'hex');
    const written = Buffer.alloc(RECORD_LAYOUT.size(record));
    expect(RECORD_LAYOUT.write(record, written, 0)).toBe(bytes.length);
    expect(written).toEqual(bytes);
    expect(decodeRecord(bytes)).toEqual(record);
  });

  test.for([
    [Buffer.from('40010100', 'hex'), '010000000640010100'],
    [undefined, '8100000006'],
  ])('lays out a path of an Adj-RIB-In as released', ([attributes, hex]) => {
    const path = { flags: 1, round: 6, attributes };
    const written = Buffer.alloc(ADJACENT_PATH_LAYOUT.size(path));
    ADJACENT_PATH_LAYOUT.write(path, written, 0);
    expect(written.toString('hex')).toBe(hex);
    expect(decodeAdjacentPath(written)).toEqual(path);
  });

  test("uses CRC-32, whose check value is that of '123456789'", () => {
    expect(pathChecksum(Buffer.from('1234'), 0, Buffer.from('56789'))).toBe(0xcbf43926);
  });

  test('keeps any name inside its own key and hash tag', async () => {
    const keys = new PartitionKeys(3);
    expect(keys.adjRibIn({ speaker: 'a:{b}', address: '::1' })).toBe('bgpls:{p3}:adj:a%3A%7Bb%7D:%3A%3A1');
    const property = fc.property(fc.string({ unit: 'grapheme' }), (name) => {
      const [, token] = /^bgpls:\{p3\}:loc:([\w%-]*)$/.exec(keys.locRib(name));
      expect(decodeURIComponent(token)).toBe(name);
    });
    await fc.assert(property, { seed: 1 });
  });
});

test.for([
  [' REDIS://host ', { mode: 'single', hosts: [{ host: 'host', port: 6379 }], database: 0 }],
  [
    'rediss://me:p%40s:s@[::1]:7/3',
    { tls: true, username: 'me', password: 'p@s:s', hosts: [{ host: '::1', port: 7 }], database: 3 },
  ],
  [
    'redis+sentinel://a,b:1/main/2',
    { mode: 'sentinel', name: 'main', database: 2, hosts: [{ port: 26379 }, { port: 1 }] },
  ],
  ['unix://:pw@/run/redis.sock', { mode: 'unix', name: '/run/redis.sock', password: 'pw' }],
])('reads the URL %s', ([url, expected]) => {
  expect(parseRedisUrl(url)).toMatchObject(expected);
});

test.for([
  ['http://:secret@host', 'must start with'],
  ['redis://:secret@a,b', 'several hosts'],
  ['redis+sentinel://:secret@a', "master's name"],
  ['redis://:secret%@a', '%25'],
])('refuses the URL %s without showing its password', ([url, reason]) => {
  expect(() => parseRedisUrl(url)).toThrow(reason);
  expect(() => parseRedisUrl(url)).toThrow(/^(?!.*secret)/);
});
