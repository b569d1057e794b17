import { generateNetwork } from '@bgpls/simulator';
import { openStore } from '@bgpls/store';
import { startStack } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { snapshotPage } from '../../../services/rib/src/snapshot.ts';
import { recordingLog } from '../src/servers/recording-log.ts';
import { redisCommand } from '../src/servers/redis-client.ts';

test('a snapshot neither starts nor ends while Redis lacks any key that holds or lists routes', async () => {
  const stack = await startStack({ args: ['--partitions', '1'] });
  onTestFinished(() => stack.stop());
  await stack.addSpeaker('main');
  await stack.addNeighbor('main', '127.0.0.2');
  const routes = [...generateNetwork({ routers: 150 }).routes()];
  await (await stack.connectPeer('127.0.0.2')).announce(routes);
  await stack.waitForRoutes('main', routes.length);
  const store = await openStore({ url: stack.redisUrl }, recordingLog().log);
  onTestFinished(() => store.close());

  // The owner would notice the loss within seconds.
  process.kill(stack.pids().rib, 'SIGSTOP');
  const { nextCursor } = await snapshotPage(store, { partition: 0, cursor: '' });
  expect(nextCursor).not.toBe('');
  const redis = { url: stack.redisUrl };
  for (const name of ['loc:main', 'adj:main:127.0.0.2', 'tables', 'peers']) {
    const key = `bgpls:{p0}:${name.replaceAll('.', '%2E')}`;
    await redisCommand(redis, 'RENAME', key, 'aside');
    for (const cursor of ['', nextCursor])
      await expect(snapshotPage(store, { partition: 0, cursor }), name).rejects.toThrow('has lost routes');
    await redisCommand(redis, 'RENAME', 'aside', key);
  }
});
