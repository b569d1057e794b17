import { launchBrowser, newPage, type WatchedPage } from '@bgpls/testkit/browser';
import { Collector } from './collector.ts';
import { repeat, report, secondsFor } from './figures.ts';
import type { Options } from './throughput.ts';
import { workloadOf } from './workload.ts';

const ROUTERS = 10_000;

/** The page on 10,000 routers, in a Chromium that shares the machine and draws in software. */
export function page({ runs }: Options): Promise<void> {
  return Collector.use(async (collector) => {
    await collector.load(workloadOf(10 * ROUTERS));
    const browser = await launchBrowser();
    try {
      const open = async (): Promise<WatchedPage['page']> => {
        const { page } = await newPage(browser, collector.stack);
        await page.goto('/');
        await page.getByRole('application', { name: /^Map of 10,?000 routers/ }).waitFor();
        // It comes only once the map has been laid out and drawn.
        await page.screenshot();
        return page;
      };
      const timeVisit = async (): Promise<number> => {
        const seconds = await secondsFor(open);
        for (const context of browser.contexts()) await context.close();
        return seconds;
      };
      report('the first visit, for which the gateway builds its graph', await timeVisit(), 's');
      report('a visit from a new browser', await repeat(runs, timeVisit), 's');

      const shown = await open();
      let router = ROUTERS;
      const search = async (): Promise<void> => {
        const name = `r${--router}`;
        await shown.getByRole('combobox', { name: 'Search' }).fill(name);
        await shown.getByRole('option', { name }).first().waitFor();
      };
      report('a search, until its results show', await repeat(runs, () => secondsFor(search)), 's');
    } finally {
      await browser.close();
    }
  });
}
