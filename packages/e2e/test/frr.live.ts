// Run by `npm run test:frr`, as it needs root and a release of FRR that speaks BGP-LS.
import { eventually, runCli, startStack, waitFor } from '@bgpls/testkit';
import { launchBrowser, newPage } from '@bgpls/testkit/browser';
import { expect, onTestFailed, onTestFinished, test, vi } from 'vitest';
import { COLLECTOR_ADDRESS, ROUTER_ADDRESS, startFrrLab } from '../src/frr/lab.ts';
import { pixelsOf } from './screen.ts';

vi.setConfig({ testTimeout: 300_000 });

test.each([
  ['IS-IS', ['r1', 'r2']],
  ['OSPF', ['10.0.0.1', '10.0.0.2']],
])("the manual's FRR configuration exports %s, after a mistyped AS", async (igp, [r1, r2]) => {
  const stack = await startStack({ bgpBind: '0.0.0.0' });
  onTestFinished(() => stack.stop());
  const lab = await startFrrLab(igp, stack.bgpPort);
  onTestFinished(() => lab.stop());
  onTestFailed(() => console.error(lab.r1.logs()));
  const bgpls = (line) => runCli(line.split(' '), { env: { BGPLS_URL: stack.url } });
  const api = (path) => stack.json(`/api/v1/${path}`);

  await bgpls(`peer add ${ROUTER_ADDRESS} --as 6500`);
  await waitFor(async () => (await api('peers')).peers[0].lastError.offeredAs === 65000);
  expect(await bgpls(`peer edit ${ROUTER_ADDRESS} --as 65000 --wait 100`)).toMatchObject({ code: 0 });

  await eventually(async () => {
    expect((await api('links')).items).toMatchObject([
      { from: { name: r1 }, to: { name: r2 }, igpMetric: 10 },
      { from: { name: r2 }, to: { name: r1 }, igpMetric: 20 },
    ]);
    expect((await api('prefixes')).items.map(({ prefix }) => prefix)).toEqual(
      expect.arrayContaining(['10.0.0.1/32', '10.0.0.2/32']),
    );
  });
  expect(await bgpls(`path ${r2} ${r1}`)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('IGP metric 20'),
  });
  expect((await api('peers')).peers).toMatchObject([{ state: 'established', faultyUpdates: 0 }]);

  await lab.r2.configure(`interface eth1\n ${igp === 'OSPF' ? 'ip ospf cost' : 'isis metric'} 30\n`);
  await waitFor(async () => (await api('links')).items[1].igpMetric === 30);
});

test('the page alone brings up a session with FRR after a mistyped AS, and shows its links', async () => {
  const [browser, stack] = await Promise.all([launchBrowser(), startStack({ bgpBind: '0.0.0.0' })]);
  onTestFinished(() => Promise.all([browser.close(), stack.stop()]));
  const lab = await startFrrLab('IS-IS', stack.bgpPort);
  onTestFinished(() => lab.stop());
  const { page, mishaps } = await newPage(browser, stack);
  page.setDefaultTimeout(180_000);
  const card = (name) => page.getByRole('article', { name, exact: true });

  await page.goto('/');
  await card('This collector').getByText(COLLECTOR_ADDRESS).waitFor();
  await card(`Refused ${ROUTER_ADDRESS}`).waitFor();
  await page.getByLabel('Peer address').fill(ROUTER_ADDRESS);
  await page.getByLabel('Peer AS').fill('6500');
  await page.keyboard.press('Enter');
  await card(ROUTER_ADDRESS).getByRole('button', { name: 'Use AS 65000' }).click();

  await page.getByRole('application', { name: 'Map of 2 routers and 1 link.' }).waitFor();
  await eventually(async () => expect((await pixelsOf(page, '--area-0'))[0].length).toBeGreaterThan(300));
  await page.getByRole('combobox', { name: 'Search' }).fill('10.1.2.1');
  await page.getByRole('option', { name: /^link/ }).first().click();
  await page.getByRole('row', { name: /^IGP metric (10 20|20 10)$/ }).waitFor();
  expect(mishaps).toEqual([]);
});
