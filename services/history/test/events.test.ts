import { Appender } from '@bgpls/archive';
import { WireRoute } from '@bgpls/client/wire';
import { encodeRoute } from '@bgpls/linkstate';
import { generateNetwork } from '@bgpls/simulator';
import { expect, test } from 'vitest';
import { chatText } from '../src/alerts/body.ts';
import { Recorder } from '../src/recorder.ts';

const PEER = '127.0.0.2';
const SOURCE = {
  speaker: 'lab',
  head: '',
  peer: PEER,
  pathId: 0,
  stale: false,
  twoOctetAs: false,
  attribute99: false,
};
const ORIGIN = { protocolId: 2, identifier: '0' };
const [{ path }] = generateNetwork().routes();

const idOf = (router, suffix = '') => ({ as: 1, igpRouterId: `0000.0000.000${router}${suffix}` });
const node = (router, linkState = {}) => ({
  nlri: { kind: 'node', ...ORIGIN, local: idOf(router) },
  linkState: { nodeName: `r${router}`, ...linkState },
});
const half = (from, to, igpMetric = 10) => ({
  nlri: {
    kind: 'link',
    ...ORIGIN,
    local: idOf(from),
    remote: idOf(to),
    ipv4InterfaceAddress: `10.${Math.min(from, to)}.${Math.max(from, to)}.${from}`,
    ipv4NeighborAddress: `10.${Math.min(from, to)}.${Math.max(from, to)}.${to}`,
  },
  linkState: { igpMetric },
});
const link = (a, b) => [half(a, b), half(b, a)];
const onLan = (router, designated) => [
  {
    nlri: {
      kind: 'link',
      ...ORIGIN,
      local: idOf(router),
      remote: idOf(designated, '.01'),
      ipv4InterfaceAddress: `10.9.9.${router}`,
    },
    linkState: { igpMetric: 10 },
  },
  {
    nlri: { kind: 'link', ...ORIGIN, local: idOf(designated, '.01'), remote: idOf(router) },
    linkState: { igpMetric: 0 },
  },
];
const RING = [1, 2, 3, 4].flatMap((router) => [node(router), ...link(router, (router % 4) + 1)]);

/** A recorder that has loaded the routes. `step` gives the texts of the alerts that one moment brings. */
async function lab(routes = RING) {
  let [now, last] = [1e12, 0];
  const recorder = new Recorder(new Appender({ append: async () => ++last }));
  const report = { establishedAt: now, endOfRib: true };
  const told = [];
  const incoming = (route, isThere) => {
    const { nlri, attributes } = encodeRoute({ path, ...route });
    const key = nlri.toString('base64');
    return {
      time: now,
      key,
      after: isThere ? new WireRoute(key, attributes.toString('latin1'), SOURCE) : undefined,
    };
  };
  const step = async ({ withdraw = [], announce = [], seconds = 5, session }) => {
    now += 1000 * seconds;
    if (session === 'down')
      Object.assign(report, { establishedAt: undefined, lastDown: { at: now, text: 'It hung up.' } });
    if (session === 'up') report.establishedAt = now;
    await recorder.record('lab', [
      ...withdraw.map((it) => incoming(it, false)),
      ...announce.map((it) => incoming(it, true)),
    ]);
    recorder.seal(now);
    const fresh = await recorder.digest(new Map([['lab', new Map([[PEER, report]])]]), now);
    told.push(...fresh.map(({ event }) => event));
    return fresh.filter(({ alert }) => alert).map(({ event }) => event.text);
  };
  await recorder.begin(now, new Map());
  expect(await step({ announce: routes })).toEqual([expect.stringContaining('has loaded')]);
  return { step, told };
}

test('a link is down from its first direction to its last, with the findings that this brings', async () => {
  const { step, told } = await lab();
  expect(await step({ withdraw: [half(2, 1)] })).toEqual(['Link r1 – r2 (10.1.2.1, IS-IS L2) is down']);
  expect(told.at(-1).findings.map(({ check }) => check)).toContain('one-way-link');
  expect(await step({ withdraw: [half(1, 2)] })).toEqual([]);
  expect(await step({ announce: [half(1, 2)] })).toEqual([]);
  expect(await step({ announce: [half(2, 1)] })).toEqual([
    'Link r1 – r2 (10.1.2.1, IS-IS L2) is back after 15 s',
  ]);
});

test('a flapping link is one event, and falls silent until it is steady', async () => {
  const { step, told } = await lab();
  const alerts = [];
  for (let turn = 0; turn < 10; turn++)
    alerts.push(...(await step({ withdraw: link(1, 2) })), ...(await step({ announce: link(1, 2) })));
  expect(alerts).toHaveLength(5);
  expect(await step({ seconds: 60 })).toEqual([
    expect.stringMatching(/stopped flapping after 10 losses, and is up$/),
  ]);
  expect(new Set(told.slice(1).map(({ id }) => id)).size).toBe(1);
  expect(told.at(-1)).toMatchObject({ count: 10, durationMs: 50_000, state: 'closed' });
  await step({ seconds: 600, withdraw: link(1, 2) });
  expect(told.at(-1)).toMatchObject({ count: 1, revision: 1 });
});

test('a loss that is over before it is told is still told', async () => {
  const { step } = await lab();
  expect(await step({ withdraw: link(1, 2), announce: link(1, 2) })).toEqual([
    expect.stringContaining('is back after'),
  ]);
});

test("a router's loss takes in its links, but for one that stays away", async () => {
  const { step } = await lab();
  expect(await step({ withdraw: [node(1), ...link(1, 2), ...link(1, 4)] })).toEqual([
    'Router r1 (IS-IS L2) is down, with 2 links',
  ]);
  expect(await step({ announce: [node(1), ...link(1, 2)] })).toEqual([
    'Router r1 (IS-IS L2) is back after 5 s',
  ]);
  expect(await step({ seconds: 31 })).toEqual(['Link r1 – r4 (10.1.4.1, IS-IS L2) is down']);
});

test('a dead router is down when its neighbours let go, long before its own routes age out', async () => {
  const { step } = await lab();
  expect(await step({ withdraw: [half(2, 1), half(4, 1)] })).toEqual([
    expect.stringContaining('Router r1 (IS-IS L2) is down, with 2 links'),
  ]);
  expect(await step({ seconds: 1200, withdraw: [node(1), half(1, 2), half(1, 4)] })).toEqual([]);
  expect(await step({ announce: [node(1), ...link(1, 2)] })).toEqual([
    expect.stringContaining('Router r1 (IS-IS L2) is back'),
  ]);
  expect(await step({ announce: link(1, 4) })).toEqual([]);
});

test('a lost feed is one event, and a link that failed behind it is told on its return', async () => {
  const { step } = await lab();
  expect(await step({ session: 'down', withdraw: RING })).toEqual([
    `The feed from ${PEER} is lost, as its session ended (It hung up)`,
  ]);
  const rest = RING.filter(({ nlri }) => !nlri.ipv4InterfaceAddress?.startsWith('10.1.2.'));
  expect(await step({ session: 'up', announce: rest })).toEqual([
    `The feed from ${PEER} is back after 5 s`,
    'Link r1 – r2 (10.1.2.1, IS-IS L2) is down',
  ]);
});

test('a peer that withdraws everything is a lost feed too', async () => {
  const { step } = await lab();
  expect(await step({ withdraw: RING })).toEqual([expect.stringContaining('has withdrawn all its routes')]);
  expect(await step({ seconds: 60 })).toEqual([]);
  expect([...(await step({ announce: RING })), ...(await step({ seconds: 6 }))]).toEqual([
    expect.stringContaining('is back after 1 min'),
  ]);
});

test('a new designated router on a LAN is no loss', async () => {
  const lan = (designated) => [1, 2, 3].flatMap((router) => onLan(router, designated));
  const { step } = await lab([...RING, ...lan(1)]);
  expect(
    (await step({ withdraw: lan(1), announce: lan(2) })).filter((text) => text.includes('down')),
  ).toEqual([]);
});

test('new things, metrics and findings of their own are told', async () => {
  const { step } = await lab();
  expect(await step({ announce: [node(5), ...link(5, 1), ...link(5, 2)] })).toEqual([
    'Router r5 is new, with 2 links',
  ]);
  expect(await step({ announce: [half(1, 2, 99)] })).toEqual([
    'The metric of link r1 – r2 (10.1.2.1, IS-IS L2) went from 10 to 99 at r1',
    expect.stringMatching(/^New warning: /),
  ]);
  expect((await step({ announce: [half(1, 2)] }))[1]).toMatch(/^Cleared: /);
});

test.each([
  '<!channel>',
  '@everyone',
  '<@U1>',
  '[a](http://b)',
  '*a* _b_ ~c~ `d`',
  '#general',
  ' :smile: ',
  'a\nb',
  '&lt;',
])('a router named %j makes no mention or markup', (name) =>
  expect(chatText(name)).not.toMatch(/[@<>&*~`[\]#\n]|\b_|_\b|:\/\/|:\w+:/),
);

test('ordinary names and addresses stay as they are', () => {
  const text = 'Link core_1.ams – pe-2 (2001:db8::1, 10.0.0.0/31, IS-IS L2) is down';
  expect(chatText(text)).toBe(text);
});
