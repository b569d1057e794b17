import {
  computePaths,
  type GraphLink,
  NameError,
  type Path,
  type PathQuery,
  type PathResult,
  type Segment,
} from '@bgpls/graph';
import type { DataObject } from '@bgpls/restconf';
import { type Packed, pack } from '../model/restconf.ts';
import type { Topology } from '../model/topology.ts';

function linkOutput(link: GraphLink): DataObject {
  return {
    id: link.id,
    from: link.from,
    to: link.to,
    'local-address': link.localIpv4 ?? link.localIpv6,
    'remote-address': link.remoteIpv4 ?? link.remoteIpv6,
    'local-id': link.localId,
    'remote-id': link.remoteId,
    'igp-metric': link.igpMetric,
    'te-metric': link.teMetric,
    delay: link.delay,
  };
}

function segmentOutput({ viewer }: Topology, { type, to, sid }: Segment): DataObject {
  return { type, to: viewer.reference(to.id).name, [typeof sid === 'number' ? 'label' : 'sid']: sid };
}

function pathEntry(topology: Topology, path: Path): DataObject {
  const nameOf = ({ id }: { id: string }): string => topology.viewer.reference(id).name;
  const cause = path.segmentsCause;
  const sids = path.segments?.map(({ sid }) => sid);
  return {
    cost: path.cost,
    hops: path.hops.map(nameOf),
    links: path.links.map(linkOutput),
    labels: sids?.filter((sid) => typeof sid === 'number'),
    sids: sids?.filter((sid) => typeof sid === 'string'),
    segments: path.segments?.map((segment) => segmentOutput(topology, segment)),
    'segments-problem': path.segmentsProblem,
    'segments-cause': cause && { ...cause, node: nameOf(cause.node) },
    assumptions: path.assumptions?.map((assumption) => ({ ...assumption })),
    stale: path.stale || topology.outOfDate !== undefined,
  };
}

function pathOutput(topology: Topology, result: PathResult): DataObject {
  const best = result.noPath?.best;
  return {
    paths: result.paths.map((path) => pathEntry(topology, path)),
    metric: result.metric,
    'no-path': result.noPath && {
      ...result.noPath,
      best: best === undefined ? undefined : BigInt(Math.round(best)),
    },
    'more-paths': result.morePaths || undefined,
    'cut-short': result.cutShort || undefined,
    'stale-routes': result.staleRoutes || undefined,
    'out-of-date': topology.outOfDate,
  };
}

export function computePath(topology: Topology, query: PathQuery): Packed {
  try {
    return pack(pathOutput(topology, computePaths(topology.graph, query)));
  } catch (error) {
    const { outOfDate } = topology;
    if (error instanceof NameError && outOfDate)
      error.message += ` (the topology is out of date: ${outOfDate})`;
    throw error;
  }
}
