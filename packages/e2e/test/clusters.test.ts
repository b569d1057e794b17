import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { subscribe } from '@bgpls/client';
import {
  eventually,
  freePort,
  hasTool,
  runCli,
  startNats,
  startRedis,
  temporaryDirectory,
} from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { assertFollows, converges, locRibConverges } from '../src/faults/convergence.ts';
import { startDeployment } from '../src/faults/deployment.ts';
import { Follower } from '../src/faults/follower.ts';
import { withJetStream } from '../src/faults/stream-replay.ts';
import { startNatsCluster, startRedisCluster, startRedisWithSentinel } from '../src/servers/clusters.ts';
import { redisCommand } from '../src/servers/redis-client.ts';

async function deploy(servers, options) {
  onTestFinished(() => Promise.all(servers.map((server) => server.stop())));
  const deployment = await startDeployment({ instances: 1, ...options });
  onTestFinished(() => deployment.stop());
  return deployment;
}

async function killUnderChurn({ network }, server) {
  network.startChurn();
  await network.churned(200);
  await server.kill();
  await network.churned(800);
  network.stopChurn();
}

test('the loss of a NATS node, and of a Redis Cluster master, changes nothing', {
  timeout: 300_000,
}, async () => {
  const [nats, redis] = await Promise.all([startNatsCluster(), startRedisCluster()]);
  const options = { natsUrl: nats.url, redisUrl: redis.url, instances: 2, env: { BGPLS_NATS_REPLICAS: '3' } };
  const deployment = await deploy([...nats.servers, ...redis.servers], options);
  const follower = new Follower(nats.url).join();
  onTestFinished(() => follower.leave());
  await converges(deployment, nats.url);

  const { cluster } = await withJetStream(nats.url, ({ streams }) => streams.info('BGPLS_RIB'));
  expect(cluster.replicas).toHaveLength(2);
  await killUnderChurn(deployment, nats.servers[Number(cluster.leader.slice(1))]);
  await converges(deployment, nats.url);

  // The master that holds the configuration and the leases is the worst one to lose.
  const slot = await redisCommand(redis.servers[0], 'CLUSTER', 'KEYSLOT', '{control}');
  await killUnderChurn(deployment, redis.servers[Math.floor((slot * 3) / 16384)]);
  await converges(deployment, nats.url);
  await eventually(() => assertFollows(follower, deployment.network.expected()));
  expect(deployment.network.sessions).toBe(8);
});

test('a Sentinel failover changes nothing', async () => {
  const [nats, redis] = await Promise.all([startNats(), startRedisWithSentinel()]);
  const deployment = await deploy([nats, ...redis.servers], { natsUrl: nats.url, redisUrl: redis.url });
  await converges(deployment, nats.url);
  await killUnderChurn(deployment, redis.servers[0]);
  await converges(deployment, nats.url);
  expect(deployment.network.sessions).toBe(8);
});

test('mutual TLS and passwords work for both servers', async ({ skip }) => {
  skip(!hasTool('openssl'), 'openssl is not installed');
  const directory = temporaryDirectory();
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(directory, name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-out', cert, '-keyout', key, ...subject],
    { stdio: 'ignore' },
  );
  const password = 'p@ss/word';
  const tlsPort = await freePort();
  const [nats, redis] = await Promise.all([
    startNats({
      config: `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}", verify: true }
        authorization { user: bgpls, password: "${password}" }`,
    }),
    startRedis({
      config: `tls-port ${tlsPort}\ntls-cert-file ${cert}\ntls-key-file ${key}\ntls-ca-cert-file ${cert}\nrequirepass ${password}`,
    }),
  ]);
  const natsUrl = `tls://bgpls:${encodeURIComponent(password)}@127.0.0.1:${nats.port}`;
  const redisUrl = `rediss://:${encodeURIComponent(password)}@127.0.0.1:${tlsPort}`;
  const files = Object.entries({ CA: cert, CERT: cert, KEY: key });
  const env = Object.fromEntries(
    ['NATS', 'REDIS'].flatMap((server) =>
      files.map(([name, file]) => [`BGPLS_${server}_${name}_FILE`, file]),
    ),
  );
  const deployment = await deploy([nats, redis], { natsUrl, redisUrl, env });
  await locRibConverges(deployment);
  expect(deployment.logs()).not.toMatch(/p(@|%40)ss/);

  let routes = 0;
  for await (const { type } of subscribe({ url: natsUrl, caFile: cert, certFile: cert, keyFile: key })) {
    if (type === 'synced') break;
    if (type === 'route') routes++;
  }
  expect(routes).toBe(Object.keys(deployment.network.expected()).length);

  for (const wrong of [
    { BGPLS_NATS: natsUrl.replace('word', 'secret') },
    { BGPLS_REDIS: redisUrl.replace('word', 'secret') },
  ]) {
    const { code, stdout, stderr } = await runCli(['rib'], {
      env: { ...env, BGPLS_NATS: natsUrl, BGPLS_REDIS: redisUrl, ...wrong },
    });
    expect(code).toBe(1);
    expect(stderr).toContain('refused the login');
    expect(stdout + stderr).not.toContain('secret');
  }
});
