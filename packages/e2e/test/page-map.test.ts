import { generateNetwork } from '@bgpls/simulator';
import { eventually, startStack } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { linkRoutes, nodeRoute } from '../src/named-routes.ts';
import { inkOf, likeness, pixelsOf, ringsOf, settledPixels } from './screen.ts';

const range = (length) => Array.from({ length }, (_, index) => index + 1);

/** Routers 1 to `size` in a ring, on which each is `step` after the one before. */
const ring = (size, step) => [
  ...range(size).map((router) => nodeRoute(router, `n${router}`)),
  ...range(size).flatMap((router) => linkRoutes(router, ((router - 1 + step) % size) + 1)),
];

describe.skipIf(!CHROMIUM)('the map (needs chromium on PATH)', () => {
  let browser;
  let stack;
  let page;
  let mishaps;
  let speakers = 0;
  let demo;

  async function feed(speaker, routes) {
    const address = `127.0.0.${2 + speakers++}`;
    await stack.addSpeaker(speaker);
    await stack.addNeighbor(speaker, address);
    const peer = await stack.connectPeer(address);
    await peer.announce(routes);
    await stack.waitForRoutes(speaker, routes.length);
    return peer;
  }

  async function open(fragment) {
    await page.goto('about:blank');
    await page.goto(`/#${fragment}`);
  }

  const showsRings = (count) => eventually(async () => expect(await ringsOf(page)).toHaveLength(count));

  beforeAll(async () => {
    [browser, stack] = await Promise.all([launchBrowser(), startStack()]);
    ({ page, mishaps } = await newPage(browser, stack, { viewport: { width: 1000, height: 600 } }));
    demo = await feed('demo', [...generateNetwork().routes()]);
  });

  afterEach(() => expect(mishaps.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  test('a shared link opens on what it names', async () => {
    const { items } = await stack.json('/api/v1/links?speaker=demo&node=r5');
    for (const [fragment, rings] of [
      ['node=r5', 1],
      ['node=10.0.0.6', 1],
      [`link=${encodeURIComponent(items[0].id)}`, 2],
    ]) {
      await open(`speaker=demo&${fragment}`);
      await showsRings(rings);
    }
    for (const [fragment, colour] of [
      ['area=OSPFv2+0.0.0.2', '--area-2'],
      ['tab=path&from=r0&to=r23', '--path-0'],
    ]) {
      await open(`speaker=demo&${fragment}`);
      await eventually(async () => expect((await pixelsOf(page, colour))[0].length).toBeGreaterThan(400));
    }
  });

  test('Back restores the zoom and the scroll', async () => {
    const panel = page.getByRole('complementary').locator('.panel');
    const scroll = () => panel.evaluate((element) => element.scrollTop);
    await open('speaker=demo&node=r5');
    await showsRings(1);
    for (const key of ['+', '+', 'ArrowLeft']) await page.getByRole('application').press(key);
    const zoomed = await settledPixels(page, '--area-0');
    await page
      .getByRole('row', { name: /^Learned from/ })
      .last()
      .scrollIntoViewIfNeeded();
    const scrolled = await scroll();
    expect(scrolled).toBeGreaterThan(200);

    await page.getByRole('link', { name: 'OSPFv2 0.0.0.2' }).click();
    await page.getByRole('button', { name: 'Show everything' }).click();
    await page.getByRole('heading', { name: 'Needs attention' }).waitFor();
    await page.goBack();
    await eventually(async () => {
      expect(likeness(zoomed, (await pixelsOf(page, '--area-0'))[0])).toBeGreaterThan(0.95);
      expect(await scroll()).toBe(scrolled);
    });
  });

  test('names do not overprint, at 300 routers or in a narrow window', async () => {
    const named = (routes) =>
      routes.map((route) =>
        route.linkState?.nodeName
          ? { ...route, linkState: { ...route.linkState, nodeName: `core-${route.linkState.nodeName}.ams` } }
          : route,
      );
    await feed('large', named([...generateNetwork({ routers: 300 }).routes()]));
    await feed('long-names', named([...generateNetwork().routes()]));
    const showsLegibleNames = () =>
      eventually(async () => {
        // The longest name is one line of about 90 pixels.
        const names = await inkOf(page);
        expect(names.length).toBeGreaterThan(8);
        expect(names.filter(({ width, height }) => width > 100 || height > 14)).toEqual([]);
      });
    await open('speaker=large');
    await page.getByRole('application').press('+');
    await showsLegibleNames();
    await page.setViewportSize({ width: 420, height: 800 });
    await open('speaker=long-names');
    await showsLegibleNames();
    await page.setViewportSize({ width: 1000, height: 600 });
  });

  test('the places of one network are not used for another with the same routers', async () => {
    const peer = await feed('lab', ring(13, 5));
    await open('speaker=lab');
    await settledPixels(page, '--area-0');
    await page.goto('about:blank');
    await peer.withdraw(ring(13, 5));
    await stack.waitForRoutes('lab', 0);
    await peer.announce(ring(13, 1));
    await stack.waitForRoutes('lab', 39);

    await open('speaker=lab');
    const remembered = await settledPixels(page, '--area-0');
    await page.evaluate(() => localStorage.clear());
    await open('speaker=lab');
    expect(likeness(await settledPixels(page, '--area-0'), remembered)).toBeGreaterThan(0.95);
  });

  test('lost routers leave no ghosts under internal IDs', async () => {
    // Routers 4 to 6 are named by links only, as when their node routes went first, long ago.
    const lost = [4, 5, 6].flatMap((router) => linkRoutes(1, router));
    const peer = await feed('ghosts', [...ring(3, 1), ...lost]);
    await open('speaker=ghosts');
    await page.getByRole('application', { name: 'Map of 6 routers' }).waitFor();
    const { nodes } = await stack.json('/api/v1/graph?speaker=ghosts');
    await peer.withdraw(lost);
    await page.getByRole('application', { name: 'Map of 3 routers and 3 links' }).waitFor();
    const concerns = await page.locator('.concerns').innerText();
    expect(nodes.filter(({ id }) => concerns.includes(id))).toEqual([]);
  });

  test('after the loss of many routers at once, the map has caught up and names them all', async () => {
    const peer = await feed('many', ring(200, 1));
    await open('speaker=many');
    await page.getByRole('application', { name: 'Map of 200 routers' }).waitFor();
    const lost = range(100).map((router) => 2 * router);
    await peer.withdraw(lost.map((router) => nodeRoute(router, '')));
    await peer.withdraw(ring(200, 1).filter(({ nlri }) => nlri.kind === 'link'));
    await page.getByRole('application', { name: 'Map of 100 routers and 0 links, 200 down' }).waitFor();
    const { nodes } = await stack.json('/api/v1/graph?speaker=many');
    expect(nodes.map(({ name }) => name).sort()).toEqual(
      range(200)
        .map((router) => `n${router}`)
        .sort(),
    );
  });

  test('what is selected is on the map again after the collector restarts', async () => {
    await open('speaker=demo&node=r5');
    await showsRings(1);
    await demo.close();
    await page.getByRole('heading', { name: 'Waiting for link-state routes' }).waitFor();
    await stack.restart();
    demo = await stack.connectPeer('127.0.0.2');
    await demo.announce(generateNetwork().routes());
    await page.getByRole('application', { name: 'Map of 36 routers' }).waitFor();
    await showsRings(1);
  });
});
