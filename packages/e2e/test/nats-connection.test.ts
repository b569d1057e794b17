import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { openBus } from '@bgpls/bus';
import { startNats, waitFor } from '@bgpls/testkit';
import { connect as connectToNats } from 'nats';
import { expect, onTestFinished, test } from 'vitest';
import { startNatsCluster } from '../src/servers/clusters.ts';

const COMMAND = { action: 'reset', speaker: 'a', address: '127.0.0.2' };

/** A bus that answers its own commands, and counts them and its losses of NATS. */
async function openCountingBus(url) {
  const counts = { commands: 0, losses: 0 };
  const bus = await openBus({ url }, { info() {}, warn: () => counts.losses++ });
  onTestFinished(() => bus.close());
  bus.onCommand('me', () => void counts.commands++);
  const answers = () => waitFor(() => bus.command('me', COMMAND).then(() => true));
  await answers();
  return { bus, counts, answers };
}

/** Passes connections on to the port, but for those that `holds` picks by their number. */
async function startRelay(port, holds) {
  const sockets = [];
  const pass = (socket) => {
    const server = connect(port, '127.0.0.1').on('error', () => socket.destroy());
    socket.on('close', () => server.destroy());
    return socket.pipe(server).pipe(socket);
  };
  const relay = createServer((socket) => {
    socket.on('error', () => {});
    if (!holds(sockets.push(socket) - 1)) pass(socket);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  return { url: `nats://127.0.0.1:${relay.address().port}`, sockets, pass };
}

async function announcedBy({ url }) {
  const nats = await connectToNats({ servers: url });
  const addresses = nats.info.connect_urls ?? [];
  await nats.close();
  return addresses;
}

test('a dial that timed out, and that the server answers later, leaves the live connection alone', async () => {
  const nats = await startNats({ config: 'authorization { token: secret, timeout: 1 }' });
  onTestFinished(() => nats.stop());
  // Each attempt dials twice, as the first finds that the server has no TLS.
  const relay = await startRelay(nats.port, (number) => number === 2);
  const { bus, counts, answers } = await openCountingBus(relay.url.replace('//', '//secret@'));

  relay.sockets[1].destroy();
  await waitFor(() => relay.sockets.length === 5);
  await answers();
  const { losses } = counts;
  // As a server does after a freeze: it greets the old socket, hears no login, and closes it.
  const late = relay.pass(relay.sockets[2]);
  await waitFor(() => late.destroyed);
  await answers();

  counts.commands = 0;
  for (let sent = 0; sent < 50; sent++) await bus.command('me', COMMAND);
  expect(counts).toEqual({ commands: 50, losses });
  expect(relay.sockets.filter(({ destroyed }) => !destroyed)).toHaveLength(1);
});

test('a frozen cluster node is left for one that it announced, even with writes stuck on the way', async () => {
  const { servers } = await startNatsCluster();
  onTestFinished(() => Promise.all(servers.map((server) => server.stop())));
  await waitFor(async () => (await announcedBy(servers[0])).length === servers.length);
  const { bus, counts, answers } = await openCountingBus(servers[0].url);

  await servers[0].pause();
  const megabyte = new Uint8Array(1_000_000);
  await Promise.allSettled(Array.from({ length: 32 }, () => bus.peerStream.publish('nowhere', megabyte)));
  await answers();
  expect(counts.losses).toBeGreaterThan(0);
  expect(bus.problem()).toBeUndefined();
});
