import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLogger } from '@bgpls/runtime';
import { afterAll, afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { openGuard } from '../src/index.ts';
import { hashPassword, readUsersFile } from '../src/login/index.ts';

const directory = mkdtempSync(join(tmpdir(), 'bgpls-login-'));
afterAll(() => rmSync(directory, { recursive: true }));
afterEach(() => vi.useRealTimers());

function open(settings = {}, bind = '127.0.0.1') {
  const guard = openGuard({ user: 'admin', ...settings }, bind, createLogger('test', { level: 'silent' }));
  onTestFinished(() => guard.close());
  const status = (login, address = '10.0.0.1', socket = {}) =>
    guard
      .login(
        { headers: { authorization: `Basic ${Buffer.from(login).toString('base64')}` }, socket },
        address,
      )
      .then(
        ({ role }) => role,
        (error) => error.statusCode,
      );
  return { guard, status };
}

function stopClock() {
  vi.useFakeTimers({ toFake: ['performance'] });
}

const times = (count, attempt) => Promise.all(Array.from({ length: count }, (_, index) => attempt(index)));
const countOf = (statuses, wanted) => statuses.filter((status) => status === wanted).length;

test('the default login holds on loopback only, and only until another is set', async () => {
  expect(await open({}, '::1').status('admin:admin')).toBe('admin');
  for (const bind of ['0.0.0.0', '::', '10.0.0.1', '127.example.net'])
    expect(() => open({}, bind)).toThrow('BGPLS_PASSWORD');
  const { status } = open({ password: 'pä:ss' }, '0.0.0.0');
  expect(await status('admin:admin')).toBe(401);
  expect(await status('admin:pä:ss')).toBe('admin');
  expect(await status(Buffer.from('admin:pä:ss', 'latin1'))).toBe('admin');
});

test('guesses sent at once are limited for their address and user alone, and only for a time', async () => {
  stopClock();
  const { status } = open();
  const connection = {};
  expect(await status('admin:admin', '10.0.0.1', connection)).toBe('admin');
  const statuses = await times(100, (index) => status(`admin:guess${index}`));
  expect([countOf(statuses, 401), countOf(statuses, 429)]).toEqual([10, 90]);
  expect(await status('admin:admin')).toBe(429);
  expect(await status('admin:admin', '10.0.0.1', connection)).toBe('admin');
  expect(await status('admin:admin', '10.0.0.2')).toBe('admin');
  expect(await status('other:guess')).toBe(401);
  vi.advanceTimersByTime(30_000);
  expect(await status('admin:admin')).toBe('admin');
});

test('guesses at many users from all over one IPv6 /64 share a limit', async () => {
  stopClock();
  const { status } = open();
  expect(countOf(await times(80, (index) => status(`user${index}:x`, `2001:db8::${index}:1`)), 401)).toBe(50);
  expect(await status('admin:admin', '2001:db8:0:1::1')).toBe('admin');
});

test('a script that repeats an old password limits only itself', async () => {
  stopClock();
  const { status } = open();
  expect(countOf(await times(100, () => status('admin:old')), 429)).toBe(90);
  expect(countOf(await times(100, () => status('admin:admin')), 'admin')).toBe(100);
});

// From Python: hashlib.scrypt(b'correct horse', salt=b'0123456789abcdef', n=2**14, r=8, p=5, dklen=32)
const HASH = '$scrypt$ln=14,r=8,p=5$MDEyMzQ1Njc4OWFiY2RlZg$02g8+CvQr/5XQicw/DXknMkHCBzrhOhaA5Est23cFMI';

test('a users file gives roles, replaces the default login, and is reloaded', async () => {
  const usersFile = join(directory, 'users');
  writeFileSync(usersFile, Buffer.from(`\uFEFF# staff\r\n\r\nann : Read-Only : ${HASH}\r\n`, 'utf16le'));
  const { status } = open({ usersFile });
  expect(await status('ann:correct horse')).toBe('read-only');
  expect(await status('ann:wrong')).toBe(401);
  expect(await status('admin:admin')).toBe(401);
  writeFileSync(usersFile, `ann:admin:${await hashPassword('new')}\n`);
  await expect.poll(() => status('ann:correct horse'), { timeout: 60_000 }).toBe(401);
  expect(await status('ann:new')).toBe('admin');
});

test.each([
  ['ann:admin:hunter2', 'line 1: this is no password hash'],
  [`\nann:root:${HASH}`, 'line 2: expected NAME:ROLE:HASH'],
  [`ann:admin:${HASH}\nann:admin:${HASH}`, 'line 2: the user ann is there twice'],
])('a faulty users file is refused by line: %#', (content, message) => {
  writeFileSync(join(directory, 'faulty'), content);
  expect(() => readUsersFile(join(directory, 'faulty'))).toThrow(message);
});

const OWN = 'localhost:8181';

test.each([
  ['GET', { host: '[::1]:8181' }, true],
  ['GET', { host: 'LOCALHOST.' }, true],
  ['GET', { host: 'bgpls.example.net' }, true],
  ['GET', { host: 'rebound.example.org:8181' }, false],
  ['GET', { host: 'localhost.example.org' }, false],
  ['POST', { host: OWN, origin: `http://${OWN}` }, true],
  ['POST', { host: OWN, origin: 'http://localhost:3000' }, false],
  ['POST', { host: OWN, origin: 'null' }, false],
  ['POST', { host: OWN, origin: 'https://proxy.example.net', 'sec-fetch-site': 'same-origin' }, true],
  ['POST', { host: OWN, 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'document' }, false],
  ['GET', { host: OWN, 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' }, false],
  ['GET', { host: OWN, 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, true],
])('%s with %j is let in: %s', (method, headers, isLetIn) => {
  const check = () =>
    open({ allowedHosts: ['BGPLS.example.net:443'] }).guard.checkOrigin({ method, headers });
  if (isLetIn) expect(check).not.toThrow();
  else expect(check).toThrow(expect.objectContaining({ statusCode: 403 }));
});
