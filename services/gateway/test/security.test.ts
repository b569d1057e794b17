import { execFileSync } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { resolveConfig } from '@bgpls/config';
import { createLogger } from '@bgpls/runtime';
import { openStore } from '@bgpls/store';
import { hasTool, runCli, temporaryDirectory } from '@bgpls/testkit';
import { afterAll, expect, test } from 'vitest';
import { DATASTORE, LEGACY_PROTOCOLS, refusal, startServers } from './harness.ts';

const directory = temporaryDirectory();
const usersFile = join(directory, 'users');
const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;
const routes = [];

function recordRoutes({ fastify }) {
  fastify.addHook('onRoute', ({ method, url }) => {
    for (const each of [method].flat())
      routes.push({ method: each, path: url.replace('::', '%3A').replace(/:\w+|\*/g, 'x') });
  });
}

/** Unlike `fetch`, this sends any method and any `Host`, and need not send the body. */
async function rawStatus(method, path, headers = {}, port = gateway.port) {
  const sent = request({ host: '127.0.0.1', port, method, path, headers, agent: false });
  sent.flushHeaders();
  const [response] = await once(sent, 'response');
  sent.destroy();
  return response.statusCode;
}

async function storedPassword() {
  return resolveConfig((await store.config.read()).document).speakers[0].neighbors[0].password;
}

const servers = await startServers();
const store = await openStore({ url: servers.redis.url }, createLogger('test', { level: 'silent' }));
await runCli(['user', 'add', 'viewer', '--users-file', usersFile], { input: 'look only\r\n' });
subscribe('fastify.initialization', recordRoutes);
const gateway = await servers.gateway({ password: 'own-password', usersFile });
unsubscribe('fastify.initialization', recordRoutes);
await gateway.addSpeaker('s');
await gateway.addNeighbor('s', '127.0.0.2', { config: { 'auth-password': 'hunter2' } });
afterAll(() => {
  store.close();
  return servers.stop();
});

test('every route but health needs a login, and every write refuses the read-only role', async () => {
  expect(routes).toEqual(
    expect.arrayContaining([
      { method: 'GET', path: '/' },
      { method: 'GET', path: '/metrics' },
      { method: 'PATCH', path: '/rests/data/x' },
      { method: 'POST', path: '/api/v1/peers' },
      { method: 'POST', path: '/restconf/operations/bgp-peer-rpc%3Areset-session' },
    ]),
  );
  for (const { method, path } of [...routes, { method: 'GET', path: '/unknown' }]) {
    const isHealth = path === '/healthz' || path === '/readyz';
    expect(await rawStatus(method, path), `${method} ${path}`).toBe(isHealth ? 200 : 401);
    const isWrite =
      !['GET', 'HEAD', 'OPTIONS'].includes(method) && !/(compute-path|\/load|\/failures)$/.test(path);
    // With a real speaker, the API would wait for a RIB service.
    const status = await rawStatus(method, `${path}?speaker=absent`, {
      authorization: basic('viewer:look only'),
      'content-length': 0,
    });
    if (isWrite) expect(status, `${method} ${path}`).toBe(403);
    else expect([401, 403], `${method} ${path}`).not.toContain(status);
  }
});

test('auth-password is never returned or logged, and writing back what was read keeps it', async () => {
  const neighbor = `${gateway.bgpPath('s')}/neighbors/neighbor=127.0.0.2`;
  for (const path of [neighbor, `${neighbor}/config`, gateway.bgpPath('s'), LEGACY_PROTOCOLS, DATASTORE]) {
    for (const accept of ['application/json', 'application/xml']) {
      const body = await (await gateway.request(path, { headers: { accept } })).text();
      expect(body).not.toMatch(/hunter2|auth-password/);
      await gateway.json(path, { method: 'PUT', body });
      expect(await storedPassword()).toBe('hunter2');
    }
  }
  expect(await refusal(gateway.request(`${neighbor}/config/auth-password`))).toMatchObject({
    tag: 'data-missing',
  });
  expect(gateway.logs()).not.toMatch(/hunter2|own-password|look only/);

  await gateway.json(`${neighbor}/config/auth-password`, { method: 'DELETE' });
  expect(await storedPassword()).toBeUndefined();
  await gateway.json(`${neighbor}/config`, {
    method: 'PATCH',
    body: { config: { 'auth-password': 'hunter3' } },
  });
  expect(await storedPassword()).toBe('hunter3');
});

test('another site can neither write nor, under a name of its own, read', async () => {
  const { authorization } = gateway;
  expect(await rawStatus('DELETE', LEGACY_PROTOCOLS, { authorization, origin: 'https://example.org' })).toBe(
    403,
  );
  expect(
    await rawStatus('GET', LEGACY_PROTOCOLS, { authorization, host: `example.org:${gateway.port}` }),
  ).toBe(403);
  expect(await rawStatus('GET', LEGACY_PROTOCOLS, { authorization, origin: gateway.url })).toBe(200);
});

test('a body that is too large is refused before it is sent', async () => {
  const headers = {
    authorization: gateway.authorization,
    'content-type': 'text/xml',
    'content-length': 1024 * 1024 + 1,
  };
  expect(await rawStatus('PUT', LEGACY_PROTOCOLS, headers)).toBe(413);
});

test('failed logins count against the client behind a trusted proxy, and otherwise against the socket', async () => {
  for (const trustedProxies of [['127.0.0.0/8'], undefined]) {
    const other = await servers.gateway({ trustedProxies });
    const login = (password, client) =>
      rawStatus(
        'GET',
        '/rests',
        { authorization: basic(`admin:${password}`), 'x-forwarded-for': client },
        other.port,
      );
    const statuses = await Promise.all(
      Array.from({ length: 15 }, (_, index) => login(index, '198.51.100.1')),
    );
    expect(new Set(statuses)).toEqual(new Set([401, 429]));
    expect(await login('admin', '198.51.100.2')).toBe(trustedProxies ? 200 : 429);
  }
});

test('bad settings are one clear line', async () => {
  await expect(servers.gateway({ httpPort: gateway.port })).rejects.toThrow('the port is already in use');
  await expect(servers.gateway({ tlsCert: usersFile })).rejects.toThrow('both --tls-cert and --tls-key');
  await expect(servers.gateway({ tlsCert: usersFile, tlsKey: usersFile })).rejects.toThrow(
    'not in PEM format',
  );
  await expect(servers.gateway({ trustedProxies: ['proxy'] })).rejects.toThrow(
    '--trusted-proxies takes addresses',
  );
});

test.skipIf(!hasTool('openssl'))('HTTPS is served, and the commands check its certificate', async () => {
  const [tlsCert, tlsKey] = [join(directory, 'cert.pem'), join(directory, 'key.pem')];
  const options = 'req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...options.split(' '), '-out', tlsCert, '-keyout', tlsKey], { stdio: 'ignore' });
  const { port } = await servers.gateway({ tlsCert, tlsKey });
  const command = ['config', 'export', '--url', `https://127.0.0.1:${port}`];
  expect((await runCli([...command, '--ca-file', tlsCert])).stdout).toContain(
    '"neighbor-address": "127.0.0.2"',
  );
  expect(await runCli(command)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('self-signed certificate'),
  });
});

test('an export imports again with its keys, which another store takes from the environment', async () => {
  const env = { BGPLS_URL: gateway.url, BGPLS_PASSWORD: 'own-password' };
  const password = await storedPassword();
  const exported = await runCli(['config', 'export'], { env });
  expect(exported.stdout).not.toContain(password);
  expect(exported.stderr).toContain('keys are not exported');
  await gateway.addSpeaker('extra');
  expect(await runCli(['config', 'import', '-'], { env, input: exported.stdout })).toMatchObject({ code: 0 });
  expect(await gateway.json(DATASTORE)).toEqual(JSON.parse(exported.stdout));
  expect(await storedPassword()).toBe(password);

  await gateway.json(LEGACY_PROTOCOLS, { method: 'DELETE' });
  await gateway.addSpeaker('extra');
  const keyless = await runCli(['config', 'import', '-'], { env, input: exported.stdout });
  expect(keyless).toMatchObject({ code: 1, stderr: expect.stringContaining('no password is stored') });
  const file = join(directory, 'config.json');
  writeFileSync(
    file,
    exported.stdout.replace('"bgpls:has-password"', (member) => `"auth-password": "\${KEY}", ${member}`),
  );
  await runCli(['config', 'import', '--merge', file], { env: { ...env, KEY: 'from-env' } });
  expect(resolveConfig((await store.config.read()).document).speakers).toMatchObject([
    { name: 'extra' },
    { name: 's', neighbors: [{ password: 'from-env' }] },
  ]);
});

test('`bgpls user` edits the file, and keeps its comments', async () => {
  const env = { BGPLS_USERS_FILE: join(directory, 'edited') };
  writeFileSync(env.BGPLS_USERS_FILE, `# staff\n${readFileSync(usersFile)}`);
  await runCli(['user', 'add', 'ann', '--role', 'admin'], { env, input: 'first' });
  expect((await runCli(['user', 'add', 'ann'], { env, input: 'second' })).stdout).toBe(
    'Changed ann (admin).\n',
  );
  await runCli(['user', 'remove', 'viewer'], { env });
  expect((await runCli(['user', 'list'], { env })).stdout).toBe('ann admin\n');
  expect(readFileSync(env.BGPLS_USERS_FILE, 'utf8')).toMatch(/^# staff\nann:admin:\$scrypt\$\S+\n$/);
});
