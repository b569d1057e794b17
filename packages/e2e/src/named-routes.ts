// IS-IS routes for networks that a test spells out. Router N has the ID 10.9.0.N and the SID index N.
import {
  type DecodedRoute,
  type LinkStateAttributes,
  type NodeDescriptors,
  Protocol,
} from '@bgpls/linkstate';

const LEVEL_2 = { protocolId: Protocol.isisLevel2, identifier: '0' };
const path: DecodedRoute['path'] = { origin: 'igp', asPath: [], nextHop: '10.9.0.1', localPref: 100 };

function descriptors(router: number): NodeDescriptors {
  return { as: 65000, igpRouterId: `0009.0000.${router.toString().padStart(4, '0')}` };
}

export function nodeRoute(router: number, nodeName: string, more: LinkStateAttributes = {}): DecodedRoute {
  const srCapabilities = { flags: 0x80, ranges: [{ label: 16_000, size: 8000 }] };
  return {
    nlri: { kind: 'node', ...LEVEL_2, local: descriptors(router) },
    path,
    linkState: {
      nodeName,
      localIpv4RouterIds: [`10.9.0.${router}`],
      srCapabilities,
      srAlgorithms: [0],
      ...more,
    },
  };
}

export function loopbackRoute(router: number): DecodedRoute {
  return {
    nlri: {
      kind: 'prefix',
      ...LEVEL_2,
      local: descriptors(router),
      ipVersion: 4,
      prefix: `10.9.0.${router}/32`,
    },
    path,
    linkState: { prefixMetric: 0, prefixSids: [{ flags: 0x40, algorithm: 0, index: router }] },
  };
}

/** One direction: from the address 10.FROM.TO.1 with the label 240FT, at 10 Gbit/s and metric 10. */
export function linkRoute(from: number, to: number, more: LinkStateAttributes = {}): DecodedRoute {
  return {
    nlri: {
      kind: 'link',
      ...LEVEL_2,
      local: descriptors(from),
      remote: descriptors(to),
      ipv4InterfaceAddress: `10.${from}.${to}.1`,
      ipv4NeighborAddress: `10.${to}.${from}.1`,
    },
    path,
    linkState: {
      igpMetric: 10,
      maxBandwidth: 1.25e9,
      adjacencySids: [{ flags: 0x30, weight: 0, label: 24_000 + from * 10 + to }],
      ...more,
    },
  };
}

export function linkRoutes(a: number, b: number, more: LinkStateAttributes = {}): DecodedRoute[] {
  return [linkRoute(a, b, more), linkRoute(b, a, more)];
}
