// Random networks with several areas and topologies, as data for `forwarding.ts` and as the routes of a producer.
import { seededRandom } from '@bgpls/simulator';
import { Routers } from './forwarding.ts';
import { arc, loopback, node, prefix, route, srgb, systemId } from './lab.ts';

/** With `tidy`, it has one area, and every router and link has its SIDs. */
export function areaNetwork(seed, { igp = seed % 3 === 0 ? 'ospf' : 'isis', tidy = false } = {}) {
  const random = seededRandom(seed);
  const chance = (oneIn) => random(oneIn) === 0;
  const flaw = (oneIn) => chance(oneIn) && !tidy;
  const topologies = igp === 'isis' ? [0, 2] : [0];
  const homes = tidy
    ? Array.from({ length: 5 + random(5) }, () => [0])
    : [
        [0],
        [0, 1],
        [0, 2],
        [1],
        [2],
        ...Array.from({ length: 2 + random(5) }, () => [[0], [0, 1], [0, 2], [1], [2]][random(5)]),
      ];
  const routers = homes.map((areas, router) => {
    const [base, firstRange] = [chance(2) ? 16_000 : 20_000 + 1000 * router, 1 + random(20)];
    return {
      areas,
      firstRange,
      labels: Array.from(
        { length: flaw(10) ? 6 : 32 },
        (_, index) => base + index + (index < firstRange ? 0 : 500),
      ),
      overloadedIn: topologies.filter(() => igp === 'isis' && flaw(12)),
      leaksDown: !chance(3),
    };
  });
  const hops = [];
  const connect = (a, b, area) => {
    const wire = hops.length / 2;
    const carried = topologies.filter(() => !flaw(8));
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const hasSids = !flaw(10);
      hops.push({
        from,
        to,
        wire,
        area,
        address: `10.1.${wire}.${from + 1}`,
        metrics: Object.fromEntries(carried.map((topology) => [topology, 1 + random(4)])),
        te: 1 + random(9),
        delay: 100 * (1 + random(9)),
        srlg: 1 + (wire % 4),
        label: hasSids && carried.includes(0) ? 900_000 + hops.length : undefined,
        endX: hasSids && carried.includes(2) ? `fc00:${from + 1}::e:${wire + 1}` : undefined,
      });
    }
  };
  for (const area of [0, 1, 2]) {
    const members = [...routers.keys()].filter((router) => routers[router].areas.includes(area));
    for (const [at, router] of members.entries()) {
      if (at > 0) connect(router, members[random(at)], area);
      if (at > 0 && !chance(3)) connect(router, members[random(at)], area);
    }
  }
  const prefixes = routers.flatMap((_, router) => {
    const owners = [{ router, metric: random(3) }];
    // Another router has the same loopback, by mistake or as anycast.
    const twin = random(routers.length);
    const shared = flaw(10) && twin !== router ? [...owners, { router: twin, metric: random(3) }] : owners;
    const own = {
      text: `${loopback(router)}/32`,
      topology: 0,
      owners: shared,
      index: flaw(10) ? undefined : router + 1,
      noPhp: chance(3),
    };
    return igp === 'isis' ? [own, { text: `fc00:${router + 1}::/32`, topology: 2, owners }] : [own];
  });
  const anycast = [...new Set([random(routers.length), random(routers.length)])].map((router) => ({
    router,
    metric: 1,
  }));
  prefixes.push({ text: '10.0.9.9/32', topology: 0, owners: anycast, index: 20, noPhp: false });
  return { igp, routers, hops, prefixes };
}

function placeOf({ igp }, area, topology) {
  if (igp === 'ospf') return { protocolId: 3, area: `0.0.0.${area}` };
  return { protocolId: area === 0 ? 2 : 1, topology: topology || undefined };
}

function nodeRoutes(network, { areas, labels, firstRange, overloadedIn }, router) {
  const first = Math.min(firstRange, labels.length);
  const ranges = [
    [labels[0], first],
    [labels[first], labels.length - first],
  ].filter(([, size]) => size > 0);
  const isis = network.igp === 'isis' && {
    isisAreas: [`49000${areas.at(-1)}`],
    nodeFlags: overloadedIn.includes(0) ? 0x80 : 0,
    topologies: [
      { id: 0, flags: 0 },
      { id: 2, flags: overloadedIn.includes(2) ? 8 : 0 },
    ],
  };
  const end = { srv6EndpointBehavior: { behavior: 1, flags: 0, algorithm: 0 } };
  return areas.flatMap((area) => [
    node(router, { srCapabilities: srgb(...ranges), ...isis }, placeOf(network, area)),
    ...(isis
      ? [route('srv6-sid', router, placeOf(network, area, 2), { sid: `fc00:${router + 1}::1` }, end)]
      : []),
  ]);
}

function prefixRoute(network, { text, topology, index, noPhp }, { router, area, metric, passedOn }) {
  const keepsLabel = noPhp || passedOn;
  const isIsis = network.igp === 'isis';
  const flags = isIsis ? (passedOn ? 0x80 : 0) | (keepsLabel ? 0x20 : 0) : keepsLabel ? 0x40 : 0;
  const attributes = {
    prefixMetric: metric,
    prefixSids: index === undefined ? undefined : [{ flags, algorithm: 0, index }],
    srv6Locators: topology === 2 ? [{ flags: 0, algorithm: 0, metric }] : undefined,
    ...(isIsis && {
      prefixAttributeFlags: passedOn ? '40' : '00',
      igpFlags: passedOn && area !== 0 ? 0x80 : 0,
    }),
  };
  return prefix(router, text, attributes, {
    ...placeOf(network, area, topology),
    routeType: isIsis ? undefined : passedOn ? 2 : 1,
  });
}

function linkRoutes(network, { from, to, wire, area, address, metrics, te, delay, srlg, label, endX }) {
  return Object.entries(metrics).map(([topology, igpMetric]) => {
    const sid = { flags: 0, weight: 0, algorithm: 0, behavior: 5, neighbor: systemId(to) };
    const sids =
      topology === '0'
        ? { adjacencySids: label && [{ ...sid, label }] }
        : { srv6EndXSids: endX && [{ ...sid, sid: endX }] };
    const attributes = {
      igpMetric,
      teMetric: te,
      delay: { anomalous: false, value: delay },
      srlgs: [srlg],
      ...sids,
    };
    const addresses = { ipv4InterfaceAddress: address, ipv4NeighborAddress: `10.1.${wire}.${to + 1}` };
    return arc(from, to, attributes, placeOf(network, area, Number(topology)), addresses);
  });
}

export function routesOfAreas(network, routers = new Routers(network)) {
  return [
    ...network.routers.flatMap((each, router) => nodeRoutes(network, each, router)),
    ...network.hops.flatMap((hop) => linkRoutes(network, hop)),
    ...[...routers.adverts].flatMap(([each, adverts]) =>
      adverts.map((advert) => prefixRoute(network, each, advert)),
    ),
  ];
}
