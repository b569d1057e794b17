import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { encodeKeepalive, encodeOpen, frameMessage, LINK_STATE_FAMILY } from '@bgpls/bgp';
import { createLogger } from '@bgpls/runtime';
import { deferred } from '@bgpls/testkit';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Connection } from '../src/peer/connection.ts';
import { PeerRecord } from '../src/peer/record.ts';

const HOLD_MS = 9000;
const UPDATE = frameMessage(2, Buffer.alloc(181));
const plan = {
  speaker: { routerId: '10.0.0.1' },
  settings: { localAs: 1, peerAs: 1, holdTime: HOLD_MS / 1000, families: [] },
};

// Only timeouts are simulated. Sockets and the turns of the event loop are real.
beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

const turn = () => new Promise((resolve) => setImmediate(resolve));
async function until(condition) {
  while (!condition()) await turn();
}
async function passHoldTime() {
  vi.advanceTimersByTime(HOLD_MS);
  await turn();
  await turn();
}

async function establish() {
  const server = createServer({ pauseOnConnect: true });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const router = connect(server.address().port, '127.0.0.1').setNoDelay();
  const [socket] = await once(server, 'connection');
  const link = { router, socket, updates: 0, backPressure: undefined, closed: undefined };
  const record = new PeerRecord(createLogger('test', { level: 'silent' }));
  link.connection = new Connection('inbound', plan, record, {
    onOpen() {},
    onStateChange() {},
    onEstablished: () => ({ onUpdate: () => link.updates++, backPressure: () => link.backPressure }),
    onClosed: (_, reason) => Object.assign(link, { closed: reason }),
  });
  link.sentKeepalives = () => record.history().messages.sent.keepalive;
  onTestFinished(() => {
    link.connection.stop({ cause: 'shutdown', text: '' });
    router.destroy();
    server.close();
  });
  link.connection.accept(socket);
  router.on('error', () => router.destroy());
  router.write(
    encodeOpen({ as: 1, holdTime: 90, bgpId: '10.0.0.2', capabilities: { families: [LINK_STATE_FAMILY] } }),
  );
  router.write(encodeKeepalive());
  await until(() => link.connection.state === 'ESTABLISHED');
  return link;
}

/** Makes the connection stop reading, and gives the function that lets it go on. */
async function congest(link) {
  const { promise, resolve } = deferred();
  link.backPressure = promise;
  link.router.write(UPDATE);
  await until(() => link.updates === 1);
  link.backPressure = undefined;
  return resolve;
}

test('a silent peer gets our keepalives, then the hold timer expires', async () => {
  const link = await establish();
  await passHoldTime();
  expect(link.sentKeepalives()).toBe(4);
  expect(link.closed).toMatchObject({ cause: 'hold-timer-expired', sent: { code: 4 } });
});

test('part of a message does not restart the hold timer', async () => {
  const link = await establish();
  const before = link.socket.bytesRead;
  vi.advanceTimersByTime(HOLD_MS - 1);
  link.router.write(UPDATE.subarray(0, 30));
  await until(() => link.socket.bytesRead > before);
  vi.advanceTimersByTime(1);
  await turn();
  expect(link.closed?.cause).toBe('hold-timer-expired');
});

test('input that waits in the kernel when the hold timer fires is read first', async () => {
  const link = await establish();
  await turn();
  link.router.write(encodeKeepalive());
  await passHoldTime();
  expect(link.closed).toBeUndefined();
  await passHoldTime();
  expect(link.closed?.cause).toBe('hold-timer-expired');
});

test('while we hold back reading, keepalives go out and the session lasts', async () => {
  const link = await establish();
  const release = await congest(link);
  link.router.write(Buffer.concat(Array(5000).fill(UPDATE)));
  await until(() => link.socket.readableLength > 0);
  for (let round = 0; round < 5; round++) await passHoldTime();
  expect(link).toMatchObject({ closed: undefined, updates: 1 });
  expect(link.sentKeepalives()).toBe(16);
  expect(link.socket.readableLength).toBeLessThanOrEqual(128 * 1024);
  release();
  await until(() => link.updates === 5001);
});

test('a peer that falls silent while we hold back reading still expires', async () => {
  const link = await establish();
  await congest(link);
  await passHoldTime();
  expect(link.closed?.cause).toBe('hold-timer-expired');
});

test('a flood is read a little each turn of the event loop', async () => {
  const link = await establish();
  link.router.write(Buffer.concat(Array(50_000).fill(UPDATE)));
  let most = 0;
  while (link.updates < 50_000) {
    const before = link.updates;
    await turn();
    most = Math.max(most, link.updates - before);
  }
  expect(most * UPDATE.length).toBeLessThan(200_000);
});

test('a peer that reads nothing is dropped before our queue grows', async () => {
  const link = await establish();
  while (!link.closed) link.connection.send(UPDATE);
  expect(link.closed.cause).toBe('peer-not-reading');
});
