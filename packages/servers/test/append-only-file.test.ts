import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { TestProcess, temporaryDirectory } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { ensureServers, prepareRedis, repairAppendOnlyFile, reservePort } from '../src/index.ts';

test('wherever the zeros begin, Redis starts with every whole write before them, and a copy is kept', async () => {
  await ensureServers(['redis-server'], () => {});
  const [directory, port] = [temporaryDirectory(), await reservePort()];
  const launch = await prepareRedis({ directory, port });
  const redis = new TestProcess(launch, launch.readyLine);
  onTestFinished(() => redis.kill());
  const ask = async (commands) =>
    String((await once(connect(port, '127.0.0.1').end(`${commands}\r\n`), 'data'))[0]);
  await redis.restart();
  await ask('SET a 1');
  await ask(`EVAL "redis.call('SET', 'b', string.char(1, 0, 0)) redis.call('SET', 'c', 1)" 0`);
  await redis.stop();
  expect(await repairAppendOnlyFile(directory)).toBeUndefined();

  const name = readdirSync(directory, { recursive: true }).find((each) =>
    /(incr|appendonly)\.aof$/.test(each),
  );
  const file = join(directory, name);
  const whole = readFileSync(file);
  const transaction = whole.indexOf('*1\r\n$5\r\nMULTI');
  writeFileSync(file, Buffer.concat([whole, Buffer.alloc(4096)]));
  await expect(redis.restart()).rejects.toThrow('Bad file format');

  const inTransaction = [0, 1, 2, 3, 4, 5, 6, 8, 15].map((offset) => transaction + offset);
  for (const end of [0, ...inTransaction, whole.indexOf(1) + 2, whole.length - 3, whole.length]) {
    const damaged = Buffer.concat([whole.subarray(0, end), Buffer.alloc(end % 2 ? 70_000 : 9)]);
    writeFileSync(file, damaged);
    const { copy } = await repairAppendOnlyFile(directory);
    expect(readFileSync(copy).equals(damaged)).toBe(true);
    await redis.restart();
    expect(await ask('DBSIZE'), `cut at ${end}`).toBe(`:${end === whole.length ? 3 : Math.sign(end)}\r\n`);
    await redis.kill();
  }
});
