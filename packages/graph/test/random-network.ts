// Random IS-IS networks, as plain descriptions for the models in the tests and as routes for the graph.
import * as fc from 'fast-check';
import { arc, LAN, loopback, node, prefix, route, srgb, systemId } from './lab.ts';

const small = (max) => fc.integer({ min: 1, max });
const rarely = fc.nat(7).map((value) => value === 7);
const attributes = fc.record({
  igp: small(3),
  te: fc.option(fc.nat(4), { nil: undefined }),
  delay: fc.option(small(5), { nil: undefined, freq: 12 }),
  colours: fc.nat(3),
  megabits: small(3),
  noSid: rarely,
});

export function networks({ levels = [[2]] } = {}) {
  return fc
    .integer({ min: 3, max: 7 })
    .chain((size) =>
      fc.record({
        routers: fc.array(
          fc.record({ overloaded: rarely, noSid: rarely, firstRange: small(8), smallSrgb: rarely }),
          {
            minLength: size,
            maxLength: size,
          },
        ),
        links: fc.array(
          fc.record({
            ends: fc.shuffledSubarray([...Array(size).keys()], { minLength: 2, maxLength: 2 }),
            there: attributes,
            back: attributes,
            oneWay: rarely,
            unnumbered: fc.boolean(),
            srlgs: fc.uniqueArray(small(5), { maxLength: 1 }),
            levels: fc.constantFrom(...levels),
          }),
          { minLength: size, maxLength: 2 * size },
        ),
        lan: fc.uniqueArray(fc.record({ router: fc.nat(size - 1), there: attributes }), {
          maxLength: 3,
          selector: (member) => member.router,
        }),
      }),
    )
    .map((network) => ({ ...network, hops: hopsOf(network) }));
}

/** Every way from one router to the next. `medium` is the link's number, or `lan`. */
function hopsOf({ links, lan }) {
  const direct = links.flatMap(({ ends: [a, b], there, back, oneWay, ...rest }, medium) => {
    const common = { ...rest, oneWay, medium };
    const hops = [{ ...common, ...there, from: a, to: b, port: 2 * medium + 1, farPort: 2 * medium + 2 }];
    if (!oneWay)
      hops.push({ ...common, ...back, from: b, to: a, port: 2 * medium + 2, farPort: 2 * medium + 1 });
    return hops;
  });
  const acrossLan = lan.flatMap(({ router, there }) =>
    lan
      .filter((other) => other.router !== router)
      .map((other) => ({
        ...there,
        from: router,
        to: other.router,
        port: 100 + router,
        medium: 'lan',
        srlgs: [],
        levels: [2],
      })),
  );
  return [...direct, ...acrossLan].map((hop, number) => ({
    ...hop,
    label: 900_000 + number,
    endX: `fc00:${hop.from + 1}::e:${number + 1}`,
  }));
}

/** Each router has its own SRGB, in two ranges. */
export function labelsOf({ routers }, router) {
  const { firstRange, smallSrgb } = routers[router];
  const base = 10_000 * (router + 1);
  return Array.from(
    { length: smallSrgb ? 4 : 16 },
    (_, index) => base + index + (index < firstRange ? 0 : 500),
  );
}

export const endSid = (router) => `fc00:${router + 1}::1`;

export function levelsOf({ hops }, router) {
  const levels = hops.filter(({ from, to }) => from === router || to === router).flatMap((hop) => hop.levels);
  return [...new Set(levels.length > 0 ? levels : [2])];
}

/** The IGP's view: a link counts if any link of that level leads back. Gives each router's distance to `goal`. */
export function spf({ routers, hops }, level, goal) {
  const inLevel = hops.filter((hop) => hop.levels.includes(level));
  const answered = (hop) =>
    hop.medium === 'lan' ||
    inLevel.some(({ from, to, medium }) => from === hop.to && to === hop.from && medium !== 'lan');
  const usable = inLevel.filter((hop) => answered(hop) && (hop.to === goal || !routers[hop.to].overloaded));
  const distances = routers.map((_, router) => (router === goal ? 0 : Number.POSITIVE_INFINITY));
  for (const _ of routers) {
    for (const { from, to, igp } of usable) distances[from] = Math.min(distances[from], igp + distances[to]);
  }
  const nextHops = (router) =>
    usable.filter(({ from, to, igp }) => from === router && igp + distances[to] === distances[from]);
  return { distances, nextHops };
}

/** The level 2 routers that pass `goal`'s prefixes on from level 1, and at what cost. */
export function leakers(network, goal) {
  return spf(network, 1, goal)
    .distances.map((cost, router) => ({ router, cost }))
    .filter(
      ({ router, cost }) => router !== goal && Number.isFinite(cost) && levelsOf(network, router).includes(2),
    )
    .filter(({ router }) => !network.routers[router].overloaded);
}

function prefixRoutes(network, advertiser, owner, protocolId, metric = 0) {
  const prefixAttributeFlags = advertiser === owner ? '00' : '40';
  const prefixSids = network.routers[owner].noSid
    ? undefined
    : [{ flags: 0, algorithm: 0, index: owner + 1 }];
  const srv6Locators = [{ flags: 0, algorithm: 0, metric }];
  return [
    prefix(
      advertiser,
      `${loopback(owner)}/32`,
      { prefixAttributeFlags, prefixSids, prefixMetric: metric },
      { protocolId },
    ),
    prefix(advertiser, `fc00:${owner + 1}::/32`, { prefixAttributeFlags, srv6Locators }, { protocolId }),
  ];
}

function routerRoutes(network, { overloaded, noSid, firstRange }, router) {
  const labels = labelsOf(network, router);
  const first = Math.min(firstRange, labels.length);
  const srCapabilities = srgb([labels[0], first], [labels[first] ?? 0, labels.length - first]);
  const behavior = { srv6EndpointBehavior: { behavior: 1, flags: 0, algorithm: 0 } };
  return [
    ...levelsOf(network, router).flatMap((protocolId) => [
      node(router, { srCapabilities, nodeFlags: overloaded ? 0x80 : 0 }, { protocolId }),
      ...prefixRoutes(network, router, router, protocolId),
      ...(noSid ? [] : [route('srv6-sid', router, { protocolId }, { sid: endSid(router) }, behavior)]),
    ]),
    ...leakers(network, router).flatMap((leaker) =>
      prefixRoutes(network, leaker.router, router, 2, leaker.cost),
    ),
  ];
}

function linkState({ igp, te, delay, colours, megabits, srlgs }) {
  return {
    igpMetric: igp,
    teMetric: te,
    delay: delay && { anomalous: false, value: delay },
    adminGroup: colours,
    unreservedBandwidth: Array(8).fill(megabits * 125_000),
    srlgs,
  };
}

const sidOf = (hop) => ({
  flags: 0,
  algorithm: 0,
  label: hop.label,
  sid: hop.endX,
  neighbor: systemId(hop.to),
});

export function routesOf(network) {
  const direct = network.hops
    .filter((hop) => hop.medium !== 'lan')
    .flatMap((hop) => {
      const sids = hop.noSid ? undefined : [sidOf(hop)];
      const addresses = {
        ipv4InterfaceAddress: `10.1.0.${hop.port}`,
        ipv4NeighborAddress: `10.1.0.${hop.farPort}`,
      };
      const nlri =
        hop.unnumbered && !hop.oneWay ? { linkIds: { local: hop.port, remote: hop.farPort } } : addresses;
      const state = { ...linkState(hop), adjacencySids: sids, srv6EndXSids: sids };
      return hop.levels.map((protocolId) => arc(hop.from, hop.to, state, { protocolId }, nlri));
    });
  const lan = (network.lan.length > 1 ? network.lan : []).flatMap(({ router, there }) => {
    const sids = network.hops
      .filter((hop) => hop.medium === 'lan' && hop.from === router && !hop.noSid)
      .map(sidOf);
    const state = { ...linkState(there), lanAdjacencySids: sids, srv6LanEndXSids: sids };
    return [
      arc(router, LAN, state, {}, { linkIds: { local: 100 + router, remote: 0 } }),
      arc(LAN, router, { igpMetric: 0 }),
    ];
  });
  return [
    ...network.routers.flatMap((each, router) => routerRoutes(network, each, router)),
    ...direct,
    ...lan,
  ];
}

/** A computed path in the description's terms. */
export function hopsOfPath(network, path) {
  return path.links.map((link, position) => {
    const port = link.localId ?? Number(link.localIpv4.split('.')[3]);
    return network.hops.find((hop) => hop.port === port && `r${hop.to}` === path.hops[position + 1].name);
  });
}
