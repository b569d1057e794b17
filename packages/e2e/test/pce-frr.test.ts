import { eventually, freePort, runsWith } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, onTestFailed, test } from 'vitest';
import { idOf, linkRoutes, PceLab, through } from '../src/pce/lab.ts';
import { Pathd } from '../src/pce/pathd.ts';

const configuration = (port, sourcePort) => `
segment-routing
 traffic-eng
  policy color 1 endpoint ${idOf(4)}
   name P1
   binding-sid 1111
   candidate-path preference 200 name DYN dynamic
    bandwidth 100000
    metric te 10
    affinity exclude-any 0x00000002
   exit
  exit
  pcep
   pce PCE1
    address ip 127.0.0.1 port ${port}
    source-address ip ${idOf(1)} port ${sourcePort}
    pce-initiated
   exit
   pcc
    msd 8
    peer PCE1 precedence 10
   exit
  exit
 exit
exit
`;

// The variable names the folder in which Debian's package frr is unpacked.
describe.skipIf(!runsWith('BGPLS_TEST_PATHD'))("FRR's pathd", () => {
  let lab;
  let frr;

  beforeAll(async () => {
    lab = await PceLab.start('--hold-down', '0');
    frr = new Pathd(process.env.BGPLS_TEST_PATHD, configuration(lab.pcepPort, await freePort()));
    await lab.holding();
    await frr.start();
  });

  afterAll(() => Promise.all([frr?.stop(), lab?.stack.stop()]));

  /** By colour, as FRR has them, and as it has reported them. */
  function hasPaths(wanted) {
    onTestFailed(() => console.log(frr.logs(), lab.stack.logs()));
    return eventually(
      async () => {
        const shown = await frr.show('sr-te policy detail');
        const policies = shown.split(/^(?=Endpoint:)/m).slice(1);
        const candidates = policies.map((text) => [
          /Color: (\d+)/.exec(text)[1],
          text.match(/created by PCE/g)?.length,
        ]);
        expect(Object.fromEntries(candidates), shown).toEqual(
          Object.fromEntries(Object.keys(wanted).map((color) => [color, 1])),
        );
        const { policies: paths } = await lab.stack.json('/api/v1/policies');
        const labels = paths.map(({ color = 1, reportedLabels, control }) => [
          color,
          control === 'computed' && reportedLabels,
        ]);
        expect(Object.fromEntries(labels), JSON.stringify(paths)).toEqual(wanted);
        expect(paths).toHaveLength(labels.length);
      },
      { intervalMs: 200, timeoutMs: 40_000 },
    );
  }

  test('its request is answered, and the path is moved when a link is withdrawn', async () => {
    await hasPaths({ 1: through(2) });
    expect(await lab.policy('P1-DYN')).toMatchObject({
      bindingSid: 1111,
      constraints: { metric: 'te', excludeAny: [1], bandwidth: 800_000 },
    });
    await lab.peer.withdraw(linkRoutes('2-4'));
    await hasPaths({ 1: through(3) });
  });

  test('a policy is created, and both outlive a restart of either side', async () => {
    await lab.addPolicy({ from: 'r1', to: 'r4', color: 77, metric: 'delay', name: 'blue' });
    await hasPaths({ 1: through(3), 77: through(3) });
    await frr.restart();
    await lab.peer.withdraw(linkRoutes('3-4'));
    await hasPaths({ 1: through(5), 77: through(5) });
    lab.signal('pce', 'SIGKILL');
    await lab.peer.announce(linkRoutes('2-4'));
    await hasPaths({ 1: through(2), 77: through(2) });
  });

  test('the policy is removed', async () => {
    await lab.removePolicy('blue');
    await hasPaths({ 1: through(2) });
  });
});
