import { eventually, freePort, startStack } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { expect, onTestFinished, test } from 'vitest';
import { pixelsOf } from './screen.ts';

test.skipIf(!CHROMIUM)("the demo's routers delegate paths, and the page draws one", async () => {
  const stack = await startStack({
    args: ['--demo', '--without-history', '--pce', '--pcep-port', `${await freePort()}`],
  });
  const browser = await launchBrowser();
  onTestFinished(() => Promise.all([browser.close(), stack.stop()]));
  await eventually(async () => {
    const { policies } = await stack.json('/api/v1/policies');
    expect(policies.map(({ state, problem }) => problem ?? state)).toEqual(Array(36).fill('up'));
  });
  const { page, mishaps } = await newPage(browser, stack, { viewport: { width: 1366, height: 768 } });
  await page.goto('/');
  await page.getByRole('link', { name: 'Policies' }).click();
  await page.getByLabel('Head end').fill('r1');
  const drawn = async () => (await pixelsOf(page, '--path-0'))[0].length;
  const before = await drawn();
  await page.getByRole('link', { name: 'r1-to-r18' }).click();
  const details = page.getByRole('region', { name: 'The chosen policy' });
  expect(await details.textContent()).toMatch(/Reported labels\d+.*r1.*r18$/);
  await eventually(async () => expect(await drawn()).toBeGreaterThan(before + 300));
  expect(mishaps).toEqual([]);
});
