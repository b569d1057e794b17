/** Which links a flexible algorithm keeps, and at what cost (RFC 9350 section 13). */
import { type Link, type Router, stateIn } from '../lsdb/facts.ts';
import { flexAlgoAttributes } from '../lsdb/te-attributes.ts';
import type { AlgorithmDefinition, TeAttributes } from '../model.ts';
import type { Network } from '../network.ts';

export const FIRST_FLEXIBLE_ALGORITHM = 128;
/** RFC 5305 section 3: such a link is there for traffic engineering alone. */
const ISIS_MAXIMUM_METRIC = 0xff_ffff;

export function igpMetricOf({ from, scope, igpMetric }: Link): number | undefined {
  if (from.pseudonode) return 0;
  return scope.level && igpMetric === ISIS_MAXIMUM_METRIC ? undefined : igpMetric;
}

/** Where no link of its area has attributes for any application, the producer is taken not to pass them on. */
export function usesLegacyAttributes({ areas }: Network, { from, scope }: Link): boolean {
  return !areas.has(from, scope, 'application-attributes');
}

export function attributesForFlexAlgo(network: Network, link: Link): TeAttributes {
  const legacy = usesLegacyAttributes(network, link);
  if (link.flexAlgo?.legacy !== legacy) {
    link.flexAlgo = { legacy, attributes: flexAlgoAttributes(link.route.decoded.linkState ?? {}, legacy) };
  }
  return link.flexAlgo.attributes;
}

/** Undefined for a link that the definition prunes. It assumes no metric that the link lacks. */
export function costUnder(network: Network, link: Link, definition: AlgorithmDefinition): number | undefined {
  const {
    algorithm,
    metric,
    excludeAny = [],
    includeAny = [],
    includeAll = [],
    excludeSrlgs = [],
  } = definition;
  const takesPart = (router: Router): boolean =>
    router.pseudonode || (stateIn(router, link.scope)?.algorithms.includes(algorithm) ?? false);
  if (!metric || !takesPart(link.from) || !takesPart(link.to)) return undefined;
  if (link.from.pseudonode) return 0;
  const { adminGroups, srlgs, teMetric, delay } = attributesForFlexAlgo(network, link);
  const has = (group: number): boolean => adminGroups.includes(group);
  const isPruned =
    excludeAny.some(has) ||
    (includeAny.length > 0 && !includeAny.some(has)) ||
    !includeAll.every(has) ||
    excludeSrlgs.some((srlg) => srlgs.includes(srlg));
  return isPruned ? undefined : { igp: igpMetricOf(link), te: teMetric, delay }[metric];
}

/** By the definition that wins in the link's own area. */
export function flexAlgoCost(network: Network, link: Link, algorithm: number): number | undefined {
  const definition = link.external ? undefined : network.areas.definition(link.from, link.scope, algorithm);
  return definition && costUnder(network, link, definition);
}
