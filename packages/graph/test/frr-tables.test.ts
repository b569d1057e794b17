// Routing tables as FRR computes them.
import { hasShared } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import { routingTable } from '../src/index.ts';
import { isisGraph } from './frr-topologies.ts';
import { sharedGraph, sharedJson } from './recorded.ts';

const OSPF_TYPES = { 'intra-area': 'N', 'inter-area': 'N IA', 'external-1': 'N E1', 'external-2': 'N E2' };

describe.skipIf(!hasShared('routers'))("tables equal FRR's", () => {
  test('for every router of an OSPF network with three areas', () => {
    const graph = sharedGraph('routers/ospf-three-areas.hex');
    const line = ({ router, prefix, type, metric, via }) =>
      `${router} ${prefix} ${type} ${metric} ${[...new Set(via)].sort()}`;
    const ours = [...graph.nodes()]
      .filter(({ pseudonode }) => !pseudonode)
      .flatMap(({ name }) => {
        const { routes, assumptions } = routingTable(graph, { node: name });
        expect(assumptions).toEqual([]);
        return routes
          .filter(({ nextHops }) => nextHops.length > 0)
          .map((each) =>
            line({
              ...each,
              router: name,
              type: OSPF_TYPES[each.type],
              via: each.nextHops.map(({ node }) => node.name),
            }),
          );
      });
    const theirs = sharedJson('routers/ospf-three-areas.json').map(line);
    expect(theirs).toHaveLength(384);
    expect(ours.sort()).toEqual(theirs.sort());
  });

  test('for each IS-IS case that has a primary table, with its labels', () => {
    const topologies = sharedJson('routers/isis-topologies.json');
    const cases = sharedJson('routers/isis-expected.json').filter(({ kind }) =>
      /^(spf|lfa|remote-lfa)$/.test(kind),
    );
    expect(cases.filter(({ kind }) => kind === 'spf')).toHaveLength(13);
    const hop = (via, labels = []) => `${via} ${labels}`.replace('implicit-null', '3');
    // Where one next hop owns the prefix, FRR pops towards the others too, against RFC 8667 section 2.1.1.2.
    const comparable = (rows) =>
      Object.fromEntries(
        rows.map(([text, [metric, ...hops]]) => {
          const pop = hops.find((each) => each === `rt${Number.parseInt(text.split(/[.:]/).at(-1), 10)} 3`);
          return [text, [metric, ...hops.map((each) => (pop && each !== pop ? each.split(' ')[0] : each))]];
        }),
      );
    for (const { topology, root, ipv4, ipv6 } of cases) {
      const { routes } = routingTable(isisGraph(topologies[topology]), { node: root });
      const ours = routes
        .filter(({ prefix }) => (prefix.includes(':') ? ipv6 : ipv4))
        .map(({ prefix, metric, nextHops }) => [
          prefix,
          [metric, ...nextHops.map(({ node, labels }) => hop(node.name, labels)).sort()],
        ]);
      const theirs = Object.entries({ ...ipv4?.primary, ...ipv6?.primary }).map(
        ([prefix, { metric, nexthops }]) => [
          prefix,
          [metric, ...nexthops.map(({ via, labels }) => hop(via, labels)).sort()],
        ],
      );
      expect(comparable(ours), `topology ${topology} from ${root}`).toEqual(comparable(theirs));
    }
  });
});
