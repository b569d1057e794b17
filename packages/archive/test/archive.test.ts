import { Readable } from 'node:stream';
import { openBus } from '@bgpls/bus';
import { createLogger } from '@bgpls/runtime';
import { collect, startNats } from '@bgpls/testkit';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { readFile } from '../src/file.ts';
import {
  Appender,
  Archive,
  Lease,
  readHead,
  readRoutes,
  replaceHistory,
  tableAt,
  WORDS,
} from '../src/index.ts';

/** In format version 1, which every release must read. Never write it anew. Its two changes are out of order. */
const SAVED = Buffer.from(
  `YmdwbHMgaGlzdG9yeQoAAAAWAQMAAAAAA+gAAAAAA+gAAAAAA+gAAAAAAH8BBAAAAAAD6AAAAAAD6AAAAAAD6AABaqRIiXheY2Bg
SK1WKi5ITcxOLVKyUspJTFLSUSrOLy1KTi1WsoqOVjI0Mtcz0DPQM1LSMdcx0lEKdHR1cnS0tVWKjdVRKsovB6sy0DHQMdTRNdQB
MYxjddAFYmsT8/NSk0rK8wGiAx3UAAAAFgEGAAAAAAPoAAAAAAPoAAAAAAPoAAAAAACoAQEAAAAAA+gAAAAAC7gAAAAAC7gABmqk
SImaO1RsWSW59nVqjOLqtQr07bUPrXheHYqxCsMgAAX9lPLmF1E7BAIZLHQIZCkZxcEWh5KgQSkdmv57scsdByeEOD6oewxrLBiw
hTuIml/lESsG56BNL5VU0oA9DXGz14u14wjviZLf/0tRUVPxzK7JYXumFcS0dNNymg2IpEGUhtSyGHjvvyGn+AMGHSJQAAAAqAEB
AAAAAAPoAAAAAAfQAAAAAAfQAAZqpEiJmjtUbFklufZ1aozi6rUK9O21D614Xh2KsQqDMAAF8ynlza8hSQdBcEihg9BFHEMGLRmK
kkjS4iB+e4sudxycEGLbUJYwTCGjxjyMIEr65lcoqJ2DNpVUUkkDVjREZx93a5sG3hM5reelqKipeDvtML/jBKLtr21/eRoQUYPI
B+KR2cB7v4+fNf3+CuAjOgAAADcBBwAAAAATiAAAAAAPoAAAAAATiAAAeF6rVipKTSzOz1OyUvJzDAlWyCxWSCxPrFSqBQBrxghH
AAAAAPo5VBFhGiTuBTwo3jrHFcrhvKm2nX3CZIQckhRPaH27`,
  'base64',
);
const SEAL = { type: 'seal', from: 0, to: 0 };
const recordsOf = (file) => readFile(Readable.from([file.subarray(0, 20), file.subarray(20)]));
let nats;
let bus;
let archive;

async function routesAt(time) {
  const { routes } = await tableAt(await archive.view(), 'lab', time);
  return [...routes.values()].map(({ nlri, attributes }) => `${nlri} ${attributes.toString('hex')}`);
}

beforeAll(async () => {
  nats = await startNats();
  bus = await openBus({ url: nats.url }, createLogger('test', { level: 'error' }));
  const limits = { bytes: 2 ** 20, ageSeconds: 0, replicas: 1 };
  await bus.history.records.create({ ...limits, keeps: 'all' });
  await bus.history.head.create({ ...limits, keeps: 'last' });
  archive = new Archive(async () => bus.history);
});

beforeEach(() => replaceHistory(bus.history, recordsOf(SAVED)));

afterAll(async () => {
  await bus?.close();
  await nats?.stop();
});

test('a history of version 1 opens whole', async () => {
  expect(await routesAt(1999)).toEqual(['a 400101006f6e65', 'b 4001010074776f']);
  expect(await routesAt(2000)).toEqual(['a 400101006f6e65', 'b 40010100ff']);
  expect(await routesAt(3000)).toEqual(['b 40010100ff']);
  await expect(routesAt(999)).rejects.toThrow('begins at 1970-01-01T00:00:01.000Z');
  const view = await archive.view();
  expect(await view.gaps(4000, 4000)).toEqual([]);
  expect(await view.gaps(5000, 5000)).toMatchObject([{ reason: 'NATS is away' }]);
  const [{ sequence }] = view.find({ type: 'changes', since: 2500, words: [[WORDS.node('n2')]] });
  expect(readRoutes(await view.fetch(sequence)).changes).toMatchObject([
    {
      time: 3000,
      label: { far: { name: 'r2' } },
      before: { peer: '127.0.0.2', pathId: 7 },
      after: undefined,
    },
  ]);
});

test('a file is refused if any one octet is changed, or its version is newer', async () => {
  for (let at = 0; at < SAVED.length; at++) {
    const damaged = Buffer.from(SAVED);
    damaged[at] ^= 3;
    await expect(collect(recordsOf(damaged))).rejects.toThrow(at === 18 ? 'version 2' : /file|history/);
  }
});

test('a writer that was replaced can write neither a record nor the head', async () => {
  const [seen, view] = [await readHead(bus.history), await archive.view()];
  const [lease, old] = [await Lease.take(bus.history, seen), new Appender(bus.history, view)];
  await expect(Lease.take(bus.history, seen)).rejects.toThrow('wrong last sequence');
  await Lease.take(bus.history, await readHead(bus.history));
  await new Appender(bus.history, view).append(SEAL);
  await expect(old.append(SEAL)).rejects.toThrow('wrong last sequence');
  await expect(lease.renew()).rejects.toThrow('wrong last sequence');
});

test('a head vouches for no time once records that it names are lost', async () => {
  const lease = await Lease.take(bus.history, await readHead(bus.history));
  lease.head.sealed = 9000;
  await lease.renew();
  expect((await archive.view()).sealed).toBe(9000);
  lease.head.last++;
  await lease.renew();
  expect((await archive.view()).sealed).toBe(5000);
});

test('a checkpoint that lacks its start or its end does not count', async () => {
  const view = await archive.view();
  await new Appender(bus.history, view).append({ type: 'begin', from: 6000, to: 6000 });
  expect(await routesAt(7000)).toEqual(['b 40010100ff']);
  await bus.history.records.purge(view.state.first + 1);
  await expect(archive.viewUntil(2000)).rejects.toMatchObject({ fault: 'no-history' });
});
