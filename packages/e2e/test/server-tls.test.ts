import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openBus } from '@bgpls/bus';
import { subscribe } from '@bgpls/client';
import { referenceWorkload } from '@bgpls/simulator';
import { openStore } from '@bgpls/store';
import {
  freePort,
  hasTool,
  runCli,
  startNats,
  startRedis,
  startStack,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { connect } from 'nats';
import { describe, expect, onTestFinished, test } from 'vitest';
import { makeAuthority } from '../src/servers/authority.ts';
import { makeOperator } from '../src/servers/nats-operator.ts';
import { recordingLog } from '../src/servers/recording-log.ts';
import { redisCommand } from '../src/servers/redis-client.ts';
import { startTlsFront } from '../src/servers/tls-front.ts';

const WRONG_NAME = /does not match certificate's altnames/;

async function stopped(starting) {
  const server = await starting;
  onTestFinished(() => server.stop());
  return server;
}

async function opened(open, settings) {
  const connection = await open(settings, recordingLog().log);
  onTestFinished(() => connection.close());
  return connection;
}

const natsProblem = async (settings) => (await opened(openBus, settings)).problem();
const redisProblem = async (settings) => (await opened(openStore, settings)).problem();

function natsWithTls({ certFile, keyFile }, inside = '', outside = '') {
  return stopped(
    startNats({ config: `tls { cert_file: "${certFile}", key_file: "${keyFile}"\n${inside} }\n${outside}` }),
  );
}

async function redisWithTls({ certFile, keyFile }, caFile, config = '', sentinel = false) {
  const tlsPort = await freePort();
  const tls = `tls-port ${tlsPort}\ntls-cert-file ${certFile}\ntls-key-file ${keyFile}\ntls-ca-cert-file ${caFile}`;
  const server = await stopped(startRedis({ sentinel, config: `${tls}\ntls-auth-clients no\n${config}` }));
  return { ...server, tlsPort };
}

describe.skipIf(!hasTool('openssl'))('TLS', () => {
  test.each([
    ['127.0.0.1', 'localhost'],
    ['localhost', '127.0.0.1'],
  ])('a certificate for %s is good for that, and not for %s', async (right, wrong) => {
    const { caFile, issue } = makeAuthority();
    const nats = await natsWithTls(issue(right));
    const redis = await redisWithTls(issue(right), caFile);
    expect(await natsProblem({ url: `tls://${right}:${nats.port}`, caFile })).toBeUndefined();
    expect(await natsProblem({ url: `tls://${wrong}:${nats.port}`, caFile })).toMatch(WRONG_NAME);
    expect(await redisProblem({ url: `rediss://${right}:${redis.tlsPort}`, caFile })).toBeUndefined();
    expect(await redisProblem({ url: `rediss://${wrong}:${redis.tlsPort}`, caFile })).toMatch(WRONG_NAME);

    const cluster = `cluster-enabled yes\ntls-cluster yes\ncluster-announce-ip 127.0.0.1\ncluster-port ${await freePort()}`;
    const node = await redisWithTls(issue(right), caFile, cluster);
    await redisCommand(node, 'CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
    const store = await opened(openStore, { url: `rediss+cluster://${right}:${node.tlsPort}`, caFile });
    await waitFor(async () => !(await store.problem()));
    expect(await redisProblem({ url: `rediss+cluster://${wrong}:${node.tlsPort}`, caFile })).toMatch(
      WRONG_NAME,
    );
  });

  test('nats:// to a server that demands TLS checks the address too', async () => {
    const { caFile, issue } = makeAuthority();
    const nats = await natsWithTls(issue('127.0.0.1'), '', 'authorization { token: right }');
    const env = { NODE_EXTRA_CA_CERTS: caFile, BGPLS_NATS: nats.url.replace('//', '//wrong@') };
    const { stderr } = await runCli(['alto', '--alto-port', `${await freePort()}`], { env });
    expect(stderr).toContain('refused the login');
  });

  test('a server without TLS is not used where TLS is asked for', async () => {
    const { url, port } = await stopped(startNats());
    expect(await natsProblem({ url: `tls://127.0.0.1:${port}` })).toContain('does not offer TLS');
    expect(await natsProblem({ url, caFile: makeAuthority().caFile })).toContain('does not offer TLS');
    expect(await natsProblem({ url, tlsFirst: true })).toContain('leave out --nats-tls-first');
  });

  test('Redis, its Sentinel and the master that this names are each sent their name', async () => {
    const { caFile, issue } = makeAuthority();
    const redis = await stopped(startRedis());
    const front = await stopped(startTlsFront(redis.port, issue('localhost')));
    expect(await redisProblem({ url: `rediss://localhost:${front.port}`, caFile })).toBeUndefined();

    const config = `sentinel monitor main 127.0.0.1 ${front.port} 1\nsentinel down-after-milliseconds main 600000`;
    const sentinel = await stopped(startRedis({ sentinel: true, config }));
    const sentinelFront = await stopped(startTlsFront(sentinel.port, issue('localhost')));
    const url = `rediss+sentinel://localhost:${sentinelFront.port}/main`;
    expect(await redisProblem({ url, caFile })).toBeUndefined();
    expect([...front.serverNames, ...sentinelFront.serverNames]).toEqual(['localhost', 'localhost']);
  });

  test('a NATS node that the cluster announces by address is good by the name in the URL', async () => {
    const { caFile, issue } = makeAuthority();
    const ports = [await freePort(), await freePort()];
    const cluster = (own) =>
      `server_name: n${own}\ncluster { name: c, listen: "127.0.0.1:${ports[own]}", routes: ["nats://127.0.0.1:${ports[1 - own]}"] }`;
    const nodes = await Promise.all([0, 1].map((own) => natsWithTls(issue('localhost'), '', cluster(own))));
    await waitFor(async () => {
      const client = await connect({ servers: `localhost:${nodes[0].port}`, tls: { caFile } });
      const announced = client.info.connect_urls;
      await client.close();
      return announced?.length === 2;
    });
    const bus = await opened(openBus, { url: `tls://localhost:${nodes[0].port}`, caFile });
    bus.onCommand('me', () => 'heard');
    await nodes[0].kill();
    expect(await waitFor(() => bus.command('me', {}))).toBe('heard');
  });

  test('a stack and a subscriber reach a server that starts with TLS and wants credentials', async () => {
    const { caFile, issue } = makeAuthority();
    const pair = issue('127.0.0.1');
    const { config, credentials } = makeOperator({});
    const credsFile = join(temporaryDirectory(), 'user.creds');
    writeFileSync(credsFile, credentials);
    // Before 2.10.4 only a proxy can do that.
    const { port } = await natsWithTls(pair, 'handshake_first: true', config).catch(async (error) => {
      expect(error.message).toContain('unknown field');
      return stopped(
        startTlsFront((await natsWithTls(pair, '', `allow_non_tls: true\n${config}`)).port, pair),
      );
    });
    const url = `tls://127.0.0.1:${port}`;
    expect(await natsProblem({ url, caFile, credsFile })).toContain('needs --nats-tls-first');

    const args = [
      '--nats',
      url,
      '--nats-ca-file',
      caFile,
      '--nats-creds-file',
      credsFile,
      '--nats-tls-first',
    ];
    const stack = await stopped(startStack({ args }));
    await stack.addSpeaker('main');
    await stack.addNeighbor('main', '127.0.0.2');
    await (await stack.connectPeer('127.0.0.2')).announce(referenceWorkload({ routers: 2 }));
    await stack.waitForRoutes('main', 20);
    const events = [];
    const signal = AbortSignal.timeout(30_000);
    for await (const { type } of subscribe({ url, caFile, credsFile, tlsFirst: true, signal })) {
      events.push(type);
      if (type === 'synced') break;
    }
    expect([events.filter((type) => type === 'route').length, events.at(-1)]).toEqual([20, 'synced']);
    expect((await stack.json('/api/v1/nodes')).items).toHaveLength(2);
  });

  test('renewed files are used at the next connection, and half-written ones are passed over', async () => {
    const [old, renewed] = [makeAuthority(), makeAuthority()];
    const serverFiles = { ...old.issue('127.0.0.1'), caFile: makeAuthority().caFile };
    const clientFiles = { ...old.issue('client'), caFile: makeAuthority().caFile };
    const install = (files, { caFile, issue }, name) => {
      for (const [part, file] of Object.entries({ ...issue(name), caFile })) copyFileSync(file, files[part]);
    };
    install(serverFiles, old, '127.0.0.1');
    install(clientFiles, old, 'client');
    const nats = await natsWithTls(serverFiles, `ca_file: "${serverFiles.caFile}", verify: true`);
    const redis = await redisWithTls(serverFiles, serverFiles.caFile, 'tls-auth-clients yes');
    const bus = await opened(openBus, { url: nats.url, ...clientFiles });
    const store = await opened(openStore, { url: `rediss://127.0.0.1:${redis.tlsPort}`, ...clientFiles });
    bus.onCommand('me', () => 'heard');
    const reconnects = async () => {
      await Promise.all([nats.restart(), redis.restart()]);
      expect(await waitFor(() => bus.command('me', {}))).toBe('heard');
      await waitFor(async () => !(await store.problem()));
    };

    writeFileSync(clientFiles.keyFile, '');
    await reconnects();
    install(serverFiles, renewed, '127.0.0.1');
    install(clientFiles, renewed, 'client');
    await reconnects();
  });

  test('files that cannot serve are refused at the start, by name', async () => {
    const { caFile, issue } = makeAuthority();
    const [one, other] = [issue('a'), issue('b')];
    const url = 'tls://127.0.0.1:1';
    await expect(natsProblem({ url, certFile: one.certFile })).rejects.toThrow('needs its key');
    await expect(natsProblem({ url, ...one, keyFile: other.keyFile })).rejects.toThrow(other.keyFile);
    writeFileSync(caFile, 'not a certificate');
    await expect(natsProblem({ url, caFile })).rejects.toThrow(`${caFile} is not in PEM format`);
  });
});
