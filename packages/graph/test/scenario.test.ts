// A scenario against the network that routers, which share no code with the model, announce after that change.
import { seededRandom } from '@bgpls/simulator';
import { describe, expect, test } from 'vitest';
import {
  checkGraph,
  impactOf,
  linkLoads,
  routingTable,
  traceAddress,
  underScenario,
  worstFailures,
} from '../src/index.ts';
import { areaNetwork, routesOfAreas } from './area-network.ts';
import { Routers } from './forwarding.ts';
import { arc, compute, graphOf, LAN, link, loopback, node, prefix, router, routers } from './lab.ts';

/** A random mix of changes, as a scenario and as the network in which they have happened. */
function change(network, random) {
  const after = structuredClone(network);
  const pick = (items) => items[random(items.length)];
  const live = () => after.hops.filter(({ metrics }) => 0 in metrics);
  const without = (isLost) => {
    after.hops = after.hops.filter((hop) => !isLost(hop));
  };
  const [scenario, gone] = [{}, []];
  const kinds = {
    failLinks({ wire, address }) {
      without((hop) => hop.wire === wire);
      return address;
    },
    failSrlgs({ srlg }) {
      without((hop) => hop.srlg === srlg);
      return srlg;
    },
    failNodes({ from }) {
      without((hop) => hop.from === from || hop.to === from);
      for (const each of after.prefixes) each.owners = each.owners.filter((owner) => owner.router !== from);
      after.routers[from].areas = [];
      gone.push(from);
      return `r${from}`;
    },
    setMetric(hop) {
      const metric = 1 + random(9);
      for (const topology in hop.metrics) hop.metrics[topology] = metric;
      return `${hop.address}=${metric}`;
    },
    overload({ from }) {
      if (after.igp === 'isis') after.routers[from].overloadedIn = [0, 2];
      else for (const hop of after.hops) if (hop.from === from && 0 in hop.metrics) hop.metrics[0] = 0xffff;
      return `r${from}`;
    },
  };
  // An overloaded border router's leaks are a matter of its configuration.
  const fits = (kind) => (hop) => kind !== 'overload' || after.routers[hop.from].areas.length === 1;
  for (const [kind, apply] of Object.entries(kinds)) {
    const hop = random(3) === 0 && pick(live().filter(fits(kind)));
    if (hop) scenario[kind] = [apply(hop)];
  }
  return { scenario, after, left: [...after.routers.keys()].filter((each) => !gone.includes(each)) };
}

/** Two routers with one loopback have no address of their own to send to. */
const hasTwins = ({ prefixes }) =>
  prefixes.some(({ text, owners }) => owners.length > 1 && text !== '10.0.9.9/32');

function* changed(count) {
  for (let seed = 1; seed <= count; seed++) {
    const network = areaNetwork(seed, { tidy: seed % 4 === 0 });
    // An overloaded border passes nothing on, which a feed cannot tell from a policy.
    for (const each of network.routers) each.overloadedIn = each.areas.length > 1 ? [] : each.overloadedIn;
    const graph = graphOf(routesOfAreas(network));
    yield { seed, network, graph, ...change(network, seededRandom(seed)) };
  }
}

test('every answer under a scenario equals that after the change is really announced', () => {
  for (const { seed, graph, scenario, after, left } of changed(120)) {
    const answers = (each) => ({
      tables: left.map((at) =>
        routingTable(each, { node: `r${at}` }).routes.map(
          ({ prefix, type, metric, nextHops }) =>
            `r${at} ${prefix} ${type} ${metric} ${nextHops.map(({ link, labels }) => `${link.localIpv4}:${labels}`)}`,
        ),
      ),
      paths: left.map((to) => compute(each, left[0], to).paths.map(({ cost }) => cost)),
      traces: left.map((to) => traceAddress(each, { node: `r${left[0]}`, address: loopback(to) }).outcome),
      findings: checkGraph(each).map(({ message }) => message),
    });
    expect(answers(underScenario(graph, scenario)), `seed ${seed}: ${JSON.stringify(scenario)}`).toEqual(
      answers(graphOf(routesOfAreas(after))),
    );
  }
});

/** The hops of all branches towards a router's loopback, and the cost of the worst. Undefined if any is lost. */
function branches(simulator, source, goal) {
  const target = simulator.network.prefixes.find(({ text }) => text === `${loopback(goal)}/32`);
  const taken = new Set();
  const worst = (at, depth) => {
    const { hops = [] } = (depth < 30 && simulator.route(at, target)) || {};
    for (const [hop] of hops) taken.add(hop.address);
    return at === goal
      ? 0
      : hops.length === 0
        ? Number.NaN
        : Math.max(...hops.map(([hop]) => hop.metrics[0] + worst(hop.to, depth + 1)));
  };
  const cost = worst(source, 0);
  return Number.isNaN(cost) ? undefined : { cost, links: [...taken].sort().join() };
}

test('the impact counts the pairs that trying all of them does', () => {
  const totals = { reroutedPairs: 0, lostPairs: 0 };
  for (const { seed, network, graph, scenario, after, left } of changed(120)) {
    if (hasTwins(network)) continue;
    const sides = [new Routers(network), new Routers(after)];
    const pairs = left
      .flatMap((a) => left.map((b) => sides.map((side) => branches(side, a, b))))
      .filter(([old]) => old);
    const expected = {
      reroutedPairs: pairs.filter(([old, now]) => now && now.links !== old.links).length,
      lostPairs: pairs.filter(([, now]) => !now).length,
      growths: pairs
        .map(([old, now]) => now?.cost - old.cost)
        .filter((growth) => growth > 0)
        .sort((a, b) => b - a)
        .slice(0, 5),
    };
    const impact = impactOf(graph, scenario);
    const growths = impact.worstCost.map((each) => each.after.value - each.before.value);
    expect({ ...impact, growths }, `seed ${seed}: ${JSON.stringify(scenario)}`).toMatchObject(expected);
    for (const member in totals) totals[member] += impact[member];
  }
  expect(Math.min(...Object.values(totals))).toBeGreaterThan(100);
});

test('each failure in the ranking has the loads of its own scenario', () => {
  for (const { seed, network, graph } of changed(12)) {
    if (hasTwins(network)) continue;
    const random = seededRandom(seed);
    const name = () => `r${random(network.routers.length)}`;
    const demands = Array.from({ length: 30 }, () => ({
      from: name(),
      to: name(),
      bandwidth: 1 + random(100),
    }));
    for (const { kind, id, fullest, cutOff } of worstFailures(graph, demands).failures) {
      const scenario = { [{ link: 'failLinks', node: 'failNodes', srlg: 'failSrlgs' }[kind]]: [id] };
      const left = demands.filter(
        ({ from, to }) => kind !== 'node' || ![from, to].includes(graph.node(id).name),
      );
      const [busiest] = linkLoads(underScenario(graph, scenario), left).links;
      expect(fullest.load, `seed ${seed}: ${kind} ${id}`).toBeCloseTo(busiest?.load ?? 0, 6);
      if (cutOff > 0) expect(impactOf(graph, scenario).cutOff.routers.length).toBeGreaterThanOrEqual(cutOff);
    }
  }
});

describe('a ring with a spur', () => {
  const subnet = (at, text) => prefix(at, text, { prefixMetric: 10 });
  const graph = graphOf(
    routers(5),
    [0, 1, 2, 3].flatMap((at) => link(at, (at + 1) % 4, { delay: { value: 1000 }, maxBandwidth: 1.25e9 })),
    link(3, 4, { srlgs: [7] }),
    subnet(4, '10.4.3.0/24'),
    subnet(4, '198.51.100.0/24'),
  );
  const cutOff = (scenario) => {
    const { routers: lost, prefixes } = impactOf(graph, scenario).cutOff;
    return [...lost.map(({ name }) => name), ...prefixes];
  };

  test("a failed router's own loopback and subnets are no loss, but its other prefixes and the routers behind it are", () => {
    expect(cutOff({ failNodes: ['r1'] })).toEqual([]);
    expect(cutOff({ failNodes: ['r4'] })).toEqual(['198.51.100.0/24']);
    for (const scenario of [{ failSrlgs: [7] }, { failLinks: ['r3--r4'] }, { failNodes: ['r3'] }])
      expect(cutOff(scenario)).toEqual(['r4', '10.0.0.5/32', '198.51.100.0/24']);
    expect(cutOff({ overload: ['r3'] })).toContain('r4');
  });

  test('the worst changes come with both paths, and new findings with them', () => {
    const { worstDelay, newFindings } = impactOf(graph, { failLinks: ['r0--r1'] });
    const [{ before, after }] = worstDelay;
    expect([before, after].map(({ hops, value }) => `${hops.map(({ name }) => name)} ${value}`)).toEqual([
      'r1,r0 1000',
      'r1,r2,r3,r0 3000',
    ]);
    expect(newFindings.map(({ message }) => message)).toContain('Losing r2 would cut off 1 router');
  });

  test('a new link carries traffic, and the graph itself is left as it was', () => {
    const { version } = graph;
    const scenario = { addLink: ['r0--r4 = 5 @ 100G'] };
    expect(
      linkLoads(underScenario(graph, scenario), [{ from: 'r4', to: 'r1', bandwidth: 50e9 }]).links.slice(
        0,
        2,
      ),
    ).toMatchObject([{ utilisation: 5 }, { utilisation: 0.5 }]);
    expect(impactOf(graph, scenario).reroutedPairs).toBe(4);
    expect(graph.version).toBe(version);
  });

  test.each([
    [{ failLinks: ['r0--r2'] }, 'there is no link "r0--r2"'],
    [{ failSrlgs: [8] }, 'no link is in the SRLG 8'],
    [{ failNodes: ['r9'] }, 'no router has'],
    [{ setMetric: ['r0--r1'] }, 'not of the form LINK=METRIC'],
    [{ setMetric: ['r0--r1=0'] }, 'a metric in IS-IS is from 1 to 16777215'],
    [{ addLink: ['r0--r0=1'] }, 'two routers that share an area'],
    [{ addLink: ['r0--r4=1'], failNodes: ['r4'] }, 'ends at a router that is down'],
  ])('%j is refused', (scenario, message) => {
    expect(() => underScenario(graph, scenario)).toThrow(message);
  });
});

test('a LAN can fail as a whole', () => {
  const lan = [0, 1, 2].flatMap((at) => [arc(at, LAN), arc(LAN, at, { igpMetric: 0 })]);
  const impact = impactOf(graphOf(routers(3), lan, link(0, 1, { igpMetric: 50 })), { failNodes: [LAN] });
  expect(impact).toMatchObject({ cutOff: { routers: [{ name: 'r2' }] }, reroutedPairs: 2, lostPairs: 4 });
});

test('a border that loses level 2 clears its attached bit, so traffic takes the other', () => {
  const L1 = { protocolId: 1 };
  const inArea = { isisAreas: ['490001'] };
  const border = (at) => [
    ...router(at, inArea),
    node(at, { ...inArea, nodeFlags: 0x40 }, L1),
    ...link(at, 3),
    ...link(0, at, { igpMetric: at }, L1),
  ];
  const graph = graphOf(router(0, inArea, L1), border(1), border(2), router(3, { isisAreas: ['490000'] }));
  const hops = (each) =>
    traceAddress(each, { node: 'r0', address: 'r3' }).steps.map((step) => step.node.name);
  expect([graph, underScenario(graph, { failLinks: ['r1--r3'] })].map(hops)).toEqual([
    ['r0', 'r1', 'r3'],
    ['r0', 'r2', 'r3'],
  ]);
});
