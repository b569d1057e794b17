import { Assumptions } from '../assumptions.ts';
import { isDoubtful } from '../identity/same-wire.ts';
import type { Link } from '../lsdb/facts.ts';
import type { AlgorithmDefinition } from '../model.ts';
import { noteMissingMetrics } from '../routing/doubts.ts';
import { hopsOf } from '../spf/hop.ts';
import type { SegmentList } from '../sr/segment-list.ts';
import { usesLegacyAttributes } from '../view/flex-algo.ts';
import type { PathFinder } from './finder.ts';
import type { Path } from './query.ts';

function rulesOf(definition: AlgorithmDefinition | undefined): string {
  return JSON.stringify({ ...definition, priority: 0 });
}

function noteLink(
  { network, plane: { definition } }: PathFinder,
  link: Link,
  assumptions: Assumptions,
): void {
  const { routers, areas } = network;
  const { from, to, scope } = link;
  if (isDoubtful(link.wire)) {
    const ends = `${routers.displayName(from)} and ${routers.displayName(to)}`;
    assumptions.add(
      'doubtful-link',
      `the feed does not settle which of the links between ${ends} are one wire`,
    );
  }
  noteMissingMetrics(network, from, scope, assumptions);
  if (!definition) return;
  const [area, algorithm] = [areas.title(from, scope), `flexible algorithm ${definition.algorithm}`];
  if (usesLegacyAttributes(network, link)) {
    assumptions.add(
      'legacy-attributes',
      `no link of ${area} has attributes for ${algorithm}, so the ordinary ones stand in`,
    );
  }
  if (rulesOf(areas.definition(from, scope, definition.algorithm)) !== rulesOf(definition)) {
    assumptions.add(
      'other-definition',
      `${area} defines ${algorithm} otherwise, and the path keeps to both definitions`,
    );
  }
}

export function describePath(
  finder: PathFinder,
  links: readonly Link[],
  list: SegmentList | undefined,
): Path {
  const { network, source } = finder;
  const assumptions = new Assumptions();
  for (const link of links) noteLink(finder, link, assumptions);
  for (const { kind, message } of list?.assumptions ?? []) assumptions.add(kind, message);
  const hops = hopsOf(links);
  const isStale =
    source.node.stale ||
    links.some(({ route, reverse, to }) => route.stale || reverse?.route.stale || to.node.stale) ||
    (list?.segments ?? []).some(({ stale }) => stale);
  const assumed = assumptions.list();
  return {
    cost: finder.costOf(links),
    hops: [source.node, ...hops.map(({ to }) => to.node)],
    links: hops.map(({ link }) => network.describeLink(link)),
    segments: list?.segments,
    segmentsProblem: list?.problem,
    segmentsCause: list?.cause,
    assumptions: assumed.length > 0 ? assumed : undefined,
    stale: isStale,
  };
}
