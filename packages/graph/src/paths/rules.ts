/** The constraints of a query, as tests of single edges. */
import { flexAlgoAttributes } from '../describe/link.ts';
import type { Affinities, AlgorithmDefinition, GraphLink, TeAttributes } from '../model.ts';
import { resolveEdges, resolveVertex } from '../names.ts';
import type { Weights } from '../structure/adjacency.ts';
import { answers } from '../structure/circuits.ts';
import type { Edge, Presence } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { Constraint, Metric, PathConstraints } from './query.ts';

/** RFC 5305 section 3: such a link is there for traffic engineering alone. */
const ISIS_MAXIMUM_METRIC = 0xff_ffff;
const LOWEST_PRIORITY = 7;

export interface Rule {
  readonly constraint: Constraint;
  /** Completes "No path is left after ...". */
  readonly effect: string;
  allows(edge: Edge): boolean;
}

/** The part of a query that recurs, and whose weights are therefore kept from one query to the next. */
export interface Plane {
  readonly topology: number;
  readonly metric: Metric;
  readonly definition?: AlgorithmDefinition;
  /** The IGPs in which that definition holds. */
  readonly domains?: readonly string[];
  /** No link has application-specific attributes, so the flexible algorithm is given the others. */
  readonly legacyAttributes: boolean;
  /** Models the routers' own SPF, to which any link back will do, not just the same one. */
  readonly asRouters: boolean;
}

function attributesIn(plane: Plane, link: GraphLink): TeAttributes {
  return plane.definition ? flexAlgoAttributes(link, plane.legacyAttributes) : link;
}

function metricOf(plane: Plane, { link, local }: Edge): number | undefined {
  if (local.identity.pseudonode) return 0;
  switch (plane.metric) {
    case 'hops':
      return 1;
    case 'igp':
      return local.identity.family === 'isis' && link.igpMetric === ISIS_MAXIMUM_METRIC
        ? undefined
        : link.igpMetric;
    case 'te':
      // A flexible algorithm must not assume a metric (RFC 9350 section 13); elsewhere the IGP's is the default.
      return plane.definition ? attributesIn(plane, link).teMetric : (link.teMetric ?? link.igpMetric);
    case 'delay':
      return attributesIn(plane, link).delay;
  }
}

interface AttributeTest {
  readonly constraint: Constraint;
  readonly effect: string;
  passes(attributes: TeAttributes): boolean;
}

function attributeTests(wanted: Affinities & { excludeSrlgs?: readonly number[] }): AttributeTest[] {
  const { excludeSrlgs = [], excludeAny = [], includeAny = [], includeAll = [] } = wanted;
  const risks = new Set(excludeSrlgs);
  const test = (
    constraint: Constraint,
    effect: string,
    values: readonly number[],
    passes: AttributeTest['passes'],
  ): AttributeTest[] =>
    values.length > 0 ? [{ constraint, effect: `${effect} ${values.join(', ')}`, passes }] : [];
  return [
    ...test(
      'exclude-srlgs',
      'excluding SRLG',
      excludeSrlgs,
      ({ srlgs }) => !srlgs.some((srlg) => risks.has(srlg)),
    ),
    ...test('exclude-any', 'excluding admin group', excludeAny, ({ adminGroups }) =>
      adminGroups.every((group) => !excludeAny.includes(group)),
    ),
    ...test('include-any', 'requiring one of admin groups', includeAny, ({ adminGroups }) =>
      adminGroups.some((group) => includeAny.includes(group)),
    ),
    ...test('include-all', 'requiring all of admin groups', includeAll, ({ adminGroups }) =>
      includeAll.every((group) => adminGroups.includes(group)),
    ),
  ];
}

function algorithmRule(plane: Plane, definition: AlgorithmDefinition): Rule {
  const tests = attributeTests(definition);
  const takesPart = ({ node }: Presence): boolean =>
    node.pseudonode || node.algorithms.includes(definition.algorithm);
  const ownPlane = { ...plane, metric: definition.metric ?? plane.metric };
  return {
    constraint: 'algorithm',
    effect: `keeping to the routers and links of flexible algorithm ${definition.algorithm}`,
    allows(edge: Edge): boolean {
      if (!plane.domains?.includes(edge.link.domain)) return false;
      if (!takesPart(edge.local) || !takesPart(edge.remote) || metricOf(ownPlane, edge) === undefined)
        return false;
      const attributes = attributesIn(plane, edge.link);
      return edge.from.node.pseudonode || tests.every((test) => test.passes(attributes));
    },
  };
}

/** A BGP peering is reported by its near end only. */
export function isTwoWay(edge: Edge): boolean {
  return edge.reverse !== undefined || edge.local.identity.family === 'bgp';
}

export function connectionRules({ topology, asRouters }: Plane): Rule[] {
  return [
    {
      constraint: 'topology',
      effect: `keeping to topology ${topology}`,
      allows: ({ link }) => link.topology === topology,
    },
    {
      constraint: 'two-way',
      effect: 'leaving out links that are advertised in one direction only',
      allows: (edge) => isTwoWay(edge) || (asRouters && edge.bundle.some((other) => answers(edge, other))),
    },
  ];
}

export function metricRules(plane: Plane): Rule[] {
  return [
    ...(plane.definition ? [algorithmRule(plane, plane.definition)] : []),
    {
      constraint: 'metric',
      effect: `leaving out links that have no usable ${plane.metric} metric`,
      allows: (edge) => metricOf(plane, edge) !== undefined,
    },
  ];
}

export function allOf(rules: readonly Rule[]): (edge: Edge) => boolean {
  return (edge) => rules.every((rule) => rule.allows(edge));
}

export function weightsOf(network: Network, plane: Plane): Weights {
  const allows = allOf([...connectionRules(plane), ...metricRules(plane)]);
  return network.adjacency.weights(JSON.stringify(plane), (edge) =>
    allows(edge) ? (metricOf(plane, edge) ?? 0) : Number.POSITIVE_INFINITY,
  );
}

function bandwidthRule(bandwidth: number, priority: number): Rule {
  return {
    constraint: 'bandwidth',
    effect: `requiring ${bandwidth} bit/s at priority ${priority}`,
    allows: ({ link, from }) =>
      (link.unreservedBandwidth?.[priority] ?? link.reservableBandwidth ?? link.maxBandwidth ?? 0) >=
        bandwidth || from.node.pseudonode,
  };
}

/** Throws a `NameError` for a node or link that is not in the graph, as a typing error would exclude nothing. */
export function requestRules(network: Network, plane: Plane, constraints: PathConstraints): Rule[] {
  const { excludeNodes = [], excludeLinks = [], bandwidth, priority = LOWEST_PRIORITY } = constraints;
  const rules: Rule[] = [];
  if (excludeNodes.length > 0) {
    const vertices = new Set(excludeNodes.map((name) => resolveVertex(network, name)));
    rules.push({
      constraint: 'exclude-nodes',
      effect: `excluding ${excludeNodes.join(', ')}`,
      allows: ({ from, to }) => !vertices.has(to) && !vertices.has(from),
    });
  }
  if (excludeLinks.length > 0) {
    const edges = new Set(excludeLinks.flatMap((name) => resolveEdges(network, name)));
    rules.push({
      constraint: 'exclude-links',
      effect: `excluding link ${excludeLinks.join(', ')}`,
      allows: (edge) => !edges.has(edge),
    });
  }
  for (const { constraint, effect, passes } of attributeTests(constraints)) {
    // A pseudonode's links have no attributes: those of the link into it count.
    const allows = ({ link, from }: Edge): boolean =>
      passes(attributesIn(plane, link)) || from.node.pseudonode;
    rules.push({ constraint, effect, allows });
  }
  if (bandwidth) rules.push(bandwidthRule(bandwidth, priority));
  return rules;
}
