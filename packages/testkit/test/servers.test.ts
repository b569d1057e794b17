import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort, startNats, startRedis, waitFor } from '../src/index.ts';

function converse(port, text) {
  const socket = connect(port, '127.0.0.1');
  onTestFinished(() => socket.destroy());
  let heard = '';
  socket.on('data', (data) => (heard += data)).on('error', () => undefined);
  socket.write(text);
  return { heard: () => heard, until: (pattern) => waitFor(() => pattern.exec(heard)?.[0]) };
}

function jetStream(port, api, body = '') {
  const request = `PUB $JS.API.${api} reply ${body.length}\r\n${body}\r\n`;
  return converse(port, `CONNECT {"verbose":false}\r\nSUB reply 1\r\n${request}`).until(
    /\{"type":"io\.nats.*\r\n/,
  );
}

describe.each([
  {
    name: 'Redis',
    start: startRedis,
    write: (port) => converse(port, 'SET kept yes\r\n').until(/\+OK/),
    holds: async (port) => (await converse(port, 'EXISTS kept\r\n').until(/:\d/)) === ':1',
  },
  {
    name: 'NATS',
    start: startNats,
    write: (port) => jetStream(port, 'STREAM.CREATE.kept', '{"name":"kept","max_bytes":1073741824}'),
    holds: async (port) => JSON.parse(await jetStream(port, 'STREAM.INFO.kept')).error === undefined,
  },
])('$name', ({ start, write, holds }) => {
  test('keeps its port and data through a kill, loses the data in a wipe, and is gone after stop', async () => {
    const server = await start();
    await write(server.port);
    await server.kill();
    await server.restart();
    expect(await holds(server.port)).toBe(true);
    await server.wipe();
    expect(await holds(server.port)).toBe(false);
    await server.stop();
    await expect(once(connect(server.port, '127.0.0.1'), 'connect')).rejects.toThrow('ECONNREFUSED');
  });
});

test('a paused server answers only once it is resumed', async () => {
  const [paused, running] = await Promise.all([startRedis(), startRedis()]);
  onTestFinished(() => Promise.all([paused.stop(), running.stop()]));
  await paused.pause();
  const ping = converse(paused.port, 'PING\r\n');
  await converse(running.port, 'BLPOP nothing 0.1\r\n').until(/\*-1/);
  expect(ping.heard()).toBe('');
  await paused.resume();
  await ping.until(/\+PONG/);
});

test('extra configuration makes a Sentinel', async () => {
  const master = await freePort();
  const sentinel = await startRedis({
    sentinel: true,
    config: `sentinel monitor main 127.0.0.1 ${master} 1`,
  });
  onTestFinished(() => sentinel.stop());
  const answer = converse(sentinel.port, 'SENTINEL get-master-addr-by-name main\r\n');
  expect(await answer.until(/\d{5}/)).toBe(String(master));
});

test('a server that cannot start says why', async () => {
  await expect(startRedis({ config: 'no-such-directive 1' })).rejects.toThrow(/no-such-directive/);
});
