import { prefixContains } from '@bgpls/bgp';
import { srv6EndXFlags } from '@bgpls/linkstate';
import type { GraphPrefix } from '../model.ts';
import { compareText } from '../order.ts';
import type { Segment } from '../paths/query.ts';
import { prefixesOf, twinsOf } from '../structure/elements.ts';
import type { Forwarding } from './forwarding.ts';
import { sidsTowards } from './lan.ts';

/** End with each mix of the PSP, USP and USD flavours (RFC 8986 section 10.2), and the same with NEXT-CSID. */
const END_BEHAVIORS = new Set([1, 2, 3, 4, 28, 29, 30, 31, 43, 44, 45, 46, 47, 48, 49, 50]);

/** The locator by which `sid` of the router at `end` is reached along the path. */
function locatorFor(
  forwarding: Forwarding,
  start: number,
  end: number,
  sid: string,
): GraphPrefix | undefined {
  return prefixesOf(forwarding.vertexAt(end)).find(
    (prefix) =>
      prefix.route.decoded.linkState?.srv6Locators?.some(
        ({ algorithm }) => algorithm === forwarding.algorithm,
      ) &&
      prefixContains(prefix.prefix, sid) &&
      forwarding.carries(start, end, prefix),
  );
}

function endSegment(forwarding: Forwarding, start: number, end: number): Segment | undefined {
  const { node, presences } = forwarding.vertexAt(end);
  const routes = presences.flatMap(({ srv6Sids }) => [...srv6Sids.values()]);
  for (const { decoded, stale } of routes.sort((a, b) => compareText(a.key, b.key))) {
    const sid = decoded.nlri.kind === 'srv6-sid' ? decoded.nlri.sid : undefined;
    const behavior = decoded.linkState?.srv6EndpointBehavior;
    if (!sid || behavior?.algorithm !== forwarding.algorithm || !END_BEHAVIORS.has(behavior.behavior))
      continue;
    const locator = locatorFor(forwarding, start, end, sid);
    if (locator) return { type: 'node', to: node, sid, stale: stale || locator.stale };
  }
  return undefined;
}

/** Unlike an adjacency label, an End.X SID is routed: it also covers the way to its own router. */
function endXSegment(forwarding: Forwarding, start: number, end: number): Segment | undefined {
  const owner = forwarding.routerBeside(end, -1);
  const to = forwarding.vertexAt(end);
  for (const edge of twinsOf(forwarding.edgeAt(owner))) {
    const { srv6EndXSids, srv6LanEndXSids } = edge.link.route.decoded.linkState ?? {};
    for (const { sid, algorithm, flags } of sidsTowards(edge, to, srv6EndXSids, srv6LanEndXSids)) {
      if (algorithm !== forwarding.algorithm || srv6EndXFlags(flags).set) continue;
      const basis = owner === start ? edge.link : locatorFor(forwarding, start, owner, sid);
      if (basis) return { type: 'adjacency', to: to.node, sid, stale: edge.link.stale || basis.stale };
    }
  }
  return undefined;
}

/** One SID that takes traffic along the path from `start` to `end`, if there is one. */
export function srv6Segment(forwarding: Forwarding, start: number, end: number): Segment | undefined {
  return endSegment(forwarding, start, end) ?? endXSegment(forwarding, start, end);
}
