import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateNetwork } from '@bgpls/simulator';
import { eventually, runCli, startStack, temporaryDirectory } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { linkRoutes, loopbackRoute, nodeRoute } from '../src/named-routes.ts';
import { pixelsOf, ringsOf } from './screen.ts';

// The square a, b, c, d, with e hanging from c. Each link has 10 Gbit/s and the metric 10.
const SQUARE = [
  ...[...'abcde'].flatMap((name, index) => [nodeRoute(index + 1, name), loopbackRoute(index + 1)]),
  ...[1, 2, 3, 4].flatMap((router) => linkRoutes(router, (router % 4) + 1)),
  ...linkRoutes(3, 5, { srlgs: [7] }),
];

describe.skipIf(!CHROMIUM)('the What if panel, for the read-only role (needs chromium on PATH)', () => {
  let browser;
  let stack;
  let page;
  let mishaps;
  let square;

  async function feed(speaker, address, routes) {
    await stack.addSpeaker(speaker);
    await stack.addNeighbor(speaker, address);
    const peer = await stack.connectPeer(address);
    await peer.announce(routes);
    await stack.waitForRoutes(speaker, routes.length);
    return peer;
  }

  const open = (fragment, speaker = 'square') => page.goto(`/#speaker=${speaker}&tab=what-if&${fragment}`);
  const field = (name) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(name);
  const press = (name, role = 'link') => page.getByRole(role, { name, exact: true }).click();
  const text = async (selector) => (await page.locator(selector).innerText()).replace(/\s+/g, ' ');
  const says = (words, selector = '.panel') =>
    eventually(async () => expect(await text(selector)).toContain(words));
  const paints = (wanted) =>
    eventually(async () => {
      const found = await pixelsOf(page, ...Object.keys(wanted));
      const { x, y, width } = await page.getByRole('application').boundingBox();
      const isWithinFrame = ([column, row]) => column < x + width - 5 && row > y + 5;
      expect(found.map((pixels) => pixels.filter(isWithinFrame).length > 60)).toEqual(Object.values(wanted));
    });
  const loadFile = (content) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name: 'peak.csv', mimeType: 'text/csv', buffer: content });

  async function placeOf(name, other) {
    await open(`node=${name}`);
    let rings;
    await eventually(async () => {
      rings = await ringsOf(page);
      expect(rings).toHaveLength(1);
      expect(rings[0]).not.toEqual(other);
    });
    return rings[0];
  }

  beforeAll(async () => {
    const usersFile = join(temporaryDirectory(), 'users');
    await runCli(['user', 'add', 'viewer', '--users-file', usersFile], { input: 'only looking\n' });
    [browser, stack] = await Promise.all([
      launchBrowser(),
      startStack({ args: ['--users-file', usersFile], env: { BGPLS_PASSWORD: 'a long password' } }),
    ]);
    ({ page, mishaps } = await newPage(browser, stack, {
      viewport: { width: 1000, height: 600 },
      httpCredentials: { username: 'viewer', password: 'only looking' },
    }));
    square = await feed('square', '127.0.0.2', SQUARE);
    await feed('demo', '127.0.0.3', [...generateNetwork().routes()]);
  });

  afterEach(() => expect(mishaps.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  test('clicks fail a router and change a metric, in this panel only', async () => {
    const b = await placeOf('b');
    const c = await placeOf('c', b);
    await says('3 of 4 routes protected');
    await says('10.9.0.5/32');
    await open('');
    await says('nothing is assumed', '.what-if-banner');
    await page.mouse.click(c.x, c.y);
    await press('Fail it', 'button');
    await says('Cut off e 10.9.0.5/32');
    await says('Not the live network. What if c is down.', '.what-if-banner');
    await says('What if', '.pill');
    await paints({ '--assumed-down': true, '--cut-off': true, '--down': false });
    expect(field('failNodes')).toBe('c');

    await press('Path');
    await says('Live', '.pill');
    expect(await page.locator('.what-if-banner').count()).toBe(0);
    await paints({ '--assumed-down': false, '--cut-off': false });

    await press('What if');
    await press('Restore it', 'button');
    await page.mouse.click((b.x + c.x) / 2, (b.y + c.y) / 2);
    await page.getByLabel('IGP metric').fill('50');
    await says('from 10 to 30');
    expect(await text('.panel')).toMatch(/after (b → a → d → c|c → d → a → b)/);
    expect(field('setMetric')).toMatch(/^(b--c|c--b)=50$/);
    await paints({ '--path-2': true });
  });

  test('a file of demands colours the links, before and after', async () => {
    await open('ask=load');
    await says('Load demands');
    expect(await text('.panel')).not.toContain('demo');
    await loadFile(Buffer.from('from,to,bandwidth\na,b,6G\nd,nobody,1G\n'));
    await says('line 3');
    await loadFile(Buffer.from('\ufefffrom;to;bandwidth\r\na;b;6G\r\nd;c;5,5G\r\n', 'utf16le'));
    await says('60.0%');
    await press('Worst failures');
    await says('The worst of 11 single failures');
    await page.getByRole('link', { name: /^(a--b|b--a)/ }).click();
    await says('55.0% 115.0%');
    expect(field('failLinks')).toMatch(/^(a--b|b--a)$/);
    await paints({ '--load-over': true, '--assumed-down': true });
    await press('d → c');
    await eventually(async () => expect(await text('article')).toMatch(/On it a → b 6 ?G.* d → c 5.5 ?G/));
    await press('Before');
    await paints({ '--load-over': false, '--assumed-down': false, '--load-medium': true });

    await page.reload();
    await says('Load it again');
    expect(await text('.panel')).not.toContain('%');
  });

  test('no answer outlives its settings, and a run can be cancelled', async () => {
    await open('failSrlgs=7');
    await says('routers cut off 1');
    const isImpact = (url) => url.pathname.endsWith('/impact');
    await page.route(isImpact, () => {});
    await page.getByText('Type a scenario').click();
    const asked = page.waitForRequest(/impact.*failLinks/);
    await page.getByLabel('Links down').fill('a--b');
    await page.getByRole('progressbar').waitFor();
    expect(await text('.panel')).not.toContain('cut off');
    const request = await asked;
    await press('Cancel', 'button');
    await eventually(() => expect(request.failure()?.errorText).toContain('ABORTED'));
    await page.unroute(isImpact);
    await press('Run again', 'button');
    await says('routers cut off 1');
    await page.getByLabel('Links down').fill('a--nobody');
    await says('"nobody"', '.panel [role=alert]');
    await paints({ '--assumed-down': false });
  });

  test('an answer follows the network, or the past time on show', async () => {
    const before = new Date().toISOString();
    await open('failLinks=c--e');
    await says('Traffic would be lost');
    await square.announce(linkRoutes(1, 5));
    await eventually(async () =>
      expect(await text('.panel')).toMatch(/Nothing would be cut off|has changed/),
    );
    await open(`failLinks=c--e&at=${before}`);
    await says('The past', '.banner.past');
    await says('Traffic would be lost');
    await press('Back to now');
    await says('Nothing would be cut off');
  });

  test('the demo’s demands are those of the manual', async () => {
    await open('ask=load', 'demo');
    const asked = page.waitForRequest((request) => Boolean(request.postData()?.includes('"file"')));
    await press('Use the demo’s demands');
    const manual = readFileSync(new URL('../../../docs/demo-demands.csv', import.meta.url), 'base64');
    expect((await asked).postDataJSON().file).toBe(manual);
    await says('90 demands');
    await says('Loads are computed from demo-demands.csv', '.what-if-banner');
  });
});
