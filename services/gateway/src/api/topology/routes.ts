import type { CheckedInput, NextHop, RoutePage, RouterRoute, Trace } from '@bgpls/api';
import { parseAddress, parsePrefix } from '@bgpls/bgp';
import type { TableNextHop, TableRoute } from '@bgpls/graph';
import { type Job, RouterTable, tracing } from '@bgpls/graph/internal';
import type { Topology } from '../../model/topology.ts';
import { Refusal } from '../protocol/refusal.ts';
import { paging } from './paging.ts';
import type { Viewer } from './views/viewer.ts';

function hopView(viewer: Viewer, { node, link, address, labels }: TableNextHop): NextHop {
  return {
    node: viewer.reference(node.id),
    address,
    link: link.id,
    localAddress: address?.includes(':') ? link.localIpv6 : (link.localIpv4 ?? link.localIpv6),
    localId: link.localId,
    labels: labels?.slice(),
  };
}

function routeView(viewer: Viewer, route: TableRoute): RouterRoute {
  return {
    ...route,
    advertisers: route.advertisers.map(({ id }) => viewer.reference(id)),
    nextHops: route.nextHops.map((hop) => hopView(viewer, hop)),
    backup: route.backup && {
      ...route.backup,
      nextHops: route.backup.nextHops.map((hop) => hopView(viewer, hop)),
    },
  };
}

export async function listRoutes(
  topology: Topology,
  query: CheckedInput<'GET /routes'>,
  signal: AbortSignal,
): Promise<RoutePage> {
  const { viewer } = topology;
  const { address } = query;
  if (address !== undefined && !parseAddress(address) && !parsePrefix(address))
    throw new Refusal(400, 'invalid-value', `${JSON.stringify(address)} is no IP address or prefix`);
  function* reading(): Job<RoutePage> {
    const table = new RouterTable(topology.network, query);
    const page = yield* paging(query, {
      from: (start) => table.routes(start),
      keyOf: ({ destination }) => destination.key,
      view: (route) => routeView(viewer, table.describe(route)),
    });
    return {
      ...topology.heading,
      node: viewer.reference(table.router.id),
      assumptions: table.assumptions,
      ...page,
    };
  }
  return topology.jobs.run(reading, signal);
}

export function trace(
  topology: Topology,
  query: CheckedInput<'GET /trace'>,
  signal: AbortSignal,
): Promise<Trace> {
  const { viewer } = topology;
  function* walking(): Job<Trace> {
    const found = yield* tracing(topology.network, query);
    return {
      ...topology.heading,
      ...found,
      steps: found.steps.map(({ node, depth, action, route, nextHops }) => ({
        node: viewer.reference(node.id),
        depth,
        action,
        route: route && {
          prefix: route.prefix,
          type: route.type,
          metric: route.metric,
          area: route.area,
          stale: route.stale,
        },
        nextHops: nextHops.map((hop) => hopView(viewer, { ...hop, labels: undefined })),
      })),
      loop: found.loop?.map(({ id }) => viewer.reference(id)),
      assumptions: [...found.assumptions],
    };
  }
  return topology.jobs.run(walking, signal);
}
