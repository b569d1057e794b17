// Small networks written out by hand. Router n is `r<n>`, with loopback 10.0.0.<n+1> and SID index n+1.
import { computePaths, TeGraph } from '../src/index.ts';

export const systemId = (router) => `0000.0000.${String(router + 1).padStart(4, '0')}`;
export const loopback = (router) => `10.0.0.${router + 1}`;
export const LAN = '0000.0000.0001.01';

function descriptors(end, { protocolId = 2, area, as = 65000 }) {
  const ownId = protocolId === 3 ? loopback : systemId;
  return { as, ospfAreaId: area, igpRouterId: typeof end === 'number' ? ownId(end) : end };
}

export function route(kind, end, where, nlri, linkState) {
  const { protocolId = 2, identifier = '0', topology } = where;
  const whole = {
    kind,
    protocolId,
    identifier,
    local: descriptors(end, where),
    multiTopologyId: topology,
    ...nlri,
  };
  return { key: JSON.stringify(whole), stale: false, decoded: { nlri: whole, path: {}, linkState } };
}

export const srgb = (...ranges) => ({ flags: 0, ranges: ranges.map(([label, size]) => ({ label, size })) });

export function node(router, attributes = {}, where = {}) {
  const usual = {
    nodeName: `r${router}`,
    localIpv4RouterIds: [loopback(router)],
    srCapabilities: srgb([16000, 8000]),
  };
  return route('node', router, where, {}, { ...usual, ...attributes });
}

export function prefix(router, text, attributes = {}, where = {}) {
  return route('prefix', router, where, { prefix: text, ospfRouteType: where.routeType }, attributes);
}

export function nodeSid(router, where = {}, prefixSids = [{ flags: 0x40, algorithm: 0, index: router + 1 }]) {
  return prefix(router, `${loopback(router)}/32`, { prefixSids }, where);
}

export const router = (number, attributes = {}, where = {}) => [
  node(number, attributes, where),
  nodeSid(number, where),
];
export const routers = (count, where = {}) =>
  Array.from({ length: count }, (_, n) => router(n, {}, where)).flat();

export function arc(from, to, attributes = {}, where = {}, nlri = {}) {
  return route(
    'link',
    from,
    where,
    { remote: descriptors(to, where), ...nlri },
    { igpMetric: 10, ...attributes },
  );
}

/** Both directions. From a to b, the address is 10.a.b.<parallel> and the adjacency label 24<parallel><a><b>. */
export function link(a, b, attributes = {}, where = {}) {
  const { parallel = 0 } = where;
  const half = (from, to) =>
    arc(
      from,
      to,
      {
        adjacencySids: [{ flags: 0, weight: 0, label: 24000 + 100 * parallel + 10 * from + to }],
        ...attributes,
      },
      where,
      {
        ipv4InterfaceAddress: `10.${from}.${to}.${parallel}`,
        ipv4NeighborAddress: `10.${to}.${from}.${parallel}`,
      },
    );
  return [half(a, b), half(b, a)];
}

export function graphOf(...routes) {
  const graph = new TeGraph();
  for (const each of routes.flat(2)) graph.set(each);
  return graph;
}

export const compute = (graph, from, to, query = {}) =>
  computePaths(graph, { source: `r${from}`, destination: `r${to}`, ...query });

export const names = (path) => path.hops.map((hop) => hop.name).join(' ');
export const sids = (path) => path.segments?.map((segment) => segment.sid);
