import { Protocol } from '@bgpls/linkstate';
import { eventually, startStack } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { linkRoute, linkRoutes, loopbackRoute, nodeRoute } from '../src/named-routes.ts';
import { pixelsOf, settledPixels } from './screen.ts';

const TE = { unreservedBandwidth: Array(8).fill(5e8) };
const SPLIT_SRGB = {
  srCapabilities: {
    flags: 0x80,
    ranges: [
      { label: 20_000, size: 100 },
      { label: 20_100, size: 900 },
    ],
  },
};

function prefixRoute(router, prefix) {
  const { nlri, path } = loopbackRoute(router);
  return { nlri: { ...nlri, prefix }, path, linkState: { prefixMetric: 5 } };
}

/** The same node or link as OSPF reports it. */
function inOspf({ nlri, path, linkState: { igpMetric } }) {
  const end = ({ igpRouterId }) => ({
    as: 65000,
    ospfAreaId: '0.0.0.0',
    igpRouterId: `10.9.0.${igpRouterId.at(-1)}`,
  });
  const ends = { local: end(nlri.local), ...(nlri.remote && { remote: end(nlri.remote) }) };
  return { nlri: { ...nlri, protocolId: Protocol.ospfV2, ...ends }, path, linkState: { igpMetric } };
}

/** It does not give the ID of the far end. */
function unnumbered(from, to, local, igpMetric) {
  const { nlri, ...rest } = linkRoute(from, to, { igpMetric });
  const { ipv4InterfaceAddress: _, ipv4NeighborAddress, ...bare } = nlri;
  return { ...rest, nlri: { ...bare, linkIds: { local, remote: 0 } } };
}

// A diamond from ams to dub, and beyond it two parallel links to edi, whose halves could be paired either way.
const ROUTES = [
  ...['ams', 'ber', 'cph', 'dub', 'edi'].flatMap((name, index) => [
    nodeRoute(index + 1, name, name === 'cph' ? SPLIT_SRGB : {}),
    loopbackRoute(index + 1),
  ]),
  ...['12', '13', '24', '34'].flatMap(([a, b]) => linkRoutes(Number(a), Number(b), TE)),
  ...[unnumbered(4, 5, 1, 10), unnumbered(4, 5, 2, 20), unnumbered(5, 4, 7, 10), unnumbered(5, 4, 8, 20)],
  ...[nodeRoute(2, ''), nodeRoute(4, ''), ...linkRoutes(2, 4)].map(inOspf),
  ...Array.from({ length: 110 }, (_, index) => prefixRoute(4, `172.16.${index}.0/24`)),
];

describe.skipIf(!CHROMIUM)('routing and identity on the page (needs chromium on PATH)', () => {
  let browser;
  let stack;
  let peer;
  let page;
  let mishaps;

  const rowsOf = async (name) =>
    (await page.getByRole('table', { name }).locator('tbody tr').allInnerTexts()).map((row) =>
      row.replace(/\s+/g, ' ').trim(),
    );
  const showsRows = (name, rows) => eventually(async () => expect(await rowsOf(name)).toEqual(rows));
  const lookUp = (text) => page.getByLabel('Look up and trace').fill(text);
  const search = (text) => page.getByRole('combobox', { name: 'Search' }).fill(text);

  beforeAll(async () => {
    [browser, stack] = await Promise.all([launchBrowser(), startStack()]);
    await stack.addSpeaker('lab');
    await stack.addNeighbor('lab', '127.0.0.2');
    peer = await stack.connectPeer('127.0.0.2');
    await peer.announce(ROUTES);
    await stack.waitForRoutes('lab', ROUTES.length);
    ({ page, mishaps } = await newPage(browser, stack, { viewport: { width: 1000, height: 600 } }));
  });

  afterEach(() => expect(mishaps.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  test("a router's table has every next hop with the neighbour's label, a page at a time", async () => {
    await page.goto('/#node=ams');
    await page.getByRole('link', { name: 'Routing table' }).click();
    await page.getByRole('heading', { name: 'Routes 1–100 of 115' }).waitFor();
    expect((await rowsOf('Routes')).slice(0, 4)).toEqual([
      '10.9.0.1/32 local 0',
      '10.9.0.2/32 level-2 10 ber 10.2.1.1 pop',
      '10.9.0.3/32 level-2 10 cph 10.3.1.1 pop',
      '10.9.0.4/32 level-2 20 ber 10.2.1.1 16004 cph 10.3.1.1 20004',
    ]);
    await page.getByRole('button', { name: 'Next' }).click();
    await page.getByRole('heading', { name: 'Routes 101–115 of 115' }).waitFor();
    expect((await rowsOf('Routes')).at(-1)).toMatch(/^172\.16\.109\.0\/24 level-2 25 /);
  });

  test('an address is looked up and traced on the map, as the network changes', async () => {
    await page.goto('/#node=ams&show=routes');
    await lookUp('172.16.7.9');
    await page.getByText('Traffic to 172.16.7.9 is delivered at dub.').waitFor();
    await showsRows('Routes', ['172.16.7.0/24 level-2 25 ber 10.2.1.1 cph 10.3.1.1']);
    await page.reload();
    await showsRows('Trace', [
      '0 ams 172.16.7.0/24, level-2 ber 10.2.1.1 cph 10.3.1.1',
      '1 ber 172.16.7.0/24, level-2 dub 10.4.2.1',
      '1 cph 172.16.7.0/24, level-2 dub 10.4.3.1',
      '2 dub 172.16.7.0/24, local delivered',
    ]);
    const drawn = async () => (await pixelsOf(page, '--path-0'))[0].length;
    await eventually(async () => expect(await drawn()).toBeGreaterThan(1000));
    const fourLinks = (await settledPixels(page, '--path-0')).length;

    await page.getByRole('table', { name: 'Routes' }).getByRole('link', { name: 'cph' }).click();
    await showsRows('Routes', ['172.16.7.0/24 level-2 15 dub 10.4.3.1']);
    await eventually(async () => expect(await drawn()).toBeLessThan(fourLinks / 2));
    await peer.withdraw([prefixRoute(4, '172.16.7.0/24')]);
    await page.getByText('Traffic to 172.16.7.9 is dropped at cph.').waitFor();
    await page.getByText('cph has no route to 172.16.7.9.').waitFor();
    await peer.announce(ROUTES);
  });

  test("a lookup takes a router's name or a prefix, and refuses in the form's words", async () => {
    await page.goto('/#node=cph&show=routes&address=dub');
    await showsRows('Routes', ['10.9.0.4/32 level-2 10 dub 10.4.3.1 pop']);
    await lookUp('172.16.9.128/25');
    await showsRows('Routes', ['172.16.9.0/24 level-2 15 dub 10.4.3.1']);
    await page.getByLabel('Algorithm').fill('x');
    await page
      .getByRole('alert')
      .getByText(/^Algorithm must be/)
      .waitFor();
  });

  test('search finds the prefix that covers an address, and a SID by a label of another SRGB', async () => {
    await search('172.16.3.77');
    await page.getByRole('option', { name: /^prefix 172\.16\.3\.0\/24 .*from dub/ }).click();
    await page.locator('tr.marked').getByText('172.16.3.0/24').waitFor();
    await search('20005');
    await page.getByRole('option', { name: /^prefix 10\.9\.0\.5\/32 .*at cph/ }).waitFor();
  });

  test('a router shows its SRGB joined, and its links what is unreserved, which a refusal names too', async () => {
    await page.goto('/#node=cph');
    await page.getByRole('row', { name: 'SRGB 20000–20999' }).waitFor();
    await page.getByRole('row', { name: /^ams 10\.3\.1\.1 .* 10 Gbit\/s 4 Gbit\/s free$/ }).waitFor();
    await page.goto('/#tab=path&from=ams&to=cph&bandwidth=900G');
    await page.getByText(/no path .* 900 Gbit\/s.*the best has 4 Gbit\/s/i).waitFor();
  });

  test('a router and a link of two IGPs say why they are one', async () => {
    await page.goto('/#node=ber');
    await page
      .getByRole('list', { name: 'Why this is one router' })
      .getByText('router ID 10.9.0.2')
      .waitFor();
    await page
      .getByRole('row', { name: /^dub 10\.2\.4\.1 IS-IS L2/ })
      .getByRole('link', { name: '10.2.4.1' })
      .click();
    await page.getByRole('list', { name: 'Why these are one link' }).getByText('addresses match').waitFor();
    expect((await rowsOf('Also on this wire')).sort()).toEqual([
      'ber → dub 10.2.4.1 OSPFv2 0.0.0.0',
      'dub → ber 10.4.2.1 OSPFv2 0.0.0.0',
    ]);
    expect(await page.getByRole('complementary').getByText('doubtful').count()).toBe(0);
  });

  test('a doubtful pairing is marked on the link, and in a path that rests on it', async () => {
    await page.goto('/#node=edi');
    await page.getByRole('list', { name: 'Legend' }).getByText('Doubtful pairing').waitFor();
    await page
      .getByRole('row', { name: /^dub doubtful unnumbered 7/ })
      .getByRole('link', { name: 'unnumbered 7' })
      .click();
    await page.getByText('Doubtful pairing: the feed does not settle').waitFor();

    await page.goto('/#tab=path&from=cph&to=edi');
    const assumptions = page.getByRole('list', { name: 'Assumptions' });
    await assumptions.getByText('links between dub and edi are one wire').waitFor();
    await page.getByLabel('To', { exact: true }).fill('dub');
    await page.getByText('1 hop · IGP 10').waitFor();
    expect(await assumptions.count()).toBe(0);
  });

  test('a table that the feed cannot give in full says so, and claims no black hole', async () => {
    await peer.announce([nodeRoute(6, 'fra'), loopbackRoute(6)]);
    await page.goto('/#node=fra&show=routes&address=ams');
    await page.getByText('Traffic to 10.9.0.1 cannot be followed beyond fra.').waitFor();
    await page.getByRole('list', { name: 'Assumptions' }).getByText('no link of fra').waitFor();
    await page.getByText('fra has, as far as the feed shows, no route to 10.9.0.1.').waitFor();
  });
});
