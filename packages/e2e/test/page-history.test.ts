import { eventually, startStack } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { expect, onTestFinished, test } from 'vitest';

test.skipIf(!CHROMIUM)(
  "the timeline leads into the demo's past, and back (needs chromium on PATH)",
  async () => {
    const [stack, browser] = await Promise.all([startStack({ args: ['--demo'] }), launchBrowser()]);
    onTestFinished(() => Promise.all([browser.close(), stack.stop()]));
    const { page, mishaps } = await newPage(browser, stack);
    const asked = (field) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(field);
    await page.goto('/');

    await page
      .getByRole('region', { name: 'Timeline' })
      .getByRole('link', { name: /Router r7/ })
      .click();
    await page.getByText('The simulated past:').waitFor();
    await page.getByRole('application', { name: /Map of 35 routers/ }).waitFor();
    await page.getByRole('heading', { name: 'r7' }).waitFor();
    const lostAt = asked('at');

    await page.getByRole('link', { name: 'Compare' }).click();
    await page.getByRole('slider', { name: 'Time' }).fill('350');
    await eventually(() => expect(asked('at') > lostAt).toBe(true));
    expect(asked('compare')).toBe(lostAt);
    await page.getByRole('listitem').filter({ hasText: 'node added' }).filter({ hasText: 'r7' }).waitFor();
    await page.getByRole('application', { name: /Map of 36 routers/ }).waitFor();

    await page.getByRole('link', { name: 'Stop comparing' }).click();
    await page.getByRole('link', { name: 'Back to now' }).click();
    await page.getByRole('link', { name: 'Events' }).click();
    await page
      .getByRole('list', { name: 'Events' })
      .getByText(/stopped flapping after 4 losses/)
      .waitFor();
    await page.getByText('Live', { exact: true }).waitFor();

    await page.goto('/#at=2001-01-01T00:00:00Z');
    await page.getByText(/cannot be shown: .* is before the history/).waitFor();
    expect(mishaps).toEqual([]);
  },
);
