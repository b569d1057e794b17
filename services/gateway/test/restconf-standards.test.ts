import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasTool, temporaryDirectory } from '@bgpls/testkit';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { DATASTORE, refusal, startServers } from './harness.ts';

const servers = await startServers();
const gateway = await servers.gateway();
const neighbors = `${gateway.bgpPath('s')}/neighbors`;
const [present, absent] = ['127.0.0.2', '127.0.0.3'].map((address) => `${neighbors}/neighbor=${address}`);

const neighbor = (address, description = 'new') => ({
  neighbor: [{ 'neighbor-address': address, config: { description } }],
});
const stored = async () => (await gateway.request(DATASTORE)).text();
const tagOf = async (path, headers = {}) => (await gateway.request(path, { headers })).headers.get('etag');

async function status(method, path, headers) {
  const address = path.split('neighbor=')[1] ?? '127.0.0.3';
  const body = ['GET', 'HEAD', 'DELETE'].includes(method) ? undefined : neighbor(address);
  return (await gateway.request(path, { method, body, headers })).status;
}

afterAll(() => servers.stop());
beforeEach(async () => {
  await gateway.json(DATASTORE, { method: 'PUT', body: { 'ietf-restconf:data': {} } });
  await gateway.addSpeaker('s');
  await gateway.addNeighbor('s', '127.0.0.2');
});

describe('conditional requests', () => {
  const TARGETS = { present, absent, neighbors };

  test.each([
    ['PUT', 'present', 'if-none-match', '*', 412],
    ['PUT', 'absent', 'if-none-match', '*', 201],
    ['PUT', 'present', 'if-match', '*', 204],
    ['PUT', 'absent', 'if-match', '*', 412],
    ['PATCH', 'present', 'if-none-match', '*', 412],
    ['PATCH', 'present', 'if-match', '*', 204],
    ['DELETE', 'present', 'if-none-match', '*', 412],
    ['DELETE', 'present', 'if-match', '*', 204],
    ['DELETE', 'absent', 'if-match', '*', 409],
    ['POST', 'neighbors', 'if-match', '*', 201],
    ['POST', 'neighbors', 'if-none-match', '*', 412],
    ['PUT', 'present', 'if-match', '"other", TAG', 204],
    ['PUT', 'absent', 'if-match', 'TAG', 201],
    ['PUT', 'present', 'if-match', 'W/TAG', 412],
    ['PUT', 'present', 'if-match', '"0-json"', 412],
    ['PUT', 'present', 'if-none-match', 'W/TAG', 412],
    ['PUT', 'present', 'if-none-match', '"other"', 204],
    ['GET', 'present', 'if-match', '"other"', 412],
    ['GET', 'present', 'if-match', 'TAG', 200],
    ['GET', 'present', 'if-none-match', '*', 304],
    ['GET', 'absent', 'if-none-match', '*', 409],
  ])('%s of %s with %s: %s gives %i', async (method, target, header, value, expected) => {
    const before = await stored();
    const tag = await tagOf(present, { accept: 'application/xml' });
    expect(await status(method, TARGETS[target], { [header]: value.replace('TAG', tag) })).toBe(expected);
    expect((await stored()) !== before).toBe(method !== 'GET' && expected < 300);
  });

  test('of many that create one entry with If-None-Match, one succeeds', async () => {
    const gateways = [gateway, await servers.gateway()];
    const put = (index) =>
      gateways[index % 2].request(absent, {
        method: 'PUT',
        body: neighbor('127.0.0.3', `${index}`),
        headers: { 'if-none-match': '*' },
      });
    const answers = await Promise.all([0, 1, 2, 3].map(put));
    expect(answers.map((answer) => answer.status).sort()).toEqual([201, 412, 412, 412]);
  });

  test('each representation has its own tag, and 304 comes only for the same one, unchanged', async () => {
    const forms = ['application/json', 'application/xml'].flatMap((accept) =>
      ['gzip', 'identity'].map((coding) => ({ accept, 'accept-encoding': coding })),
    );
    const tags = await Promise.all(forms.map((form) => tagOf(DATASTORE, form)));
    expect(new Set(tags).size).toBe(4);
    const again = () =>
      Promise.all(forms.map((form) => status('GET', DATASTORE, { ...form, 'if-none-match': tags[0] })));
    expect(await again()).toEqual([304, 200, 200, 200]);
    await status('PUT', absent);
    expect(await again()).toEqual([200, 200, 200, 200]);
  });

  test('an answer that holds state is never called unchanged, and state alone has no tag', async () => {
    expect(await status('GET', '/rests/data', { 'if-none-match': await tagOf('/rests/data') })).toBe(200);
    expect(await tagOf('/rests/data')).toMatch(/^".+"$/);
    expect(await tagOf('/rests/data/bgp-rib:bgp-rib')).toBeNull();
    expect(await tagOf(`${present}?content=nonconfig`)).toBeNull();
  });

  test('a tag that is only a revision, as earlier versions gave, still guards a write', async () => {
    const tag = (await tagOf(DATASTORE)).replace(/-.*"/, '"');
    expect(await status('PUT', present, { 'if-match': tag })).toBe(204);
    expect(await status('DELETE', present, { 'if-match': tag })).toBe(412);
  });
});

describe('discovery', () => {
  const LIBRARY = '/rests/data/ietf-yang-library:modules-state';

  test.each(['/rests', '/restconf'])('%s leads to the library and the capabilities', async (root) => {
    const version = '2016-06-21';
    expect((await gateway.json(root))['ietf-restconf:restconf']['yang-library-version']).toBe(version);
    expect(await gateway.json(`${root}/yang-library-version`)).toEqual({
      'ietf-restconf:yang-library-version': version,
    });
    expect(
      await gateway.json(`${root}/data/ietf-yang-library:modules-state/module=ietf-yang-library,${version}`),
    ).toMatchObject({
      'ietf-yang-library:module': [{ 'conformance-type': 'implement' }],
    });
    const path = `${root}/data/ietf-restconf-monitoring:restconf-state/capabilities`;
    const xml = await (
      await gateway.request(path, { headers: { accept: 'application/yang-data+xml' } })
    ).text();
    expect(xml).toContain('<capabilities xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf-monitoring">');
    for (const name of ['defaults:1.0?basic-mode=explicit', 'depth:1.0', 'fields:1.0'])
      expect(xml).toContain(`<capability>urn:ietf:params:restconf:capability:${name}</capability>`);
    expect((await refusal(gateway.request(path, { method: 'DELETE' }))).status).toBe(405);
  });

  test('the library lists every module that the datastore names, and is no configuration', async () => {
    const { module } = (await gateway.json(LIBRARY))['ietf-yang-library:modules-state'];
    const named = (await (await gateway.request('/rests/data')).text()).matchAll(/"([a-z][\w-]+):[\w-]+"/g);
    expect(module.map(({ name }) => name)).toEqual(
      expect.arrayContaining([...named].map(([, name]) => name)),
    );
    expect(await stored()).not.toContain('modules-state');
  });

  test.skipIf(!hasTool('yanglint'))("libyang takes the library as valid for the IETF's module", async () => {
    const file = join(temporaryDirectory(), 'library.xml');
    writeFileSync(
      file,
      await (await gateway.request(LIBRARY, { headers: { accept: 'application/xml' } })).text(),
    );
    expect(
      spawnSync('yanglint', ['--yang-library', '--type', 'get', file], { encoding: 'utf8' }),
    ).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});
