import { expect, onTestFinished, test, vi } from 'vitest';
import {
  Counter,
  createLogger,
  createServiceContext,
  RateLimitedLog,
  startHealthServer,
} from '../src/index.ts';

function capturedLog() {
  const entries = [];
  return {
    entries,
    log: createLogger('test', { destination: { write: (line) => entries.push(JSON.parse(line)) } }),
  };
}

test('the health port tells liveness, readiness with its reasons, and metrics', async () => {
  const context = createServiceContext('test', { level: 'silent' });
  new Counter({ name: 'bgpls_things_total', help: 'things', registers: [context.metrics] }).inc(3);
  const server = await startHealthServer('127.0.0.1', 0, context);
  onTestFinished(() => server.stop());
  const get = (path) => fetch(`http://127.0.0.1:${server.port}${path}`);

  expect((await get('/readyz')).status).toBe(200);
  context.readiness.add('redis', () => 'away');
  context.readiness.add('nats', () => Promise.reject(new Error('broken')));
  const notReady = await get('/readyz?verbose');
  expect([notReady.status, await notReady.json()]).toEqual([
    503,
    { ready: false, reasons: { redis: 'away', nats: 'broken' } },
  ]);
  expect((await get('/healthz')).status).toBe(200);
  expect(await (await get('/metrics')).text()).toContain('bgpls_things_total 3');
  expect((await get('/other')).status).toBe(404);
  await expect(startHealthServer('127.0.0.1', server.port, context)).rejects.toThrow(
    `cannot listen for health checks on 127.0.0.1:${server.port}: the port is already in use`,
  );
});

test('a repeated message is logged once an interval, with the number left out', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { entries, log } = capturedLog();
  const limited = new RateLimitedLog(log, 1000);
  for (const key of ['a', 'a', 'b', 'a']) limited.warn(key, {}, key);
  vi.advanceTimersByTime(1000);
  limited.warn('a', {}, 'a');
  expect(entries.map(({ msg, suppressed }) => [msg, suppressed])).toEqual([
    ['a', undefined],
    ['b', undefined],
    ['a', 2],
  ]);

  for (let key = 0; key < 5000; key++) limited.warn(String(key), {}, 'flood');
  expect(entries.filter(({ msg }) => msg === 'flood')).toHaveLength(999);
});

test('passwords stay out of the log', () => {
  const { entries, log } = capturedLog();
  const err = Object.assign(new Error('refused'), {
    command: { name: 'hello', args: ['AUTH', 'default', 'secret'] },
  });
  log.error({ err, neighbor: { password: 'secret' } }, 'failed');
  expect(JSON.stringify(entries)).toContain('refused');
  expect(JSON.stringify(entries)).not.toContain('secret');
});
