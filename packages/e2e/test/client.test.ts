import { subscribe } from '@bgpls/client';
import { generateNetwork, referenceWorkload } from '@bgpls/simulator';
import { collect, eventually, startStack, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Follower } from '../src/faults/follower.ts';

const ODD_NAME = 'west.coast *';
const large = [...referenceWorkload({ routers: 2500 })];
const mixed = [...generateNetwork({ routers: 40 }).routes()];
let stack;
let peer;

beforeAll(async () => {
  stack = await startStack();
  for (const [speaker, address] of [
    [ODD_NAME, '127.0.0.3'],
    ['large', '127.0.0.2'],
  ]) {
    await stack.addSpeaker(speaker);
    await stack.addNeighbor(speaker, address);
  }
  await (await stack.connectPeer('127.0.0.2')).announce(large);
  peer = await stack.connectPeer('127.0.0.3');
  await peer.announce(mixed);
  await stack.waitForRoutes('large', large.length);
  await stack.waitForRoutes(ODD_NAME, mixed.length);
});
afterAll(() => stack?.stop());

async function synced(follower) {
  onTestFinished(() => follower.leave());
  await waitFor(() => follower.synced);
  return follower;
}
const follow = (filter) => synced(new Follower(stack.subscriberUrl, filter).join());
const changesOf = ({ events }) => events.filter(({ route }) => route);

test('read-only credentials give a paged snapshot of every speaker, each route once', async () => {
  const follower = await follow();
  expect(changesOf(follower)).toHaveLength(large.length + mixed.length);
  const routes = [...follower.routes.values()];
  const r7 = routes.find(
    ({ speaker, decoded }) => speaker === 'large' && decoded.linkState.nodeName === 'r7',
  );
  expect(r7).toMatchObject({ peer: '127.0.0.2', stale: false, decoded: large[70] });
});

test.for([
  [{ protocol: ' OSPF ', kind: 'link' }, (nlri) => nlri.protocolId === 3 && nlri.kind === 'link'],
  [{ area: 1 }, (nlri) => nlri.local.ospfAreaId === '0.0.0.1'],
  [
    { area: 'none', instance: 0n, kind: 'node' },
    (nlri) => !nlri.local.ospfAreaId && nlri.identifier === '0' && nlri.kind === 'node',
  ],
])('the filter %o takes only its routes', async ([filter, matches]) => {
  const { routes } = await follow({ speaker: ODD_NAME, ...filter });
  const expected = mixed.map(({ nlri }) => nlri).filter(matches);
  expect(expected.length).toBeGreaterThan(0);
  expect(new Set([...routes.values()].map(({ decoded }) => decoded.nlri))).toEqual(new Set(expected));
});

test('a saved position gives only what has changed since', async () => {
  const follower = await follow({ speaker: ODD_NAME });
  await follower.leave();
  const [gone, changed] = mixed.filter(({ nlri }) => nlri.kind === 'link');
  await peer.withdraw([gone]);
  await peer.announce([{ ...changed, linkState: { igpMetric: 4242 } }]);
  await synced(follower.join());
  await eventually(() =>
    expect(changesOf(follower).sort((a, b) => a.type.localeCompare(b.type))).toMatchObject([
      { type: 'route', route: { decoded: { nlri: changed.nlri, linkState: { igpMetric: 4242 } } } },
      { type: 'withdraw', route: { decoded: { nlri: gone.nlri } } },
    ]),
  );
});

test('it says when the RIB service is silent, and when it is back', async () => {
  const follower = await follow({ speaker: ODD_NAME });
  process.kill(stack.pids().rib, 'SIGSTOP');
  await waitFor(() => !follower.synced).finally(() => process.kill(stack.pids().rib, 'SIGCONT'));
  expect(follower.events.at(-1)).toEqual({
    type: 'out-of-date',
    reason: expect.stringContaining('RIB service'),
  });
  await waitFor(() => follower.synced);
});

test('a bad filter, position or login is an error that names the cause', async () => {
  const url = stack.subscriberUrl;
  expect(() => subscribe({ url, filter: { protocol: 'isis' } })).toThrow('isis-level2');
  expect(() => subscribe({ url, filter: { area: '49.0001' } })).toThrow('OSPF area');
  expect(() => subscribe({ url, filter: { aera: 1 } })).toThrow('"aera"');
  expect(() => subscribe({ url, resume: { position: 'x', routes: [] } })).toThrow('position is damaged');
  await expect(collect(subscribe({ url: url.replace('@', 'x@') }))).rejects.toThrow('refused the login');
});
