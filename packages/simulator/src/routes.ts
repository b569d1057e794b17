// What the routers of a layout advertise.
import { formatIpv6, ipv4ToNumber, numberToIpv4 } from '@bgpls/bgp';
import {
  type DecodedRoute,
  type LinkStateAttributes,
  type Nlri,
  type NodeDescriptors,
  Protocol,
  type TrafficEngineering,
} from '@bgpls/linkstate';
import type { Domain, Layout, Link } from './layout.ts';
import {
  GIGABIT,
  IBGP_PATH,
  ISIS_AREA,
  IsisFlags,
  linkAddress,
  NETWORK_AS,
  routerId,
  routerName,
  srgb,
  systemId,
} from './numbering.ts';
import { mix } from './random.ts';

const LOW_DELAY_ALGORITHM = 128;
const SRLB = { label: 15_000, size: 1000 };
/** After the labels of point-to-point links, which are numbered by port. */
const FIRST_LAN_LABEL = SRLB.label + 100;
const LAN_METRIC = 50;
const CUSTOMER_SUBNETS = ipv4ToNumber('100.64.0.0');
/** RFC 8665 section 6.1. */
const OSPF_LOCAL_LABEL = 0x60;
const OSPF_INTRA_AREA = 1;
/** RFC 8986 section 10.2. */
const Behavior = { end: 1, endX: 5 } as const;
const SID_STRUCTURE = { locatorBlock: 16, locatorNode: 32, function: 16, argument: 0 };
/** RFC 8491 and RFC 9352 section 4. */
const MPLS_MSD = { type: 1, value: 10 };
const SRV6_MSDS = [41, 42, 44, 45].map((type) => ({ type, value: 8 }));
/** The flexible algorithm's bit in an application mask (RFC 9350 section 12). */
const FLEX_ALGO_APPLICATION = '10000000';

function isBackbone(domain: Domain): boolean {
  return domain.ospfAreaId === undefined;
}

function igpId(domain: Domain, router: number): string {
  return isBackbone(domain) ? systemId(router) : routerId(router);
}

function descriptors({ ospfAreaId }: Domain, igpRouterId: string): NodeDescriptors {
  return { as: NETWORK_AS, bgpLsId: 0, ...(ospfAreaId && { ospfAreaId }), igpRouterId };
}

/** What every NLRI of a router or a pseudonode begins with. */
function origin(
  domain: Domain,
  igpRouterId: string,
): { protocolId: number; identifier: string; local: NodeDescriptors } {
  const protocolId = isBackbone(domain) ? Protocol.isisLevel2 : Protocol.ospfV2;
  return { protocolId, identifier: '0', local: descriptors(domain, igpRouterId) };
}

function route(nlri: Nlri, linkState?: LinkStateAttributes): DecodedRoute {
  return { nlri, path: IBGP_PATH, ...(linkState && { linkState }) };
}

function prefixRoute(
  domain: Domain,
  router: number,
  prefix: string,
  linkState: LinkStateAttributes,
): DecodedRoute {
  const ipVersion = prefix.includes(':') ? 6 : 4;
  const routeType = !isBackbone(domain) && { ospfRouteType: OSPF_INTRA_AREA };
  return route(
    { kind: 'prefix', ...origin(domain, igpId(domain, router)), ipVersion, ...routeType, prefix },
    linkState,
  );
}

/** Function 0 is the locator itself. */
function srv6Sid(router: number, sidFunction: number): string {
  const bytes = Buffer.alloc(16);
  bytes.writeUInt16BE(0xfc00);
  bytes.writeUInt32BE(router + 1, 2);
  bytes.writeUInt16BE(sidFunction, 6);
  return formatIpv6(bytes);
}

/** The flexible algorithm's indexes start at the next round number after the ordinary ones. */
function flexAlgoIndex(layout: Layout, router: number): number {
  return Math.ceil(layout.routers / 1000) * 1000 + router + 1;
}

function nodeAttributes(layout: Layout, domain: Domain, router: number): LinkStateAttributes {
  // Some routers come from a vendor with another label range.
  const firstLabel = router % 7 === 3 ? 400_000 : 16_000;
  const flags = isBackbone(domain) ? IsisFlags.mplsIpv4 : 0;
  const common = {
    nodeName: routerName(router),
    localIpv4RouterIds: [routerId(router)],
    srCapabilities: srgb(flags, firstLabel, flexAlgoIndex(layout, layout.routers)),
    srLocalBlock: { flags: 0, ranges: [SRLB] },
  };
  if (!isBackbone(domain)) return { ...common, nodeMsds: [MPLS_MSD], srAlgorithms: [0] };
  const definition = {
    algorithm: LOW_DELAY_ALGORITHM,
    metricType: 1,
    calculationType: 0,
    priority: 200 - router,
  };
  return {
    ...common,
    isisAreas: [ISIS_AREA],
    nodeMsds: [MPLS_MSD, ...SRV6_MSDS],
    srAlgorithms: [0, LOW_DELAY_ALGORITHM],
    srv6CapabilityFlags: 0,
    ...(router < 2 && { flexAlgoDefinitions: [definition] }),
  };
}

function* backboneRouterRoutes(layout: Layout, domain: Domain, router: number): Generator<DecodedRoute> {
  const prefixSids = [
    { flags: IsisFlags.nodeSid, algorithm: 0, index: router + 1 },
    { flags: IsisFlags.nodeSid, algorithm: LOW_DELAY_ALGORITHM, index: flexAlgoIndex(layout, router) },
  ];
  yield prefixRoute(domain, router, `${routerId(router)}/32`, {
    prefixMetric: 0,
    prefixSids,
    prefixAttributeFlags: '20',
  });
  const srv6Locators = [{ flags: 0, algorithm: 0, metric: 0 }];
  yield prefixRoute(domain, router, `${srv6Sid(router, 0)}/48`, { prefixMetric: 0, srv6Locators });
  yield route(
    { kind: 'srv6-sid', ...origin(domain, systemId(router)), sid: srv6Sid(router, 1) },
    {
      srv6EndpointBehavior: { behavior: Behavior.end, flags: 0, algorithm: 0 },
      srv6SidStructure: SID_STRUCTURE,
    },
  );
}

function* areaRouterRoutes(domain: Domain, router: number): Generator<DecodedRoute> {
  const prefixSids = [{ flags: 0, algorithm: 0, index: router + 1 }];
  yield prefixRoute(domain, router, `${routerId(router)}/32`, {
    prefixMetric: 0,
    prefixSids,
    prefixAttributeFlags: '40',
  });
  yield prefixRoute(domain, router, `${numberToIpv4(CUSTOMER_SUBNETS + router * 32)}/27`, {
    prefixMetric: 10,
  });
}

function trafficEngineering(
  domain: Domain,
  { gigabits, delay, srlgs }: Pick<Link, 'gigabits' | 'delay' | 'srlgs'>,
  reservedPercent: number,
): LinkStateAttributes {
  const maxBandwidth = Math.fround(gigabits * GIGABIT);
  const unreserved = Math.fround(maxBandwidth * (1 - reservedPercent / 100));
  const forFlexAlgo: TrafficEngineering = {
    // Bit 0 marks the backbone, bit 1 the areas, and bit 2 long-haul fibre.
    adminGroup: (isBackbone(domain) ? 1 : 2) | (delay > 3500 ? 4 : 0),
    teMetric: Math.ceil(delay / 100),
    delayRange: { anomalous: false, min: delay, max: delay + 12 },
  };
  const application = { standardApplications: FLEX_ALGO_APPLICATION, userApplications: '', ...forFlexAlgo };
  return {
    ...forFlexAlgo,
    maxBandwidth,
    maxReservableBandwidth: maxBandwidth,
    unreservedBandwidth: [0, 1, 2, 3, 4, 5, 6, 7].map((priority) =>
      priority < 4 ? maxBandwidth : unreserved,
    ),
    srlgs,
    delay: { anomalous: false, value: delay + 4 },
    ...(isBackbone(domain) && { applicationAttributes: [application] }),
  };
}

function adjacencyFlags(domain: Domain): { flags: number; weight: number } {
  return { flags: isBackbone(domain) ? IsisFlags.localLabel : OSPF_LOCAL_LABEL, weight: 0 };
}

function endXSid(router: number, label: number): NonNullable<LinkStateAttributes['srv6EndXSids']>[number] {
  const sid = srv6Sid(router, 0xe000 + label - SRLB.label);
  return { behavior: Behavior.endX, flags: 0, algorithm: 0, weight: 0, sid, structure: SID_STRUCTURE };
}

function halfLink(link: Link, end: 0 | 1): DecodedRoute {
  const { domain } = link;
  const [router, neighbor] = [link.ends[end], link.ends[end === 0 ? 1 : 0]];
  const label = SRLB.label + link.ports[end];
  const nlri: Nlri = {
    kind: 'link',
    ...origin(domain, igpId(domain, router)),
    remote: descriptors(domain, igpId(domain, neighbor)),
    ipv4InterfaceAddress: linkAddress(link.number, end),
    ipv4NeighborAddress: linkAddress(link.number, 1 - end),
  };
  return route(nlri, {
    localIpv4RouterIds: [routerId(router)],
    remoteIpv4RouterIds: [routerId(neighbor)],
    igpMetric: link.metric,
    ...trafficEngineering(domain, link, mix(link.number, end) % 60),
    adjacencySids: [{ ...adjacencyFlags(domain), label }],
    ...(isBackbone(domain) && { srv6EndXSids: [endXSid(router, label)] }),
  });
}

/** Both directions of a link, and its subnet as both ends advertise it. */
export function linkRoutes(link: Link): DecodedRoute[] {
  const subnet = `${linkAddress(link.number, 0)}/31`;
  const prefixes = link.ends.map((end) =>
    prefixRoute(link.domain, end, subnet, { prefixMetric: link.metric }),
  );
  return [halfLink(link, 0), halfLink(link, 1), ...prefixes];
}

function lanAttributes(domain: Domain, router: number): LinkStateAttributes {
  const adjacencies = domain.lan
    .filter((other) => other !== router)
    .map((other, index) => ({ neighbor: igpId(domain, other), label: FIRST_LAN_LABEL + index }));
  const endXSids = adjacencies.map(({ neighbor, label }) => ({ ...endXSid(router, label), neighbor }));
  return {
    localIpv4RouterIds: [routerId(router)],
    igpMetric: LAN_METRIC,
    ...trafficEngineering(domain, { gigabits: 10, delay: 2000, srlgs: [900 + domain.number] }, 0),
    lanAdjacencySids: adjacencies.map((adjacency) => ({ ...adjacencyFlags(domain), ...adjacency })),
    ...(isBackbone(domain) && { srv6LanEndXSids: endXSids }),
  };
}

function* lanRoutes(domain: Domain): Generator<DecodedRoute> {
  const [designated] = domain.lan;
  if (designated === undefined) return;
  const address = (host: number): string => `10.63.${domain.number}.${host}`;
  const pseudonode = igpId(domain, designated) + (isBackbone(domain) ? '.01' : `-${address(1)}`);
  yield route({ kind: 'node', ...origin(domain, pseudonode) });
  for (const [index, router] of domain.lan.entries()) {
    const member = igpId(domain, router);
    const toLan = { ...origin(domain, member), remote: descriptors(domain, pseudonode) };
    const fromLan = { ...origin(domain, pseudonode), remote: descriptors(domain, member) };
    yield route(
      { kind: 'link', ...toLan, ipv4InterfaceAddress: address(index + 1) },
      lanAttributes(domain, router),
    );
    yield route({ kind: 'link', ...fromLan, ipv4NeighborAddress: address(index + 1) }, { igpMetric: 0 });
    yield prefixRoute(domain, router, `${address(0)}/24`, { prefixMetric: LAN_METRIC });
  }
}

export function* layoutRoutes(layout: Layout): Generator<DecodedRoute> {
  for (const domain of layout.domains) {
    for (const router of domain.routers) {
      yield route(
        { kind: 'node', ...origin(domain, igpId(domain, router)) },
        nodeAttributes(layout, domain, router),
      );
      yield* isBackbone(domain)
        ? backboneRouterRoutes(layout, domain, router)
        : areaRouterRoutes(domain, router);
    }
    yield* lanRoutes(domain);
  }
  for (const link of layout.links) if (link.up) yield* linkRoutes(link);
}
