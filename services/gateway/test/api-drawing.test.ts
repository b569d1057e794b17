import { LiveGraph } from '@bgpls/graph';
import { generateNetwork } from '@bgpls/simulator';
import { collect } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawingJson } from '../src/api/topology/drawing.ts';
import { Topology } from '../src/model/topology.ts';

// The demo's border routers are in IS-IS and OSPF, so their nodes merge and split as routes come and go.
const ROUTES = [...generateNetwork().routes()].map((decoded, index) => ({
  key: `${index}`,
  stale: false,
  decoded,
}));

function graphWith(routes) {
  const live = new LiveGraph();
  for (const route of routes) live.apply({ type: 'route', route });
  return live;
}

async function drawingAfter(announced, flapped) {
  const topology = new LiveGraph();
  const scope = new Topology('lab', topology);
  const draw = async () =>
    JSON.parse((await collect(drawingJson(scope, {}, new AbortController().signal))).join(''));
  for (const route of announced) topology.apply({ type: 'route', route });
  for (const route of flapped) topology.apply({ type: 'withdraw', route });
  const meanwhile = await draw();
  const ids = new Set(meanwhile.nodes.map(({ id }) => id));
  expect(meanwhile.edges.filter(({ from, to }) => !ids.has(from) || !ids.has(to))).toEqual([]);
  for (const route of flapped) topology.apply({ type: 'route', route });
  const { areas, nodes, edges } = await draw();
  const byId = (a, b) => a.id.localeCompare(b.id);
  return { areas, nodes: nodes.sort(byId), edges: edges.sort(byId) };
}

test('once all routes are back, in any order, the drawing shows no trace of their loss', async () => {
  const expected = await drawingAfter(ROUTES, []);
  expect(expected.nodes.filter(({ pseudonode }) => !pseudonode)).toHaveLength(36);
  const orders = [fc.shuffledSubarray(ROUTES, { minLength: ROUTES.length }), fc.shuffledSubarray(ROUTES)];
  await fc.assert(
    fc.asyncProperty(...orders, async (announced, flapped) => {
      expect(await drawingAfter(announced, flapped)).toEqual(expected);
    }),
    { seed: 8, numRuns: 30, endOnFailure: true },
  );
});

test('a router in two IGPs is drawn once, whichever of its routes go first', async () => {
  const [border] = [...graphWith(ROUTES).graph.nodes()].filter(
    ({ areas }) => areas.includes('level-2') && areas.some((area) => area.startsWith('0.')),
  );
  const names = (descriptors) =>
    [border.igpId, ...border.routerIds].includes(descriptors?.igpRouterId?.replace(/\.00$/, ''));
  const own = ROUTES.filter(({ decoded: { nlri } }) => names(nlri.local) || names(nlri.remote));
  const isIsis = ({ decoded }) => decoded.nlri.protocolId <= 2;
  const drawnAfter = async (lost) => {
    const live = graphWith(ROUTES);
    const topology = new Topology('lab', live);
    for (const route of lost) live.apply({ type: 'withdraw', route });
    const { nodes } = JSON.parse(
      (await collect(drawingJson(topology, {}, new AbortController().signal))).join(''),
    );
    return nodes
      .filter(({ name }) => [border.name, border.igpId, ...border.routerIds].includes(name))
      .map(({ state }) => state);
  };
  expect(await drawnAfter(own.filter(isIsis))).toEqual([undefined]);
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(own, { minLength: own.length }), async (lost) => {
      expect(await drawnAfter(lost)).toEqual(['down']);
    }),
    { seed: 8, numRuns: 20, endOnFailure: true },
  );
});
