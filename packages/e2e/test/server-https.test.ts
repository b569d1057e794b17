import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { get } from 'node:https';
import { connect } from 'node:net';
import { freePort, hasTool, runCli, startNats, startRedis, startService, waitFor } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { makeAuthority } from '../src/servers/authority.ts';

async function statusTrusting({ caFile }, port) {
  const [response] = await once(
    get(`https://127.0.0.1:${port}/healthz`, { ca: readFileSync(caFile), agent: false }),
    'response',
  );
  return response.resume().statusCode;
}

test.skipIf(!hasTool('openssl'))(
  'the HTTPS port tells plain HTTP so, and takes up a renewed certificate',
  async () => {
    const [nats, redis, port] = await Promise.all([startNats(), startRedis(), freePort()]);
    onTestFinished(() => Promise.all([nats.stop(), redis.stop()]));
    const [old, next] = [makeAuthority(), makeAuthority()];
    const [files, renewed] = [old.issue('127.0.0.1'), next.issue('127.0.0.1')];
    const tls = ['--tls-cert', files.certFile, '--tls-key', files.keyFile];
    const gateway = await startService('gateway', [
      '--nats',
      nats.url,
      '--redis',
      redis.url,
      '--http-port',
      `${port}`,
      ...tls,
    ]);
    onTestFinished(() => gateway.kill());

    const plain = await fetch(`http://127.0.0.1:${port}/rests/data`, {
      method: 'PUT',
      body: 'x'.repeat(100_000),
    });
    expect([plain.status, await plain.text()]).toEqual([400, expect.stringContaining('use https://')]);
    expect((await runCli(['status', '--url', `http://127.0.0.1:${port}`])).stderr).toContain('use https://');
    for (const leave of [
      (socket) => socket.resetAndDestroy(),
      (socket) => socket.end(),
      (socket) => socket.end('\0\0\0\0\0'),
    ]) {
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      await once(socket, 'connect');
      await new Promise((resolve) => leave(socket.resume()).on('close', resolve));
    }

    copyFileSync(renewed.certFile, files.certFile);
    await waitFor(
      async () => (await statusTrusting(old, port)) && gateway.logs().includes('keeping the last HTTPS'),
    );
    expect(await statusTrusting(old, port)).toBe(200);
    copyFileSync(renewed.keyFile, files.keyFile);
    expect(await waitFor(() => statusTrusting(next, port))).toBe(200);
    await expect(statusTrusting(old, port)).rejects.toThrow('certificate');
  },
);
