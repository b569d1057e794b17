import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Errors, endPoints, find, labelsOf } from '@bgpls/pcep';
import { SimulatedPcc } from '@bgpls/simulator';
import {
  eventually,
  freePort,
  hasShared,
  hasTool,
  runCli,
  sharedPath,
  startService,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { idOf, linkRoutes, PceLab, through } from '../src/pce/lab.ts';
import { YANG_MODULE, yanglint } from '../src/yang.ts';

const metric = (metricType, more) => ({ kind: 'metric', metricType, value: 0, ...more });
const bound = (metricType, value) => metric(metricType, { bound: true, value, mandatory: true });
const TE = metric(2);
const host = (address, more) => ({ kind: 'ipv4Prefix', address, length: 32, ...more });
const xro = (...hops) => ({ kind: 'xro', mandatory: true, hops });
const lspa = (masks) => ({
  kind: 'lspa',
  excludeAny: 0,
  includeAny: 0,
  includeAll: 0,
  setupPriority: 7,
  holdingPriority: 7,
  ...masks,
});

let lab;
let r1;
const commands = [];
const cli = (...args) => runCli([...args, '--url', lab.stack.url]);
const labelsOn = (name, labels) => eventually(() => expect(r1.path(name)?.labels).toEqual(labels));
const shown = (name, members) =>
  eventually(async () => expect(await lab.policy(name)).toMatchObject(members));
const connect = (pcc, port = lab.pcepPort) => waitFor(() => pcc.connect(port));

beforeAll(async () => {
  lab = await PceLab.start('--hold-down', '2');
  // Not its router ID, so that only its requests and reports say which router it is.
  r1 = new SimulatedPcc({ routerId: idOf(1), localAddress: '127.0.9.101', msd: 2 });
  r1.onMessage = ({ type, objects }) => {
    if (type !== 'PCUpd' && type !== 'PCInitiate') return;
    commands.push(`${type} ${r1.paths.get(find(objects, 'lsp').plspId)?.name ?? 'new'}`);
    return labelsOf(find(objects, 'ero')?.hops ?? []).includes(666) ? Errors.badLabel : undefined;
  };
  await connect(r1);
  await lab.holding();
});

afterAll(async () => {
  r1?.close();
  await lab?.stack.stop();
});

describe('requests', () => {
  test.each([
    ['', [], [16_004]],
    ['metric=te', [TE], through(2)],
    ['metric=delay', [metric(12)], through(3)],
    ['metric=te&maxDelay=2500', [TE, bound(12, 2500)], through(3)],
    ['metric=te&maxHops=1', [TE, bound(3, 1)], [16_004]],
    ['metric=te&maxCost=19', [bound(2, 19)], undefined],
    ['metric=te&bandwidth=2G', [TE, { kind: 'bandwidth', octetsPerSecond: 2.5e8 }], through(3)],
    ['metric=te&includeAll=1', [TE, lspa({ includeAll: 2 })], [16_004]],
    ['metric=delay&includeAny=5', [metric(12), lspa({ includeAny: 32 })], undefined],
    ['metric=te&excludeNodes=r2', [TE, xro(host(idOf(2), { attribute: 1 }))], through(3)],
    [
      'metric=te&excludeLinks=10.2.4.4&excludeSrlgs=13',
      [TE, xro(host('10.2.4.4'), { kind: 'srlg', srlg: 13 })],
      through(5),
    ],
    ['metric=te&excludeNodes=127.0.9.2', [TE, xro(host(idOf(2)))], through(3)],
    ['via=r5', [{ kind: 'iro', hops: [host(idOf(5))] }], through(5)],
  ])('get the path of /paths?%s', async (query, objects, labels) => {
    const reply = await r1.request(idOf(4), objects);
    const { paths } = await lab.stack.json(`/api/v1/paths?from=r1&to=r4&${query}`);
    expect(paths[0]?.segments.map(({ sid }) => sid)).toEqual(labels);
    expect(labels ? labelsOf(find(reply.objects, 'ero').hops) : reply.objects[1].kind).toEqual(
      labels ?? 'noPath',
    );
  });

  test.each([
    [{ kind: 'unknown', code: 0x631, value: '' }, Errors.unknownClass],
    [{ kind: 'unknown', code: 0x67, value: '' }, Errors.unknownType],
    [bound(14, 1), Errors.unsupportedParameter],
    [bound(1, 100), Errors.unsupportedParameter],
    [{ kind: 'objectiveFunction', objective: 2 }, Errors.unsupportedParameter],
    [xro(host('10.2.4.0', { length: 24 })), Errors.unsupportedParameter],
    [{ kind: 'iro', hops: [host('10.3.4.3')] }, Errors.unsupportedParameter],
    [{ kind: 'ipv4Association', associationType: 2, id: 1, source: idOf(1) }, Errors.unsupportedAssociation],
  ])('%j is an error if it is mandatory', async (object, error) => {
    const refusal = await r1.request(idOf(4), [TE, { ...object, mandatory: true }]);
    expect(refusal.objects).toMatchObject([{ kind: 'rp' }, { kind: 'error', ...error }]);
    expect((await r1.request(idOf(4), [TE, { ...object, mandatory: false }])).type).toBe('PCRep');
  });

  test('keep within the SID depth, give a metric that is asked for, and name an unknown end', async () => {
    const deep = [{ kind: 'iro', hops: [host(idOf(2)), host(idOf(5))] }];
    for (const objects of [[TE, bound(11, 1)], deep])
      expect((await r1.request(idOf(3), objects.concat(TE, xro(host('10.1.3.1'))))).objects[1].kind).toBe(
        'noPath',
      );
    const { objects } = await r1.request(idOf(4), [metric(2, { computed: true })]);
    expect(find(objects, 'metric').value).toBe(20);
    expect((await r1.request('127.0.9.77')).objects[1].tlvs).toEqual([
      { kind: 'noPathVector', unknownDestination: true },
    ]);
  });
});

test('only one session of each router within --pcc gets in', async () => {
  const from = (localAddress) => new SimulatedPcc({ routerId: idOf(1), localAddress }).connect(lab.pcepPort);
  await expect(from('127.0.8.1')).rejects.toThrow();
  await expect(from('127.0.9.101')).rejects.toThrow(/second session/);
  expect((await lab.state()).sessions).toMatchObject([
    { address: '127.0.9.101', router: { name: 'r1' }, msd: 2 },
  ]);
});

test('a broken path moves at once, a better one after the hold-down, and no other is touched', async () => {
  const to = { destination: idOf(4) };
  // A new session, so that no path is taken for the outcome of a request above.
  r1.close();
  await connect(r1);
  r1.add({ name: 'te', ...to, labels: [], attributes: [TE] });
  r1.add({ name: 'delay', ...to, labels: through(3), attributes: [metric(12)] });
  r1.add({ name: 'tight', ...to, labels: through(2), attributes: [bound(2, 20)] });
  r1.add({ name: 'kept', ...to, labels: through(2), isKept: true });
  r1.add({ name: 'lossless', ...to, labels: through(2), attributes: [metric(14, { bound: true })] });
  await labelsOn('te', through(2));
  await shown('te', { hops: [{ name: 'r1' }, { name: 'r2' }, { name: 'r4' }] });
  const { policies } = await lab.stack.json('/api/v1/impact?failLinks=r2--r4');
  expect(policies.filter(({ name }) => !['kept', 'lossless'].includes(name))).toMatchObject([
    { name: 'te', headEnd: { name: 'r1' }, effect: 'moves' },
    { name: 'tight', effect: 'breaks', reason: expect.stringMatching(/within a TE metric of 20/) },
  ]);
  await lab.peer.withdraw(linkRoutes('2-4'));
  await shown('te', { reportedLabels: through(3), lastMove: { cause: 'broken', before: through(2) } });
  await shown('tight', { problem: { kind: 'broken' }, reportedLabels: through(2) });
  await shown('lossless', { control: 'none', problem: { kind: 'unsupported' } });

  await lab.peer.announce(linkRoutes('2-4'));
  const first = await waitFor(async () => (await lab.policy('te')).movesAt);
  await lab.peer.withdraw(linkRoutes('2-4'));
  await waitFor(async () => !(await lab.policy('te')).movesAt);
  const returnedAt = Date.now();
  await lab.peer.announce(linkRoutes('2-4'));
  await shown('te', { reportedLabels: through(2), lastMove: { cause: 'better' } });
  const movedAt = Date.parse((await lab.policy('te')).lastMove.at);
  expect(movedAt).toBeGreaterThanOrEqual(Math.max(returnedAt + 2000, Date.parse(first)));
  expect(commands.splice(0)).toEqual(['PCUpd te', 'PCUpd te', 'PCUpd te']);
  expect((await lab.policy('tight')).problem).toBeUndefined();
  await eventually(async () =>
    expect((await cli('changes', '--events')).stdout).toMatch(
      /te of r1 now has the labels 16003 16004: the link r2 - r4 went down/,
    ),
  );
});

test('a link that the path does not use can break it, by drawing a node segment', async () => {
  r1.add({ name: 'plain', destination: idOf(4), labels: [16_004], attributes: [lspa({ includeAll: 2 })] });
  await shown('plain', { cost: 15 });
  await lab.peer.announce(linkRoutes('3-4', { igp: 1 }));
  await shown('plain', { reportedLabels: [24_014], lastMove: { cause: 'broken' } });
  await lab.peer.announce(linkRoutes('3-4'));
});

test('a delegated path that is deeper than its own limit is broken', async () => {
  r1.add({ name: 'deep', destination: idOf(4), labels: through(2), attributes: [TE, bound(11, 1)] });
  await shown('deep', {
    problem: { kind: 'broken', message: expect.stringMatching(/2 labels, and may have 1/) },
  });
});

test('the impact of a failure is a break if the replacement has more labels than the router takes', async () => {
  const r5 = new SimulatedPcc({ routerId: idOf(5), localAddress: idOf(5), msd: 1 });
  onTestFinished(() => r5.close());
  r5.add({ name: 'shallow', destination: idOf(1), labels: [24_051], attributes: [TE] });
  await connect(r5);
  await shown('shallow', { cost: 50 });
  expect((await lab.stack.json('/api/v1/impact?failLinks=r1--r5')).policies).toMatchObject([
    { name: 'shallow', effect: 'breaks', reason: 'the path needs 2 labels, and the router takes 1' },
  ]);
});

test('a policy is tried, added, exported, removed and imported', async () => {
  const add = ['policy', 'add', 'r1', 'r4', '--color', '100', '--metric', 'delay', '--binding-sid', '1111'];
  const name = 'bgpls-r1-r4-100';
  expect(await cli(...add, '--dry-run')).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringMatching(/Labels +16003 16004/),
  });
  expect(await lab.policy(name)).toBeUndefined();
  await cli(...add);
  await labelsOn(name, through(3));
  expect(r1.path(name)).toMatchObject({
    color: 100,
    preference: 100,
    bindingSid: 1111,
    destination: idOf(4),
  });
  await expect(lab.addPolicy({ from: 'r1', to: 'r4', color: 100, name: 'twin' })).rejects.toThrow(/409/);
  await expect(lab.addPolicy({ from: 'r1', to: 'r4', color: 5, excludeNodes: 'r9' })).rejects.toThrow(/404/);
  await expect(
    lab.addPolicy({ from: 'r1', to: 'r4', color: 5, segments: '16004', metric: 'te' }),
  ).rejects.toThrow(/400/);
  const [list, one, exported] = await Promise.all([
    cli('policy', 'list'),
    cli('policy', 'show', name),
    cli('config', 'export'),
  ]);
  expect(list.stdout).toMatch(/bgpls-r1-r4-100 +r1 +r4 +100 +policy +computed +up +16003 16004/);
  expect(one.stdout).toMatch(/Hops +r1 → r3 → r4/);
  await cli('policy', 'remove', name);
  await labelsOn(name, undefined);
  const imported = await runCli(['config', 'import', '-', '--url', lab.stack.url], {
    input: exported.stdout,
  });
  expect(imported.code, imported.stderr).toBe(0);
  await labelsOn(name, through(3));

  // It is removed while the router is away.
  r1.close();
  await shown(name, { state: 'absent', problem: { kind: 'no-session' } });
  await lab.removePolicy(name);
  await connect(r1);
  await labelsOn(name, undefined);
});

describe("OpenDaylight's API", () => {
  const TOPOLOGY = '/restconf/operational/network-topology:network-topology/topology/pcep-topology';
  const NODE = 'pcc://127.0.9.101';
  const call = async (rpc, body, root = '/restconf') =>
    (
      await lab.stack.request(`${root}/operations/network-topology-pcep:${rpc}`, { method: 'POST', body })
    ).json();
  const input = (name, ...sids) => {
    const subobject = sids.map((sid) => ({
      'odl-pcep-segment-routing:sid': sid,
      'nai-type': 'ipv4-node-id',
      'ip-address': idOf(4),
    }));
    const ipv4 = { 'source-ipv4-address': idOf(1), 'destination-ipv4-address': idOf(4) };
    return {
      input: {
        node: NODE,
        name,
        ...(sids.length > 0 && { arguments: { 'endpoints-obj': { ipv4 }, ero: { subobject } } }),
      },
    };
  };
  // Pathman SR reads `output` on a refusal too, and fails on a name with the module's prefix.
  const refusal = (failure, { type, value }) => ({
    output: {
      failure,
      error: [{ 'error-object': { ignore: false, 'processing-rule': false, type, value } }],
    },
  });

  test.skipIf(!hasShared('pcep'))(
    "Pathman SR's requests create, list, update and remove a path",
    async () => {
      const guide = (rpc) =>
        readFileSync(sharedPath(`pcep/guide-${rpc}-sr-2018.xml`), 'utf8')
          .replace('pcc://43.43.43.43', NODE)
          .replace('update-tunnel', 'sr-path');
      expect(await call('add-lsp', guide('add-lsp'))).toEqual({ output: {} });
      expect(r1.path('sr-path').labels).toEqual([24_001]);
      expect(await call('update-lsp', guide('update-lsp'))).toEqual({ output: {} });
      const [{ 'network-topology-pcep:path-computation-client': pcc }] = (await lab.stack.json(TOPOLOGY))
        .topology[0].node;
      expect(pcc['stateful-tlv']['odl-pcep-ietf-stateful07:stateful']['lsp-update-capability']).toBe(true);
      const [path] = pcc['reported-lsp'].find(({ name }) => name === 'sr-path').path;
      expect(path['odl-pcep-ietf-stateful07:lsp'].operational).toBe('up');
      expect(
        path.ero.subobject.map((hop) =>
          ['sid-type', 'sid'].map((leaf) => hop[`odl-pcep-segment-routing:${leaf}`]),
        ),
      ).toEqual([
        ['ipv4-node-id', 24_002],
        ['ipv4-node-id', 24_001],
      ]);
      expect(await call('remove-lsp', guide('add-lsp').replace(/<arguments>.*<\/arguments>/s, ''))).toEqual({
        output: {},
      });
      expect(r1.path('sr-path')).toBeUndefined();
    },
  );

  test('refusals have its shape, and leave nothing behind', async () => {
    expect(await call('add-lsp', input('bad', 666))).toEqual(refusal('failed', Errors.badLabel));
    await eventually(async () => expect(await lab.policy('bad')).toBeUndefined());
    expect(await call('add-lsp', input('te', 16_004))).toEqual(refusal('unsent', Errors.nameInUse));
    expect(await call('update-lsp', input('none', 16_004))).toEqual(refusal('unsent', Errors.unknownPlspId));
    expect(await call('update-lsp', input('kept', 16_004))).toEqual(refusal('unsent', Errors.notDelegated));
    expect(await call('remove-lsp', input('te'))).toEqual(refusal('failed', Errors.notInitiated));
  });

  test("a router's own path keeps the labels that it was given, until that policy is removed", async () => {
    expect((await lab.stack.json(TOPOLOGY)).topology[0]['topology-types']).toEqual({
      'network-topology-pcep:topology-pcep': {},
    });
    expect(await call('update-lsp', input('te', ...through(5)), '/rests')).toEqual({
      'network-topology-pcep:output': {},
    });
    await shown('te', { control: 'explicit', reportedLabels: through(5) });
    const read = await lab.stack.request(
      '/rests/data/network-topology:network-topology/topology=pcep-topology?content=nonconfig',
      { headers: { accept: 'application/xml' } },
    );
    expect(await read.text()).toMatch(
      /<nai-type xmlns="urn:opendaylight:params:xml:ns:yang:pcep:segment:routing">ipv4-node-id/,
    );
    await lab.removePolicy('te');
    await labelsOn('te', through(2));
  });
});

test('a router gets no more than 100 updates a second, after a burst of 100', async () => {
  const r3 = new SimulatedPcc({ routerId: idOf(3), localAddress: idOf(3) });
  onTestFinished(() => r3.close());
  const times = [];
  r3.onMessage = () => void times.push(performance.now());
  for (let count = 0; count < 250; count++) r3.add({ name: `p${count}`, destination: idOf(4), labels: [] });
  const start = performance.now();
  await connect(r3);
  await waitFor(() => times.length === 250);
  expect(times.at(-1) - start).toBeGreaterThan(1500);
  const names = [];
  for (let after = ''; after !== undefined; ) {
    const page = await lab.stack.json(`/api/v1/policies?from=r3&limit=100&after=${after}`);
    names.push(...page.policies.map(({ name }) => name));
    after = page.next;
  }
  expect(names).toEqual([...r3.paths.values()].map(({ name }) => name).sort());
});

test('RSVP-TE and SRv6 paths, and what another PCE created, are listed and left alone', async () => {
  const r4 = new SimulatedPcc({ routerId: idOf(4), localAddress: idOf(4) });
  onTestFinished(() => r4.close());
  const updated = [];
  r4.onMessage = ({ type, objects }) => void updated.push(`${type} ${find(objects, 'lsp')?.plspId}`);
  const session = await connect(r4);
  const report = (plspId, name, setupType, hop, flags) => [
    { kind: 'srp', srpId: 0, tlvs: [{ kind: 'pathSetupType', setupType }] },
    { kind: 'lsp', plspId, delegate: true, ...flags, tlvs: [{ kind: 'symbolicPathName', name }] },
    endPoints(idOf(4), idOf(1)),
    { kind: 'ero', hops: [hop] },
  ];
  const lost = { kind: 'sr', label: 999 };
  const objects = [
    ...report(11, 'rsvp', 0, host('10.1.4.1')),
    ...report(12, 'srv6', 3, { kind: 'srv6', flags: 2, behavior: 1, sid: 'fc00::1', value: '' }),
    ...report(13, 'foreign', 1, lost, { create: true }),
    ...report(14, 'ours', 1, lost),
  ];
  session.send({ type: 'PCRpt', objects });
  await shown('ours', { problem: { kind: 'refused', error: Errors.unknownPlspId } });
  await shown('rsvp', {
    setupType: 'rsvp-te',
    control: 'none',
    report: { route: [{ prefix: '10.1.4.1/32' }] },
  });
  await shown('srv6', { setupType: 'srv6', control: 'none', report: { route: [{ srv6Sid: 'fc00::1' }] } });
  await shown('foreign', { control: 'none', problem: { kind: 'unsupported' } });
  expect(updated).toEqual(['PCUpd 14']);
});

test('of two instances one acts, and the other takes over; the second demands TCP MD5', async () => {
  const port = await freePort();
  const env = { BGPLS_NATS: lab.stack.natsUrl, BGPLS_REDIS: lab.stack.redisUrl, BGPLS_PCEP_PASSWORD: 'key' };
  const second = await startService(
    'pce',
    ['--pcep-port', `${port}`, '--pcep-bind', '127.0.0.1', '--pcc', '127.0.9.0/24'],
    { env },
  );
  const r2 = new SimulatedPcc({ routerId: idOf(2), localAddress: idOf(2) });
  onTestFinished(() => Promise.all([r2.close(), second.stop()]));
  const creations = [];
  r2.onMessage = ({ objects }) => void (find(objects, 'ipv4EndPoints') && creations.push(objects));
  await r2.connect(port, '127.0.0.1', 'key');
  await waitFor(async () =>
    (await lab.state()).sessions.some(({ address, acts }) => address === idOf(2) && acts),
  );
  await connect(r2);
  await lab.holding();
  await lab.addPolicy({ from: 'r2', to: 'r4', color: 9, name: 'green', metric: 'te' });
  await eventually(() => expect(r2.path('green')?.labels).toEqual([16_004]));
  await second.kill();
  await lab.peer.withdraw(linkRoutes('2-4'));
  await eventually(() => expect(r2.path('green').labels).toEqual([16_003, 16_004]));
  expect(creations).toHaveLength(1);
  expect(await (await lab.stack.request('/metrics')).text()).toMatch(
    /bgpls_pce_moves_total\{cause="broken".*\} [1-9]/,
  );
});

test.skipIf(!hasTool('yanglint'))('the stored policies are valid for the YANG module', async () => {
  await lab.addPolicy({ from: 'r5', to: 'r4', color: 1, bandwidth: '1G', via: ['r1'], excludeAny: '1,2' });
  await lab.addPolicy({ from: 'r5', to: 'r4', color: 2, segments: '16001,16004,16001', bindingSid: 1111 });
  const file = join(temporaryDirectory(), 'policies.json');
  const stored = await lab.stack.json('/rests/data/bgpls:policies?content=config');
  expect(stored['bgpls:policies'].policy.at(-1).segment).toHaveLength(3);
  writeFileSync(file, JSON.stringify(stored));
  expect(yanglint('--type', 'config', YANG_MODULE, file)).toBe('');
});
