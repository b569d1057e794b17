import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { parsePrefix } from '@bgpls/bgp';
import { createLogger } from '@bgpls/runtime';
import { freePort, waitFor } from '@bgpls/testkit';
import { hostPrefix, outboundSocket, secureInbound } from '@bgpls/transport';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Listener } from '../src/transport/listener.ts';

/** A listener on loopback. Bound to the mapped address, it takes IPv4 peers on an IPv6 socket, as `::` does. */
async function listen(address) {
  const accepted = [];
  const listener = new Listener(createLogger('test', { level: 'silent' }), (socket) => accepted.push(socket));
  const port = await freePort();
  await listener.listen({ address, port });
  onTestFinished(() => {
    for (const socket of accepted) socket.destroy();
    return listener.close();
  });
  return { listener, port, accepted };
}

function dial(host, port, protection) {
  const socket = outboundSocket(host, protection).on('error', () => socket.destroy());
  onTestFinished(() => void socket.destroy());
  return socket.connect({ host, port });
}

describe.skipIf(process.platform !== 'linux').each([
  ['IPv4', '127.0.0.1', '127.0.0.1', '127.0.0.0/29'],
  ['IPv4 on an IPv6 socket', '::ffff:127.0.0.1', '127.0.0.1', '127.0.0.0/29'],
  ['IPv6', '::1', '::1', '::/120'],
])('%s', (_, bind, host, range) => {
  test.each([
    ['a neighbour', hostPrefix(host)],
    ['a prefix', parsePrefix(range)],
  ])('only the right key gets in, for %s', async (_, prefix) => {
    const { listener, port, accepted } = await listen(bind);
    expect(listener.protect([{ prefix, protection: { password: 'clé' } }]).size).toBe(0);
    // Loopback keeps order, so these two have had their chance once the third is in.
    const refused = [dial(host, port, {}), dial(host, port, { password: 'other' })];
    await once(dial(host, port, { password: 'clé' }), 'connect');
    await waitFor(() => accepted.length > 0);
    expect(refused.map((socket) => socket.connecting)).toEqual([true, true]);
    expect(() => secureInbound(accepted[0], host, { password: 'clé' })).not.toThrow();

    listener.protect([]);
    await once(dial(host, port, {}), 'connect');
  });

  test('a connection that got in without a signature is refused', async () => {
    const { listener, port, accepted } = await listen(bind);
    listener.protect([{ prefix: hostPrefix('127.0.0.200'), protection: { password: 'key' } }]);
    dial(host, port, {});
    const socket = await waitFor(() => accepted[0]);
    expect(() => secureInbound(socket, host, { password: 'key' })).toThrow('no TCP MD5 signature');
  });

  test('TTL security lets in a TTL of 255, and an ordinary one only from far enough', async () => {
    const { listener, port, accepted } = await listen(bind);
    listener.protect([{ prefix: hostPrefix(host), protection: { ttlSecurity: 1 } }]);
    const guarded = dial(host, port, { ttlSecurity: 1 });
    secureInbound(await waitFor(() => accepted[0]), host, { ttlSecurity: 1 });
    accepted[0].write('hello');
    expect(String(await once(guarded, 'data'))).toBe('hello');

    dial(host, port, {});
    dial(host, port, {});
    await waitFor(() => accepted.length === 3);
    expect(() => secureInbound(accepted[1], host, { ttlSecurity: 191 })).toThrow('its TTL is 64');
    expect(() => secureInbound(accepted[2], host, { ttlSecurity: 192 })).not.toThrow();
  });

  test('a dial with TTL security takes no answer with an ordinary TTL', async () => {
    const server = createServer((socket) => socket.destroy());
    await once(server.listen(0, bind), 'listening');
    onTestFinished(() => void server.close());
    const guarded = dial(host, server.address().port, { ttlSecurity: 1 });
    await once(connect(server.address().port, host).resume(), 'close');
    expect(guarded.connecting).toBe(true);
  });

  test('a key that cannot be set is reported, and gives no socket', async () => {
    const { listener } = await listen(bind);
    const protection = { password: 'k'.repeat(81) };
    const failures = listener.protect([{ prefix: hostPrefix(host), protection }]);
    expect([...failures.values()]).toEqual(['the key is longer than 80 octets']);
    expect(() => outboundSocket(host, protection)).toThrow('longer than 80');
  });
});

test.skipIf(process.platform !== 'linux')('keys move with the listener', async () => {
  const { listener, port } = await listen('127.0.0.1');
  listener.protect([{ prefix: hostPrefix('127.0.0.1'), protection: { password: 'key' } }]);
  await listener.moveTo({ address: '127.0.0.2', port });
  await once(dial('127.0.0.2', port, { password: 'key' }), 'connect');
});

test('a listener that is in its own way still moves, on the same port', async () => {
  const { listener, port } = await listen('127.0.0.1');
  const tries = vi.spyOn(listener, 'listen');
  await listener.moveTo({ address: '::ffff:127.0.0.1', port });
  expect(tries.mock.settledResults.map(({ type }) => type)).toEqual(['rejected', 'fulfilled']);
  await once(dial('127.0.0.1', port, {}), 'connect');
});
