import { generateNetwork } from '@bgpls/simulator';
import { openStore } from '@bgpls/store';
import { startStack } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { snapshotPage } from '../../../services/rib/src/snapshot.ts';
import { recordingLog } from '../src/servers/recording-log.ts';
import { redisCommand } from '../src/servers/redis-client.ts';

test('a snapshot neither starts nor ends on a table that Redis has lost', async () => {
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
  expect(await redisCommand({ url: stack.redisUrl }, 'DEL', 'bgpls:{p0}:loc:main')).toBe('1');
  for (const cursor of ['', nextCursor])
    await expect(snapshotPage(store, { partition: 0, cursor })).rejects.toThrow('has lost routes');
});
