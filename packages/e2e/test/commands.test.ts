import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { encodeAnnouncement } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import {
  cliProcess,
  eventually,
  freePort,
  hasTool,
  REPOSITORY,
  runCli,
  startStack,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { SaxesParser } from 'saxes';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { linkRoute, linkRoutes, loopbackRoute, nodeRoute } from '../src/named-routes.ts';

const FORMULA = '=1+1,"<b>&amp;\\N';
const ESCAPES = 'z\x1b[2J\u009b\n\u202e';
const SHOWN_ESCAPES = 'z\\x1b[2J\\x9b\\x0a\\u202e';
const CONTROL = /[^\n\P{Cc}]|\p{Bidi_Control}/u;
const SPEAKER = 'example-bgp-rib';

const unreserved = (octets) => ({ unreservedBandwidth: new Array(8).fill(octets) });

// A ring. From ams to fra, the way through router 2 is short but narrow, and that through router 4 long but wide.
const ROUTES = [
  ...['ams', FORMULA, 'fra', ESCAPES].flatMap((name, index) => [
    nodeRoute(index + 1, name),
    loopbackRoute(index + 1),
  ]),
  ...linkRoutes(1, 2, { ...unreserved(1.25e8), adminGroup: 0b101, srlgs: [7] }),
  ...linkRoutes(2, 3, unreserved(1.25e8)),
  ...linkRoutes(1, 4, { ...unreserved(1.25e9), igpMetric: 50 }),
  ...linkRoutes(4, 3, unreserved(1.25e9)),
];

let stack;
let peer;

const environment = (more = {}) => ({ BGPLS_URL: stack.url, BGPLS_SPEAKER: SPEAKER, ...more });
const bgpls = (line, more = {}) => runCli(line.split(' '), { env: environment(more) });
const api = (path) => stack.json(`/api/v1/${path}`);
const lines = (...all) => all.map((line) => `${line}\n`).join('');
const failure = (pattern) => ({
  code: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^bgpls: .*${pattern}.*\n$`)),
});

/** The output of a command that must succeed, with no warning and nothing that a terminal would act on. */
async function output(line, more = {}) {
  const { code, stdout, stderr } = await bgpls(line, more);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).not.toMatch(CONTROL);
  return stdout;
}

/** Runs a shell line in which `$BGPLS` is the command. */
function shell(line, more = {}) {
  const BGPLS = `${process.execPath} ${join(REPOSITORY, 'bin/bgpls.js')}`;
  const env = { PATH: process.env.PATH, TERM: 'xterm', SHELL: '/bin/sh', BGPLS, ...environment(more) };
  return promisify(execFile)('bash', ['--norc', '-o', 'pipefail', '-c', line], { env });
}

async function announceRing() {
  peer = await stack.connectPeer('127.0.0.2');
  await peer.announce(ROUTES);
  await eventually(async () => {
    const [nodes, links, prefixes] = await Promise.all(
      ['nodes', 'links', 'prefixes'].map((list) => api(`${list}?speaker=${SPEAKER}`)),
    );
    expect([nodes.items.filter(({ srgb }) => srgb.length).length, links.total, prefixes.total]).toEqual([
      4, 8, 4,
    ]);
    expect((await api('peers')).peers[0]).toMatchObject({ state: 'established', routes: 16 });
  });
}

beforeAll(async () => {
  stack = await startStack({ args: ['--stale-time', '3600'] });
});

afterAll(async () => {
  peer?.drop();
  await stack?.stop();
});

test('a gateway that is absent, is something else, or refuses the login gives one line', async () => {
  const other = createServer((_, response) => response.end('<html>')).listen(await freePort(), '127.0.0.1');
  await once(other, 'listening');
  const results = await Promise.all([
    bgpls(`watch --url 127.0.0.1:${await freePort()}`),
    bgpls(`peers --url 127.0.0.1:${Object(other.address()).port}`),
    bgpls('export --format graphml', { BGPLS_PASSWORD: 'wrong' }),
  ]).finally(() => other.close());
  expect(results).toEqual([
    failure('is bgpls running there'),
    failure('is it a bgpls gateway'),
    failure('BGPLS_PASSWORD'),
  ]);
});

test('status tells how to begin, and one peer add creates the speaker', async () => {
  expect(await bgpls('status')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('bgpls peer add ADDRESS --as N'),
  });
  const adding = output(
    'peer add 127.0.0.2 --as 65000 --passive --router-id 10.9.9.9 --description rr --wait 100',
    { BGPLS_SPEAKER: '' },
  );
  await announceRing();
  expect(await adding).toBe(
    lines(
      `Created speaker ${SPEAKER}, with AS 65000 and router ID 10.9.9.9.`,
      `Added peer 127.0.0.2 to ${SPEAKER}.`,
      `Waiting for it to connect to 127.0.0.1, port ${stack.bgpPort}.`,
      'The session is established.',
    ),
  );
  await stack.waitForRoutes(SPEAKER, 16);
  expect(await output('status')).toMatch(/^example-bgp-rib +65000 +10.9.9.9 +1\/1 +16 +4 +8 +4$/m);
});

describe.concurrent('reading', () => {
  test('nodes is an aligned table in which names stay text', async () => {
    expect(await output('nodes')).toBe(
      lines(
        'NAME                    ROUTER ID  IGP ID          LINKS  PREFIXES  SRGB         AREAS',
        `${FORMULA}        10.9.0.2   0009.0000.0002      2         1  16000-23999  IS-IS L2`,
        'ams                     10.9.0.1   0009.0000.0001      2         1  16000-23999  IS-IS L2',
        'fra                     10.9.0.3   0009.0000.0003      2         1  16000-23999  IS-IS L2',
        `${SHOWN_ESCAPES}  10.9.0.4   0009.0000.0004      2         1  16000-23999  IS-IS L2`,
      ),
    );
    expect(await output('nodes 10.9.0.4')).toMatch(/^In IS-IS L2:\n {2}Host name +z\\x1b/m);
  });

  test('links and prefixes are filtered', async () => {
    expect((await output('links AMS --wide')).split('\n').map((line) => line.split(/ {2,}/))).toEqual([
      [
        'FROM',
        'TO',
        'INTERFACE',
        'FAR END',
        'IGP',
        'BANDWIDTH',
        'UNRESERVED',
        'GROUPS',
        'SRLGS',
        'SIDS',
        'AREA',
      ],
      [
        'ams',
        FORMULA,
        '10.1.2.1',
        '10.2.1.1',
        '10',
        '10 Gbit/s',
        '1 Gbit/s',
        '0,2',
        '7',
        '24012',
        'IS-IS L2',
      ],
      [
        'ams',
        SHOWN_ESCAPES,
        '10.1.4.1',
        '10.4.1.1',
        '50',
        '10 Gbit/s',
        '10 Gbit/s',
        '-',
        '-',
        '24014',
        'IS-IS L2',
      ],
      [''],
    ]);
    expect(await output('prefixes --match fra --area L2')).toBe(
      lines('PREFIX       ROUTER  METRIC  AREA      SIDS', '10.9.0.3/32  fra          0  IS-IS L2  index 3'),
    );
  });

  test('path gives hops and labels under a constraint', async () => {
    const text = await output('path ams fra --bandwidth 2G');
    expect(text).toContain(`ams → ${SHOWN_ESCAPES} → fra (IGP metric 60, 2 hops)\n`);
    expect(text).toMatch(
      /Label stack, from the top:\n +24014 +adjacency SID to z.*\n +16003 +node SID to fra\n$/,
    );
    const pair = JSON.parse(await output('path ams fra --disjoint link --json'));
    expect(pair.paths.map(({ cost }) => cost)).toEqual([20, 60]);
  });

  test('path takes every constraint, and tells no path from a mistake', async () => {
    const all =
      '--metric HOPS --bandwidth 1M --priority 3 --exclude-nodes 10.9.0.4 --exclude-links 10.1.4.1 --exclude-srlgs 5,6 ' +
      '--exclude-srlgs 7 --exclude-any 9 --include-any 0,1 --include-all 2 --topology 0 --max-paths 2 --dataplane none';
    expect(await bgpls(`path ams fra ${all}`)).toEqual({
      code: 2,
      stdout: expect.stringMatching(/^No path from ams to fra .*SRLG/),
      stderr: '',
    });
    expect(await bgpls('path ams fra --algorithm 128 --exclude-any red')).toEqual(
      failure('--exclude-any must be'),
    );
  });

  test('the JSON export has the names as they are', async () => {
    const { nodes, links, prefixes, ...rest } = JSON.parse(await output('export'));
    expect(nodes.map(({ name }) => name)).toEqual([FORMULA, 'ams', 'fra', ESCAPES]);
    expect([links, prefixes]).toEqual([(await api('links')).items, (await api('prefixes')).items]);
    expect(rest).toEqual({ speaker: SPEAKER, staleRoutes: 0 });
  });

  test('names stay text in the CSV', async () => {
    const rows = (await output('export --format csv')).split('\n');
    expect(rows).toHaveLength(10);
    expect(rows[0]).toMatch(/^from,to,area,localAddress,/);
    expect(rows[1]).toContain(
      `"'=1+1,""<b>&amp;\\N",ams,IS-IS L2,10.2.1.1,10.1.2.1,,,0,10,,,10000000000,,0 2,7,24021,`,
    );
    expect(rows[8]).toContain(`${SHOWN_ESCAPES},fra,`);
  });

  test.skipIf(!hasTool('dot'))('Graphviz reads the DOT export', async () => {
    const input = await output('export --format dot');
    const { objects, edges } = JSON.parse(execFileSync('dot', ['-Tjson'], { input, encoding: 'utf8' }));
    const drawn = ({ _ldraw_ }) => _ldraw_.flatMap(({ text }) => text ?? []).join('\n');
    expect(edges.map((edge) => [objects[edge.tail], objects[edge.head], edge].map(drawn)).sort()).toEqual([
      [FORMULA, 'ams', '10'],
      [FORMULA, 'fra', '10'],
      ['ams', SHOWN_ESCAPES, '50'],
      ['fra', SHOWN_ESCAPES, '10'],
    ]);
  });

  test('an XML parser reads the GraphML export', async () => {
    const parser = new SaxesParser({ xmlns: true });
    const [keys, nodes, edges] = [new Map(), new Map(), new Set<Map<string, string>>()];
    let [owner, name] = [new Map(), ''];
    parser.on('opentag', ({ local, uri, attributes: { id, key, source, target, 'attr.name': declared } }) => {
      expect(uri).toBe('http://graphml.graphdrawing.org/xmlns');
      if (local === 'key') keys.set(id?.value, declared?.value);
      if (local === 'node' || local === 'edge') owner = new Map();
      if (local === 'node') nodes.set(id?.value, owner);
      if (local === 'edge')
        edges.add(
          owner.set(
            'ends',
            [source, target].map((end) => nodes.get(end?.value).get('name')),
          ),
        );
      name = keys.get(key?.value);
    });
    parser.on('text', (text) => text.trim() && owner.set(name, text));
    parser.write(await output('export --format graphml')).close();
    expect([...nodes.values()].map((node) => node.get('name'))).toEqual([
      FORMULA,
      'ams',
      'fra',
      SHOWN_ESCAPES,
    ]);
    expect(edges.size).toBe(8);
    expect([...edges].map((edge) => Object.fromEntries(edge))).toContainEqual(
      expect.objectContaining({
        ends: ['ams', SHOWN_ESCAPES],
        igpMetric: '50',
        maxBandwidth: '10000000000',
        oneWay: 'false',
      }),
    );
  });

  test('check passes a sound network', async () => {
    expect((await output('check --strict')).match(/ none$/gm)).toHaveLength(12);
  });
});

test('watch shows changes, and check the faults that they make', async () => {
  const watch = cliProcess(['watch', '--kind', 'link'], /watching/, { env: environment() });
  await watch.restart();
  await peer.announce([nodeRoute(3, 'fra', { srAlgorithms: [0, 1] }), linkRoute(1, 4, { igpMetric: 70 })]);
  await waitFor(() => watch.logs().includes('IGP metric 50 → 70'));
  const [lenient, strict] = await Promise.all([bgpls('check --json'), bgpls('check --strict')]);
  expect([lenient.code, strict.code]).toEqual([0, 2]);
  expect(JSON.parse(lenient.stdout).findings).toMatchObject([{ check: 'asymmetric-metric' }]);

  await peer.withdraw([linkRoute(2, 3)]);
  await eventually(() =>
    expect(watch.logs()).toMatch(/^\d\d:\d\d:\d\d {2}removed {2}link {4}=1\+1.* → fra \(IS-IS L2\)$/m),
  );
  const { code, stdout } = await bgpls('check');
  expect(code).toBe(2);
  expect(stdout).toMatch(/^One-way links:\n {2}error .*fra.*^One-way links +1 error$/ms);
  expect(stdout + watch.logs()).not.toMatch(CONTROL);

  process.kill(stack.pids().gateway, 'SIGKILL');
  await eventually(() => expect(watch.logs()).toMatch(/warning: lost the connection.*watching/s));
  await peer.announce([linkRoute(2, 3)]);
  await eventually(() => expect(watch.logs()).toMatch(/added {4}link/));
  expect(watch.logs()).not.toContain(' node ');
  await watch.stop();
});

test('peers shows faults and errors, and a peer can be reset and removed', async () => {
  const faulty = encodeAnnouncement({
    nlri: [loopbackRoute(9).nlri],
    path: loopbackRoute(9).path,
    linkState: Buffer.from('04830009', 'hex'),
  });
  await peer.send(faulty);
  await waitFor(async () => (await api('peers')).peers[0].faultyUpdates === 1);
  const keyFile = join(temporaryDirectory(), 'key');
  writeFileSync(keyFile, '\uFEFFs3cret\r\n');
  const added = await bgpls(
    `peer add 127.0.0.3 --remote-port ${await freePort()} --md5-key-file ${keyFile} --wait 1`,
  );
  expect(added).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('with a TCP MD5 key'),
    stderr: expect.stringContaining('no session after 1 s'),
  });
  expect(
    JSON.stringify(await stack.json(`${stack.bgpPath(SPEAKER)}/neighbors/neighbor=127.0.0.3/config`)),
  ).toContain('has-password');

  const [list, detail] = await Promise.all([output('peers'), output('peers 127.0.0.2')]);
  expect(list).toMatch(
    /^127.0.0.2 +65000 +established +\d+ (s|min) +\d+ +\d+ +rr$.*^127.0.0.2 +1 faulty UPDATE/ms,
  );
  expect(detail).toMatch(new RegExp(`^Faulty message.*Message +${faulty.toString('hex')}$`, 'ms'));

  expect(await Promise.all([output('peer reset 127.0.0.2'), output('peer remove 127.0.0.3')])).toEqual([
    'Reset the session with 127.0.0.2.\n',
    `Removed peer 127.0.0.3 from ${SPEAKER}.\n`,
  ]);
  expect((await peer.closed).notification).toMatchObject({ code: 6, subcode: 4 });
  await waitFor(async () => (await api('nodes')).total === 0 && (await api('peers')).peers[0].lastError);
  const [peers, check] = await Promise.all([output('peers'), bgpls('check')]);
  expect(peers).toMatch(/^127.0.0.2 +last error: .*reset/im);
  expect(peers).not.toContain('127.0.0.3');
  expect(check).toEqual(failure('the topology is empty'));
});

describe('a table of several pages', () => {
  const large = { BGPLS_SPEAKER: 'large' };

  beforeAll(async () => {
    await stack.addSpeaker('large');
    await stack.addNeighbor('large', '127.0.0.4');
    peer = await stack.connectPeer('127.0.0.4');
    await peer.announce([...referenceWorkload({ routers: 850 })].filter(({ nlri }) => nlri.kind === 'link'));
    await waitFor(async () => (await api('links?speaker=large&limit=1')).total === 5100);
  });

  test('arrives whole, and a closed pipe is no error', async () => {
    const [json, piped] = await Promise.all([
      output('links --json', large),
      shell('$BGPLS links | head -1', large),
    ]);
    expect(new Set(JSON.parse(json).map(({ id }) => id)).size).toBe(5100);
    expect(piped).toEqual({ stdout: expect.stringMatching(/^FROM .*\n$/), stderr: '' });
  });

  test.skipIf(!hasTool('script'))('shows progress on a terminal, and erases it', async () => {
    const { stdout } = await shell(
      `script -qec '$BGPLS export --format csv >/dev/null' /dev/null </dev/null`,
      large,
    );
    expect(stdout).toContain('Read 5,000 of 5,100 links…\r\x1b[K');
  });
});

test('an answer that is stale or out of date comes with a warning and its own exit code', async () => {
  await announceRing();
  const { session, rib } = stack.pids();
  const doubtful = (pattern) => ({
    code: 3,
    stderr: expect.stringMatching(new RegExp(`^bgpls: warning: .*${pattern}`)),
  });
  process.kill(session, 'SIGTERM');
  await waitFor(async () => (await api(`nodes?speaker=${SPEAKER}`)).staleRoutes === 16);
  const [prefixes, check] = await Promise.all([bgpls('prefixes fra'), bgpls('check')]);
  expect([prefixes, check]).toMatchObject([doubtful('16 routes are stale'), doubtful('16 routes are stale')]);
  expect(prefixes.stdout).toMatch(/index 3 +stale\n$/);

  process.kill(rib, 'SIGSTOP');
  try {
    await waitFor(async () => (await api(`nodes?speaker=${SPEAKER}`)).outOfDate);
    const exported = await bgpls('export');
    expect(exported).toMatchObject(doubtful('out of date'));
    expect(JSON.parse(exported.stdout).outOfDate).toMatch(/RIB/);
  } finally {
    process.kill(rib, 'SIGCONT');
  }
});
