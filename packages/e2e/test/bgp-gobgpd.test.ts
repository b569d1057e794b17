import { decodePathAttributes, LINK_STATE_FAMILY } from '@bgpls/bgp';
import { encodeNlri } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import { hasTool } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Lab } from '../src/bgp/lab.ts';
import { REFLECTOR_ID, startReflector } from '../src/bgp/reflector.ts';

// gobgpd waits several seconds before it dials, so all the cases wait together.
vi.setConfig({ maxConcurrency: 12 });

const ROUTES = [...referenceWorkload({ routers: 8 })];
const DIRECTION = { bgpls: 'outbound', gobgpd: 'inbound' };
const keys = (nlris) => nlris.map((nlri) => nlri.toString('hex')).sort();
const password = (key) => ({ config: { 'auth-password': key } });

describe.skipIf(!hasTool('gobgpd')).concurrent('with gobgpd as a route reflector', () => {
  let lab: Lab;
  beforeAll(async () => {
    lab = await Lab.start();
  });
  afterAll(() => lab.stop());

  test.each(['bgpls', 'gobgpd'])('%s dials, and the routes arrive and go', async (dialler) => {
    const { neighbor, connectRouter } = await startReflector(lab, { dialler });
    const router = await connectRouter();
    await router.announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
    const stored = await neighbor.speaker.locRib();
    expect(keys(stored.map(({ nlri }) => nlri))).toEqual(keys(ROUTES.map(({ nlri }) => encodeNlri(nlri))));
    expect(decodePathAttributes(stored[0].attributes, {})).toMatchObject({
      originatorId: router.localOpen.bgpId,
      clusterList: [REFLECTOR_ID],
    });
    const status = await neighbor.waitFor(({ prefixesReceived }) => prefixesReceived === ROUTES.length);
    expect(status).toMatchObject({
      erroneousUpdates: 0,
      session: { direction: DIRECTION[dialler], bgpId: REFLECTOR_ID },
    });

    await router.withdraw(ROUTES.slice(0, 10));
    await neighbor.speaker.waitForRoutes(ROUTES.length - 10);
    await router.close();
    await neighbor.speaker.waitForRoutes(0);
  });

  test.each(['bgpls', 'gobgpd'])('%s dials with the right MD5 key and TTL security', async (dialler) => {
    const { neighbor, connectRouter } = await startReflector(lab, {
      dialler,
      ours: { config: { 'auth-password': 'right-key', 'bgpls:ttl-security': 1 } },
      theirs: { ...password('right-key'), 'ttl-security': { config: { enabled: true, 'ttl-min': 255 } } },
    });
    await (await connectRouter()).announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
    expect((await neighbor.waitForSession()).session.direction).toBe(DIRECTION[dialler]);
    expect(lab.logLines('right-key')).toEqual([]);
  });

  test.each([
    ['the wrong MD5 key', password('right-key')],
    ['an MD5 key that gobgpd lacks', {}],
  ])('%s gets no answer, and the log says that it may be the key', async (_, theirs) => {
    const { neighbor } = await startReflector(lab, { dialler: 'bgpls', ours: password('wrong-key'), theirs });
    await lab.waitForLog(`"${neighbor.address}"`, 'a wrong TCP MD5 key');
    const status = await neighbor.waitFor(({ lastError }) => lastError?.text.includes('TCP MD5'));
    expect(status).toMatchObject({
      state: 'CONNECT',
      establishedTransitions: 0,
      messages: { sent: { open: 0 } },
    });

    await lab.stack.json(`${neighbor.path}/config`, { method: 'PUT', body: { config: theirs.config ?? {} } });
    await neighbor.waitForSession();
  });

  test('a graceful restart keeps the routes stale until End-of-RIB', async () => {
    const { neighbor, process, connectRouter } = await startReflector(lab, {
      dialler: 'bgpls',
      gracefulRestart: true,
    });
    const families = [{ ...LINK_STATE_FAMILY, forwardingPreserved: true }];
    const capabilities = { gracefulRestart: { restarting: false, restartTime: 120, families } };
    const before = await connectRouter({ capabilities });
    await before.announce(ROUTES);
    await before.endOfRib();
    await neighbor.speaker.waitForRoutes(ROUTES.length);

    await process.kill();
    const down = await neighbor.waitFor(({ gracefulRestart }) => gracefulRestart.peerRestarting);
    expect(down.gracefulRestart).toMatchObject({ received: true, peerRestartTime: 120 });
    await neighbor.speaker.waitForRoutes(0, ROUTES.length);

    await process.restart();
    const after = await connectRouter({ capabilities });
    await neighbor.waitForSession();
    await neighbor.speaker.waitForRoutes(0, ROUTES.length);
    await after.announce(ROUTES.slice(10));
    await after.endOfRib();
    await neighbor.speaker.waitForRoutes(ROUTES.length - 10);
    await neighbor.waitFor(({ gracefulRestart }) => !gracefulRestart.peerRestarting);
  });

  test('the hold timer expires when it falls silent, and its routes go', async () => {
    const ours = { timers: { config: { 'hold-time': 6, 'connect-retry': 1 } } };
    const { neighbor, process, connectRouter } = await startReflector(lab, { dialler: 'bgpls', ours });
    await (await connectRouter()).announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
    process.pause();
    const { lastDown } = await neighbor.waitFor((status) => status.lastDown);
    expect(lastDown).toMatchObject({
      cause: 'hold-timer-expired',
      notification: { direction: 'sent', code: 4, subcode: 0 },
    });
    await neighbor.speaker.waitForRoutes(0);
  });
});
