import { eventually, startStack } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { linkRoutes, loopbackRoute, nodeRoute } from '../src/named-routes.ts';
import { likeness, pixelsOf } from './screen.ts';

const HOSTILE = '<img src=x onerror=alert(1)>';

// A ring of five with one chord, ams-fra, that is too long for the IGP to use.
const ROUTES = [
  ...['ams', 'ber', 'fra', HOSTILE, 'lon'].flatMap((name, index) => [
    nodeRoute(index + 1, name),
    loopbackRoute(index + 1),
  ]),
  ...[1, 2, 3, 4, 5].flatMap((router) => linkRoutes(router, (router % 5) + 1)),
  ...linkRoutes(1, 3, { igpMetric: 25 }),
];

describe.skipIf(!CHROMIUM)('the page (needs chromium on PATH)', () => {
  let browser;
  let stack;
  let peer;
  let page;
  let mishaps;

  const map = (name) => page.getByRole('application', { name });
  const tab = (name) => page.getByRole('navigation').getByRole('link', { name });
  const texts = (locator) => locator.allInnerTexts();
  const search = async (text) => {
    await page.getByRole('combobox', { name: 'Search' }).fill(text);
    await page.keyboard.press('Enter');
  };

  beforeAll(async () => {
    [browser, stack] = await Promise.all([launchBrowser(), startStack()]);
    ({ page, mishaps } = await newPage(browser, stack));
  });

  afterEach(() => expect(mishaps).toEqual([]));

  afterAll(async () => {
    peer?.drop();
    await Promise.all([browser?.close(), stack?.stop()]);
  });

  test("draws the demo's graph, coloured by area", async () => {
    const demo = await startStack({ args: ['--demo'] });
    try {
      const visit = await newPage(browser, demo);
      const response = await visit.page.goto('/');
      expect(response.headers()['content-security-policy']).toContain("default-src 'none'");
      await visit.page.getByRole('application', { name: /^Map of 36 routers/ }).waitFor();
      await eventually(async () => {
        expect(await texts(visit.page.getByRole('list', { name: 'Legend' }).getByRole('link'))).toEqual([
          'IS-IS L2',
          'OSPFv2 0.0.0.1',
          'OSPFv2 0.0.0.2',
        ]);
        for (const area of await pixelsOf(visit.page, '--area-0', '--area-1', '--area-2'))
          expect(area.length).toBeGreaterThan(300);
      });
      expect(visit.mishaps).toEqual([]);
      await visit.page.close();
    } finally {
      await demo.stop();
    }
  });

  test('starts with how to add a peer, and goes from its form to the map', async () => {
    await page.goto('/');
    await page.getByRole('heading', { name: 'Add your first peer' }).waitFor();
    await page.getByLabel('Wait for the peer').check();
    await page.getByLabel('Peer AS').fill('65000');
    await page.getByLabel('Peer address').fill('127.0.0.256');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').getByText('127.0.0.256').waitFor();
    await page.getByLabel('Peer address').fill('127.0.0.2');
    await page.getByRole('button', { name: 'Add peer' }).click();
    await page.getByRole('heading', { name: 'Waiting for link-state routes' }).waitFor();

    peer = await stack.connectPeer('127.0.0.2');
    await peer.announce(ROUTES);
    await map('Map of 5 routers and 6 links.').waitFor();
    await page.getByRole('status').getByText('Live').waitFor();
  });

  test('shows a withdrawn link without a reload, and nothing moves, even after one', async () => {
    await page.getByRole('button', { name: 'Arrange anew' }).click();
    let routers;
    await eventually(async () => {
      const [[before, red], [again]] = [
        await pixelsOf(page, '--area-0', '--down'),
        await pixelsOf(page, '--area-0'),
      ];
      expect([before.length > 500, red, again]).toEqual([true, [], before]);
      routers = before;
    });
    const showsTheLoss = async () => {
      const [after, red] = await pixelsOf(page, '--area-0', '--down');
      expect(red.length).toBeGreaterThan(20);
      expect(likeness(routers, after)).toBeGreaterThan(0.97);
    };

    await peer.withdraw(linkRoutes(1, 2));
    await map('Map of 5 routers and 5 links, 1 down.').waitFor();
    await page.getByRole('link', { name: 'Link ams – ber is down' }).waitFor();
    await eventually(showsTheLoss);
    await page.reload();
    await eventually(showsTheLoss);

    await peer.announce(linkRoutes(1, 2));
    await map('Map of 5 routers and 6 links.').waitFor();
    await eventually(async () => {
      await page.mouse.click(routers[0][0] + 2, routers[0][1] + 6);
      expect(page.url()).toContain('#node=');
    });
  });

  test('searches by keyboard, and sets the directions of a link side by side', async () => {
    await page.getByRole('application').press('/');
    await page.keyboard.type('10.9.0.3');
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'fra' }).waitFor();
    await page.getByRole('row', { name: 'SRGB 16000–23999' }).waitFor();

    await peer.announce(linkRoutes(2, 3, { igpMetric: 11 }).slice(0, 1));
    await search('24023');
    await page.getByRole('row', { name: 'ber → fra fra → ber' }).waitFor();
    await page.getByRole('row', { name: 'IGP metric 11 10' }).waitFor();
    await tab('Changes').click();
    await page.getByText('IGP metric 10 → 11').waitFor();
    await tab('Checks').click();
    await page
      .locator('.check', { hasText: 'Asymmetric metrics' })
      .getByRole('link', { name: /ber.*fra|fra.*ber/ })
      .waitFor();
  });

  test('finds a path with its label stack, under a link that can be shared', async () => {
    const shows = (hops, labels) =>
      eventually(async () => {
        expect(await texts(page.getByRole('list', { name: 'Hops' }).locator('bdi'))).toEqual(hops);
        expect(await texts(page.getByRole('list', { name: 'Label stack' }).locator('b'))).toEqual(labels);
      });
    await tab('Path').click();
    await page.getByLabel('From', { exact: true }).fill('ams');
    await page.getByLabel('To', { exact: true }).fill('fra');
    await page.getByRole('button', { name: 'Find path' }).click();
    await shows(['ams', 'ber', 'fra'], ['16003']);
    await eventually(async () => expect((await pixelsOf(page, '--path-0'))[0].length).toBeGreaterThan(600));

    await page.getByText('More constraints').click();
    await page.getByLabel('Avoid routers').fill('ber');
    await page.keyboard.press('Enter');
    await shows(['ams', 'fra'], ['24013']);
    await page.reload();
    await shows(['ams', 'fra'], ['24013']);
    expect(await page.getByLabel('Avoid routers').inputValue()).toBe('ber');

    await peer.withdraw(linkRoutes(1, 3));
    await shows(['ams', 'lon', HOSTILE, 'fra'], ['16004', '16003']);
  });

  test('keeps a name that looks like markup as text', async () => {
    await page.getByRole('combobox', { name: 'Search' }).fill('onerror');
    await page.getByRole('option', { name: HOSTILE }).click();
    await page.getByRole('heading', { name: HOSTILE }).waitFor();
    await page.getByRole('row', { name: `Host name ${HOSTILE}` }).waitFor();
    await tab('Changes').click();
    await page.getByRole('link', { name: `fra → ${HOSTILE}` }).waitFor();
    expect(
      await page.locator('img').evaluateAll((images) => images.map((it) => it.getAttribute('src'))),
    ).toEqual(['icon.svg']);
  });

  test('lists, adds and removes peers', async () => {
    await tab('Peers').click();
    await page.getByRole('article', { name: '127.0.0.2' }).getByText('AS 65000 · 20 routes').waitFor();
    await page.getByLabel('Wait for the peer').check();
    await page.getByLabel('Peer address').fill('127.0.0.3');
    await page.keyboard.press('Enter');
    const second = await stack.connectPeer('127.0.0.3');
    const card = page.getByRole('article', { name: '127.0.0.3' });
    await card.getByText('established').waitFor();
    await card.getByRole('button', { name: 'Remove' }).click();
    await Promise.all([second.closed, card.waitFor({ state: 'detached' })]);
  });

  test('switches theme', async () => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await page.emulateMedia({ colorScheme: 'dark' });
    await eventually(async () => expect(await background()).toBe('rgb(14, 19, 27)'));
    await page.getByRole('button', { name: 'Use the light theme' }).click();
    await eventually(async () => expect(await background()).toBe('rgb(246, 248, 251)'));
  });

  test('works without WebGL', async () => {
    const visit = await newPage(browser, stack);
    await visit.page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        return kind.includes('webgl') ? null : getContext.call(this, kind, ...rest);
      };
    });
    await visit.page.goto('/');
    await visit.page.getByRole('list', { name: 'Routers' }).getByRole('link', { name: 'lon' }).click();
    await visit.page.getByRole('row', { name: 'Host name lon' }).waitFor();
    expect(visit.mishaps).toEqual([]);
    await visit.page.close();
  });

  test('says when it is out of date, disconnected or stale, and recovers', async () => {
    const connection = (text) => page.getByRole('banner').getByRole('status').getByText(text).waitFor();
    const saysWithout = async (child, text) => {
      // The paused supervisor cannot restart its child before the page has been looked at.
      stack.process.pause();
      process.kill(stack.pids()[child], 'SIGKILL');
      await connection(text).finally(() => stack.process.resume());
    };
    await saysWithout('nats', 'Out of date');
    await connection('Live');
    await saysWithout('gateway', 'Disconnected');
    await connection('Live');
    await peer.announce([nodeRoute(6, 'par')]);
    await map('Map of 6 routers').waitFor();
    await saysWithout('session', 'Stale');
    await page.getByRole('list', { name: 'Legend' }).getByText('Stale').waitFor();
  });
});
