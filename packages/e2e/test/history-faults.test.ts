import { referenceWorkload, SimulatedPeer, seededRandom } from '@bgpls/simulator';
import {
  eventually,
  freePort,
  GatewayClient,
  startNats,
  startRedis,
  startService,
  waitFor,
} from '@bgpls/testkit';
import { afterAll, beforeAll, expect, test } from 'vitest';

const SEED = Number(process.env.BGPLS_TEST_SEED ?? 1);
const random = seededRandom(SEED);
const workload = [...referenceWorkload({ routers: 20 })];
const links = workload.filter(({ nlri }) => nlri.kind === 'link');
/** The model: each link's metric, by its address. It knows nothing of the history. */
const metrics = new Map(links.map(({ nlri, linkState }) => [nlri.ipv4InterfaceAddress, linkState.igpMetric]));
/** From the time at which the collector was seen to have received a state, until the next change was sent. */
const states = [];
const running = [];
let nats;
let rib;
let recorders;
let gateways;
let peer;
let connections;

const keep = (each) => running.unshift(each) && each;
const get = ({ client }, path, query = {}) => client.json(`/api/v1${path}?${new URLSearchParams(query)}`);
const iso = (time) => new Date(time).toISOString();
const start = async (name, ...args) => keep(await startService(name, [...connections, ...args]));
const startRecorder = () => start('history', '--history-megabytes', '1');

async function startGateway() {
  const port = await freePort();
  return {
    process: await start('gateway', '--http-port', `${port}`),
    client: new GatewayClient(`http://127.0.0.1:${port}`),
  };
}

async function receivedUpdates() {
  const [{ client }] = gateways;
  const state = await client.json(`${client.bgpPath('lab')}/neighbors/neighbor=127.0.0.2/state`);
  return Number(/"received":\{"UPDATE":"(\d+)/.exec(JSON.stringify(state))[1]);
}

let sent = 0;

/** Changes some links, and notes the state once the session service has read that. */
async function churn(count = 12) {
  const last = states.at(-1);
  if (last) last.until = await waitFor(() => Date.now() > last.since && Date.now() - 1);
  for (let left = count; left > 0; left--, sent++) {
    const link = links[random(links.length)];
    const [address, igpMetric] = [link.nlri.ipv4InterfaceAddress, 1 + random(100_000)];
    if (random(4) === 0) {
      metrics.delete(address);
      await peer.withdraw([link]);
    } else {
      metrics.set(address, igpMetric);
      await peer.announce([{ ...link, linkState: { ...link.linkState, igpMetric } }]);
    }
  }
  await waitFor(async () => (await receivedUpdates()) >= sent, { intervalMs: 100 });
  states.push({ since: Date.now(), until: Date.now(), metrics: Object.fromEntries(metrics) });
}

/** Until the history is whole for the present state. */
async function recorded() {
  const state = states.at(-1);
  const isWhole = async () => {
    const { problem, completeUntil, gaps } = await get(gateways[0], '/history');
    const time = Date.parse(completeUntil);
    return !problem && time > state.since && gaps.every(({ to }) => Date.parse(to) < time) && time;
  };
  state.whole = await waitFor(isWhole, { intervalMs: 100 });
  state.until = Date.now();
}

/** Gives whether the time was outside the gaps. */
async function compare(gateway, at, expected) {
  const { items, gap, outOfDate } = await get(gateway, '/links', { at: iso(at) });
  expect(Boolean(outOfDate)).toBe(Boolean(gap));
  const found = Object.fromEntries(items.map(({ localAddress, igpMetric }) => [localAddress, igpMetric]));
  if (!gap) expect(found, `seed ${SEED}, at ${iso(at)}`).toEqual(expected);
  return !gap;
}

async function compareAll() {
  for (const state of states) {
    for (const gateway of gateways) {
      if (state.whole) expect(await compare(gateway, state.whole, state.metrics)).toBe(true);
      await compare(gateway, state.since + random(state.until - state.since + 1), state.metrics);
    }
  }
}

beforeAll(async () => {
  nats = keep(await startNats());
  connections = ['--nats', nats.url, '--redis', keep(await startRedis()).url];
  const port = await freePort();
  [rib, ...gateways] = await Promise.all([start('rib'), startGateway(), startGateway()]);
  await start('session', '--bgp-port', `${port}`, '--bgp-bind', '127.0.0.1');
  await gateways[0].client.addSpeaker('lab');
  await gateways[0].client.addNeighbor('lab', '127.0.0.2');
  peer = await waitFor(() => SimulatedPeer.connect({ port, localAddress: '127.0.0.2' }));
  await peer.announce(workload);
  sent = workload.length;
  await gateways[0].client.waitForRoutes('lab', workload.length);
});

afterAll(async () => {
  for (const each of running) await each.stop();
});

test('three services alone say that they have no history, and still tell the latest changes', async () => {
  expect(await get(gateways[0], '/history')).toMatchObject({ available: false });
  await expect(get(gateways[0], '/nodes', { at: iso(Date.now()) })).rejects.toThrow('has no history');
  await expect(get(gateways[0], '/changes', { since: iso(0) })).rejects.toThrow('has no history');
  expect(await get(gateways[0], '/changes')).toMatchObject({ history: false, changes: [] });
});

test('outside the marked gaps, the past is what the router had sent', { timeout: 300_000 }, async () => {
  recorders = [await startRecorder(), await startRecorder()];
  await churn();
  await recorded();
  for (const victim of [recorders[0], nats, rib]) {
    await churn();
    await victim.kill();
    await churn();
    const missed = states.at(-1);
    await churn();
    await victim.restart();
    await recorded();
    // A standby can take over before the next change, but nothing can record without NATS or the RIB service.
    if (victim !== recorders[0]) expect(await compare(gateways[0], missed.since, missed.metrics)).toBe(false);
  }
  await compareAll();

  const beforeRestart = iso(states.at(-1).whole);
  await Promise.all([...recorders, gateways[1].process].map((each) => each.stop()));
  await Promise.all([recorders[0], gateways[1].process].map((each) => each.restart()));
  await churn(0);
  await recorded();
  await compareAll();
  const { changes, gaps } = await get(gateways[1], '/changes', { since: beforeRestart });
  expect(changes).toEqual([]);
  expect(gaps).not.toEqual([]);
});

test('the size levels off at its limit, and the oldest time that is kept is whole', async () => {
  const { oldest: first } = await get(gateways[0], '/history');
  const oldest = await waitFor(
    async () => {
      // Each round of the same links is a commit of its own, so that none is merged with the next.
      for (let round = 0; round < 20; round++) {
        await peer.announce(
          links.map((link) => ({ ...link, linkState: { ...link.linkState, teMetric: random(2 ** 24) } })),
        );
        await gateways[0].client.totalPrefixes('lab');
      }
      const state = await get(gateways[0], '/history');
      expect(state.bytes).toBeLessThanOrEqual(2 ** 20);
      return Date.parse(state.oldest) > states.at(-1).until && state.oldest;
    },
    { timeoutMs: 100_000 },
  );
  await expect(get(gateways[0], '/nodes', { at: first })).rejects.toThrow(
    /before the history, which begins at 2\S+Z/,
  );
  await eventually(async () => {
    const at = (await get(gateways[1], '/history')).oldest;
    expect(at >= oldest).toBe(true);
    expect(await get(gateways[1], '/prefixes', { at })).toMatchObject({ total: 60 });
  });
  expect(recorders[0].logs()).not.toContain('maximum bytes');
});
