import { corpusCases, corpusMessages, hasCorpus } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import { checkGraph, computePaths, TeGraph } from '../src/index.ts';
import { names, sids } from './lab.ts';
import { replay } from './recorded.ts';

/** Floyd and Warshall, straight from the routes, by IGP router ID. */
function distances(graph, metric) {
  const idOf = ({ igpRouterId }) => igpRouterId.replace(/\.00$/, '');
  const links = [...graph.routes()]
    .map(({ decoded }) => decoded)
    .filter(({ nlri }) => nlri.kind === 'link' && !nlri.multiTopologyId)
    .map(({ nlri, linkState }) => [
      idOf(nlri.local),
      idOf(nlri.remote),
      metric === 'te' ? (linkState.teMetric ?? linkState.igpMetric) : linkState.igpMetric,
    ]);
  const ids = [...graph.nodes()].map(({ igpId }) => igpId);
  const table = Object.fromEntries(
    ids.map((a) => [a, Object.fromEntries(ids.map((b) => [b, a === b ? 0 : Number.POSITIVE_INFINITY]))]),
  );
  for (const [a, b, cost] of links) {
    if (links.some(([from, to]) => from === b && to === a)) table[a][b] = Math.min(table[a][b], cost);
  }
  for (const via of ids)
    for (const a of ids)
      for (const b of ids) table[a][b] = Math.min(table[a][b], table[a][via] + table[via][b]);
  return table;
}

describe.skipIf(!hasCorpus())('the corpus', () => {
  const finalGraph = (name) => [...replay(corpusMessages(name))].at(-1);

  test.each(corpusCases().filter(({ name }) => name.startsWith('topo-')))(
    '$name has the right costs after each UPDATE',
    ({ messages }) => {
      expect.hasAssertions();
      for (const graph of replay(messages)) {
        const routers = [...graph.nodes()].filter((node) => !node.pseudonode).map(({ igpId }) => igpId);
        for (const metric of ['igp', 'te']) {
          const table = distances(graph, metric);
          for (const [source, destination] of routers.flatMap((a) => routers.map((b) => [a, b]))) {
            const { paths } = computePaths(graph, { source, destination, metric, topology: 0, maxPaths: 64 });
            expect(paths[0]?.cost ?? Number.POSITIVE_INFINITY).toBe(table[source][destination]);
            for (const { links, hops, cost } of paths) {
              expect(links.reduce((sum, link) => sum + (link[`${metric}Metric`] ?? link.igpMetric), 0)).toBe(
                cost,
              );
              expect(links.map(({ from, to }) => [from, to])).toEqual(
                hops.slice(1).map((hop, at) => [hops[at].id, hop.id]),
              );
            }
          }
        }
      }
    },
  );

  test('parallel links give equal-cost paths of their own', () => {
    const graph = finalGraph('topo-isis-l2-attr29-transitive-flag');
    const { paths } = computePaths(graph, { source: 'Of-9k-01', destination: 'Of-9k-02', maxPaths: 64 });
    expect(paths.map(names)).toEqual([1, 1, 2, 2].map((middle) => `Of-9k-01 12K-${middle} Of-9k-02`));
  });

  test("a router's own adjacency label steers over its link, which is one link in two topologies", () => {
    const graph = finalGraph('topo-isis-l2-two-nodes-multi-topology');
    const ends = { source: 'xrv9k-r2', destination: '0000.0000.0008' };
    expect(sids(computePaths(graph, ends).paths[0])).toEqual([24000]);
    expect(checkGraph(graph)).toMatchObject([{ check: 'critical-link', links: { length: 4 } }]);
  });

  test('every case makes a graph that can be checked, and emptied', () => {
    for (const { messages, add_path: addPath, ebgp: external } of corpusCases()) {
      const graph = [...replay(messages, { addPath, external })].at(-1) ?? new TeGraph();
      for (const { nodes } of checkGraph(graph)) expect(nodes.map((id) => graph.node(id).id)).toEqual(nodes);
      for (const { key } of graph.routes()) graph.delete(key);
      expect(Object.values(graph.counts)).toEqual([0, 0, 0, 0, 0]);
    }
  });
});
