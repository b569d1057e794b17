import type { GraphLink, Path, PathResult, Segment } from '@bgpls/graph';
import type { DataObject } from '@bgpls/restconf';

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

function segmentOutput({ type, to, sid }: Segment): DataObject {
  return { type, to: to.name, [typeof sid === 'number' ? 'label' : 'sid']: sid };
}

function pathEntry(path: Path, outOfDate: boolean): DataObject {
  const sids = path.segments?.map(({ sid }) => sid);
  return {
    cost: path.cost,
    hops: path.hops.map(({ name }) => name),
    links: path.links.map(linkOutput),
    labels: sids?.filter((sid) => typeof sid === 'number'),
    sids: sids?.filter((sid) => typeof sid === 'string'),
    segments: path.segments?.map(segmentOutput),
    'segments-problem': path.segmentsProblem,
    stale: path.stale || outOfDate,
  };
}

export function pathOutput(result: PathResult, outOfDate: string | undefined): DataObject {
  return {
    paths: result.paths.map((path) => pathEntry(path, outOfDate !== undefined)),
    metric: result.metric,
    'no-path': result.noPath && { ...result.noPath },
    'more-paths': result.morePaths || undefined,
    'cut-short': result.cutShort || undefined,
    'stale-routes': result.staleRoutes || undefined,
    'out-of-date': outOfDate,
  };
}
