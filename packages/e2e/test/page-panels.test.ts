import { eventually, startStack } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { linkRoute, linkRoutes, loopbackRoute, nodeRoute } from '../src/named-routes.ts';
import { pixelsOf, ringsOf } from './screen.ts';

const NAMES = ['ams', 'ber', 'cph', 'dub', 'edi', 'fra', 'gva', 'hel', 'ist'];
const TE = { teMetric: 10, maxReservableBandwidth: 1.25e9, unreservedBandwidth: Array(8).fill(1.25e9) };
const LAN = { as: 65000, igpRouterId: '0009.0000.0007.01' };

function lanRoutes(router) {
  const { nlri, path, linkState } = linkRoute(router, 0, TE);
  const { ipv4InterfaceAddress: _, ipv4NeighborAddress, ...bare } = nlri;
  return [
    { nlri: { ...bare, remote: LAN, ipv4InterfaceAddress: `10.77.0.${router}` }, path, linkState },
    { nlri: { ...bare, local: LAN, remote: nlri.local }, path, linkState: { igpMetric: 0 } },
  ];
}

// Two diamonds in a row, so that each link from ams to gva is on two of four equal-cost paths. Beyond gva is a LAN.
const LINKS = ['12', '13', '24', '34', '45', '46', '57', '67'].map((ends) => [...ends].map(Number));
const ROUTES = [
  ...NAMES.flatMap((name, index) => [nodeRoute(index + 1, name), loopbackRoute(index + 1)]),
  ...LINKS.flatMap(([a, b]) => linkRoutes(a, b, TE)),
  { ...nodeRoute(0, ''), nlri: { ...nodeRoute(0, '').nlri, local: LAN }, linkState: {} },
  ...[7, 8, 9].flatMap(lanRoutes),
];

describe.skipIf(!CHROMIUM)('the panels (needs chromium on PATH)', () => {
  let browser;
  let stack;
  let peer;
  let page;
  let mishaps;

  const field = (label) => page.getByLabel(label, { exact: true });
  const asked = () => Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));
  const routes = () =>
    page
      .getByRole('list', { name: 'Hops' })
      .evaluateAll((lists) =>
        lists.map((list) => [...list.querySelectorAll('bdi')].map((hop) => hop.textContent).join(' ')).sort(),
      );
  const showsRoutes = (...expected) => eventually(async () => expect(await routes()).toEqual(expected));
  const search = (text) => page.getByRole('combobox', { name: 'Search' }).fill(text);
  const isInView = async (locator) => {
    const { y, height } = await locator.boundingBox();
    return y > 0 && y + height <= page.viewportSize().height;
  };

  /** Where a router is on the screen, which its ring gives away. */
  async function placeOf(name) {
    await page.goto(`/#tab=path&from=${name}`);
    let rings;
    await eventually(async () => {
      rings = await ringsOf(page);
      expect(rings).toHaveLength(1);
    });
    await page.goto('/#tab=path');
    await eventually(async () => expect(await ringsOf(page)).toEqual([]));
    return [rings[0].x, rings[0].y];
  }

  beforeAll(async () => {
    [browser, stack] = await Promise.all([launchBrowser(), startStack()]);
    await stack.addSpeaker('lab');
    await stack.addNeighbor('lab', '127.0.0.2');
    peer = await stack.connectPeer('127.0.0.2');
    await peer.announce(ROUTES);
    await stack.waitForRoutes('lab', ROUTES.length);
    ({ page, mishaps } = await newPage(browser, stack, { viewport: { width: 1366, height: 650 } }));
    await page.goto('/');
    await page.getByRole('application').waitFor();
  });

  afterEach(() => expect(mishaps.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  test('what is typed into the path form holds for routers that are then clicked', async () => {
    const [ams, dub] = [await placeOf('ams'), await placeOf('dub')];
    await page.getByText('More constraints').click();
    await field('Avoid routers').pressSequentially('ber');
    await page.mouse.click(...ams);
    await page.mouse.click(...dub);
    await showsRoutes('ams cph dub');
    expect(asked()).toEqual({ tab: 'path', from: 'ams', to: 'dub', excludeNodes: 'ber' });

    await page.goto('/#tab=path');
    await field('From').fill('edi');
    await page.mouse.click(...dub);
    await showsRoutes('edi dub');
  });

  test('the form, the link and the result change together', async () => {
    await page.goto('/#tab=path&from=ams&to=dub');
    await showsRoutes('ams ber dub', 'ams cph dub');
    await field('To').fill('ber');
    expect((await routes()).join()).not.toContain('dub');
    await page.getByRole('button', { name: 'Swap the ends' }).click();
    await showsRoutes('ber ams');
    await page.locator('select[name=metric]').selectOption('te');
    await page.getByText('1 hop · TE 10').waitFor();
    expect(asked()).toEqual({ tab: 'path', from: 'ber', to: 'ams', metric: 'te' });
    await page.goBack();
    await page.getByText('1 hop · IGP 10').waitFor();
    expect(await page.locator('select[name=metric]').inputValue()).toBe('');
  });

  test('the answer is in view below the open constraints, and each equal-cost path has its colour', async () => {
    await page.goto('/#tab=path&from=ams&to=gva&excludeSrlgs=9');
    await page.reload();
    await field('Avoid SRLGs').waitFor();
    for (const name of ['Label stack', 'Hops'])
      expect(await isInView(page.getByRole('list', { name }).first())).toBe(true);
    const dots = await page
      .getByRole('list', { name: 'Hops' })
      .evaluateAll((lists) => lists.map((it) => getComputedStyle(it.firstChild, '::before').backgroundColor));
    expect(new Set(dots).size).toBe(4);
    await eventually(async () => {
      for (const pixels of await pixelsOf(page, '--path-0', '--path-1', '--path-2', '--path-3'))
        expect(pixels.length).toBeGreaterThan(200);
    });
  });

  test("a refusal is in the form's words, and goes when the field is corrected", async () => {
    await page.goto('/#tab=path&from=ams&to=ber&excludeAny=red');
    await page.reload();
    await page
      .getByRole('alert')
      .getByText(/^Avoid admin groups must be/)
      .waitFor();
    await field('Avoid admin groups').fill('3');
    await showsRoutes('ams ber');
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test("a link's headings stay in view, and a pseudonode's side is no warning", async () => {
    await page.goto('/#node=hel');
    const row = page.getByRole('row', { name: '10.77.0.8' });
    expect(await row.innerText()).toContain('IS-IS L2');
    await row.getByRole('link', { name: '10.77.0.8' }).click();
    await page.getByRole('row', { name: /^Learned from/ }).scrollIntoViewIfNeeded();
    const colours = await page
      .getByRole('rowheader')
      .evaluateAll((headers) => headers.map((it) => getComputedStyle(it).color));
    expect(new Set(colours).size).toBe(1);
    await page.setViewportSize({ width: 1366, height: 350 });
    await page.getByRole('row', { name: /^Learned from/ }).scrollIntoViewIfNeeded();
    const heading = await page.getByRole('columnheader', { name: /^hel →/ }).boundingBox();
    const tabs = await page.getByRole('navigation').boundingBox();
    await page.setViewportSize({ width: 1366, height: 650 });
    expect(heading.y).toBeGreaterThanOrEqual(tabs.y + tabs.height - 1);
  });

  test('a finding shows every router that it names, until it is mended', async () => {
    const clashing = [1, 4, 7].map((router) =>
      nodeRoute(router, NAMES[router - 1], { localIpv4RouterIds: ['10.9.9.9'] }),
    );
    await peer.announce(clashing);
    await page.goto('/#tab=checks');
    await page.getByRole('link', { name: 'Router ID 10.9.9.9 is used by' }).click();
    await eventually(async () => expect(await ringsOf(page)).toHaveLength(3));
    await page.reload();
    const named = page.getByRole('list', { name: 'Routers and links of the finding' }).getByRole('link');
    await eventually(async () => expect((await named.allInnerTexts()).sort()).toEqual(['ams', 'dub', 'gva']));
    await peer.announce(ROUTES);
    await eventually(async () => expect(await ringsOf(page)).toEqual([]));
  });

  test("what is down stays in its router's table, and can be searched", async () => {
    await page.goto('/#node=ams');
    const lost = [nodeRoute(2, 'ber'), loopbackRoute(2), ...linkRoutes(1, 2), ...linkRoutes(2, 4)];
    await peer.withdraw(lost);
    await page.getByRole('row', { name: /^ber down 10\.1\.2\.1/ }).waitFor();

    await search('ber');
    await page.getByRole('option', { name: /^node ber down/ }).click();
    await page.getByText('this router is no longer announced').waitFor();
    await page.getByRole('row', { name: /^dub down 10\.2\.4\.1/ }).waitFor();
    await search('10.1.2.1');
    await page.getByRole('option', { name: /^link ams → ber down/ }).click();
    await page.getByText('Down since').waitFor();

    await page.goto('/#node=ams');
    await peer.announce(ROUTES);
    await page.getByRole('row', { name: /^ber 10\.1\.2\.1/ }).waitFor();
    await eventually(async () => expect(await page.getByText('down', { exact: true }).count()).toBe(0));
  });

  test('routers of one name are told apart', async () => {
    await peer.announce([nodeRoute(2, 'vm'), nodeRoute(3, 'vm')]);
    await page.goto('/#node=vm');
    await page.getByRole('link', { name: 'vm (10.9.0.3)' }).click();
    await page.getByRole('link', { name: 'Path from here' }).click();
    await field('To').fill('ams');
    await showsRoutes('vm (10.9.0.3) ams');
    expect(await field('From').inputValue()).toBe('vm (10.9.0.3)');
    await peer.announce(ROUTES);
  });

  test('routers without any link are not called healthy', async () => {
    await stack.addSpeaker('bare');
    await stack.addNeighbor('bare', '127.0.0.3');
    const bare = await stack.connectPeer('127.0.0.3');
    await bare.announce([nodeRoute(1, 'ams'), nodeRoute(2, 'ber')]);
    await page.goto('/#speaker=bare');
    await page.getByText('routers but no links').waitFor();
    await bare.announce(linkRoutes(1, 2));
    await page.getByText('routers but no links').waitFor({ state: 'detached' });
  });
});
