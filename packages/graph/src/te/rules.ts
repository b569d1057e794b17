/** The constraints of a query, as tests of single links. */

import { formatBandwidth } from '@bgpls/linkstate/units';
import { resolveLinks, resolveRouter } from '../identity/names.ts';
import { isTwoWay, servesAllTopologies } from '../identity/wires.ts';
import { type Link, runAlike } from '../lsdb/facts.ts';
import { IPV6_TOPOLOGY } from '../lsdb/scope.ts';
import { bitsFreeAt } from '../lsdb/te-attributes.ts';
import type { TeAttributes } from '../model.ts';
import { FLEX_ALGO_WEIGHTS, type Network } from '../network.ts';
import type { LinkTest } from '../spf/frontier.ts';
import type { Weights } from '../view/adjacency.ts';
import { attributesForFlexAlgo, costUnder, flexAlgoCost } from '../view/flex-algo.ts';
import { hyphenated, type PathParameterName } from './parameters.ts';
import { alongWire, carries, isInTopology, metricOf, type Plane, topologyFor } from './plane.ts';
import type { Constraint, PathQuery } from './query.ts';

const LOWEST_PRIORITY = 7;

export interface Rule {
  readonly constraint: Constraint;
  /** Completes "No path is left after ...". */
  readonly effect: string;
  readonly allows: LinkTest;
}

export function allOf(rules: readonly Rule[]): LinkTest {
  return (link, slot) => {
    for (const rule of rules) if (!rule.allows(link, slot)) return false;
    return true;
  };
}

export function connectionRules(network: Network, plane: Plane): Rule[] {
  const isAnswered = (link: Link): boolean =>
    servesAllTopologies(link) ? link.answeredIn.includes(topologyFor(network, plane, link)) : isTwoWay(link);
  return [
    {
      constraint: 'topology',
      effect: `keeping to topology ${plane.topology === 'ipv6' ? IPV6_TOPOLOGY : plane.topology}`,
      allows: (link) => isInTopology(network, plane, link),
    },
    {
      constraint: 'two-way',
      effect: 'leaving out links that are advertised in one direction only',
      allows: isAnswered,
    },
  ];
}

export function metricRules(network: Network, plane: Plane): Rule[] {
  const { definition, metric } = plane;
  const hasMetric: Rule = {
    constraint: 'metric',
    effect: `leaving out links that have no usable ${metric} metric`,
    allows: (link) => metricOf(network, plane, link, metric) !== undefined,
  };
  if (!definition) return [hasMetric];
  // Another area may define the algorithm otherwise. Its routers forward by their definition, so both must hold.
  const algorithm: Rule = {
    constraint: 'algorithm',
    effect: `keeping to the routers and links of flexible algorithm ${definition.algorithm}`,
    allows: (link) =>
      flexAlgoCost(network, link, definition.algorithm) !== undefined &&
      costUnder(network, link, definition) !== undefined,
  };
  return [algorithm, hasMetric];
}

export function weightsOf(network: Network, plane: Plane): Weights {
  const allows = allOf([...connectionRules(network, plane), ...metricRules(network, plane)]);
  const weigh = (link: Link): number => {
    const isUsable = link.role === 'link' && carries(network, plane.dataplane, link) && allows(link);
    return (isUsable ? metricOf(network, plane, link, plane.metric) : undefined) ?? Number.POSITIVE_INFINITY;
  };
  return network.adjacency.weights(
    `${plane.definition ? FLEX_ALGO_WEIGHTS : ''} ${JSON.stringify(plane)}`,
    weigh,
  );
}

/** Bit/s. A pseudonode's links have no attributes: those of the link into the LAN count. */
export function unreservedOn(link: Link, priority = LOWEST_PRIORITY): number {
  if (link.from.pseudonode) return Number.POSITIVE_INFINITY;
  const bandwidth = alongWire(link, (each) => each.bandwidth);
  return bitsFreeAt(bandwidth ?? 0, priority);
}

interface Context {
  readonly network: Network;
  readonly plane: Plane;
  readonly query: Partial<PathQuery>;
}

/** Under a flexible algorithm, what is advertised only for it counts too. */
function says({ network, plane }: Context, link: Link, test: (attributes: TeAttributes) => boolean): boolean {
  return test(link) || (plane.definition !== undefined && test(attributesForFlexAlgo(network, link)));
}

function isInGroup(context: Context, link: Link, group: number): boolean {
  const coloured = alongWire(link, (each) => (each.adminGroups.length > 0 ? each : undefined)) ?? link;
  return link.from.pseudonode || says(context, coloured, ({ adminGroups }) => adminGroups.includes(group));
}

/** Numbers as 32 bits. Where two digests have no bit in common, neither have their numbers. */
function digestOf(numbers: readonly number[]): number {
  return numbers.reduce((bits, number) => bits | (1 << number), 0);
}

/** `test`, which is spared where nothing that is said of the link's wire has one of the numbers. */
function unlessApart(
  { network, plane }: Context,
  member: 'srlgs' | 'adminGroups',
  numbers: readonly number[],
  test: LinkTest,
): LinkTest {
  if (plane.definition) return test;
  const wanted = digestOf(numbers);
  const digests = network.adjacency.weights(member, ({ wire }) =>
    wire.links.reduce((bits, link) => bits | digestOf(link[member]), 0),
  );
  return (link, slot = link.slot) => (digests.at(slot) & wanted) === 0 || test(link);
}

type RuleMakers = {
  readonly [Name in PathParameterName]?: (
    value: NonNullable<PathQuery[Name]>,
    context: Context,
  ) => Omit<Rule, 'constraint'>;
};

/** In the order in which they are blamed. A name that is not in the graph throws, as a typing error would exclude nothing. */
const REQUEST_RULES: RuleMakers = {
  excludeNodes(names, { network }) {
    const lanOrRouter = (node: Link['to']): Link['to'] =>
      node.pseudonode ? network.wires.lanOf(node) : node;
    const nodes = new Set(names.map((name) => lanOrRouter(resolveRouter(network, name))));
    return {
      effect: `excluding ${names.join(', ')}`,
      allows: ({ from, to }) => !nodes.has(lanOrRouter(to)) && !nodes.has(from),
    };
  },
  excludeLinks(names, { network }) {
    const links = names.flatMap((name) => resolveLinks(network, name)).flatMap(({ wire }) => wire.links);
    const slots = new Set(links.map(({ slot }) => slot));
    return {
      effect: `excluding link ${names.join(', ')}`,
      allows: (link, slot = link.slot) => !slots.has(slot),
    };
  },
  excludeSrlgs(values, context) {
    const excluded = new Set(values);
    const isAtRisk = ({ srlgs }: TeAttributes): boolean => srlgs.some((srlg) => excluded.has(srlg));
    // An SRLG belongs to the fibre, whichever end names it (RFC 4202 section 2.3).
    return {
      effect: `excluding SRLG ${values.join(', ')}`,
      allows: unlessApart(
        context,
        'srlgs',
        values,
        ({ wire }) => !wire.links.some((link) => says(context, link, isAtRisk)),
      ),
    };
  },
  excludeAny(groups, context) {
    const isExcluded = ({ adminGroups }: TeAttributes): boolean =>
      adminGroups.some((group) => groups.includes(group));
    return {
      effect: `excluding admin group ${groups.join(', ')}`,
      allows: unlessApart(
        context,
        'adminGroups',
        groups,
        (link) =>
          link.from.pseudonode ||
          !link.wire.links.some((twin) => runAlike(twin, link) && says(context, twin, isExcluded)),
      ),
    };
  },
  includeAny: (groups, context) => ({
    effect: `requiring one of admin groups ${groups.join(', ')}`,
    allows: (link) => groups.some((group) => isInGroup(context, link, group)),
  }),
  includeAll: (groups, context) => ({
    effect: `requiring all of admin groups ${groups.join(', ')}`,
    allows: (link) => groups.every((group) => isInGroup(context, link, group)),
  }),
  bandwidth(bandwidth, { network, query: { priority = LOWEST_PRIORITY } }) {
    const free = network.adjacency.weights(`unreserved ${priority}`, (link) => unreservedOn(link, priority));
    return {
      effect: `requiring ${formatBandwidth(bandwidth)} unreserved at priority ${priority}`,
      allows: (link, slot = link.slot) => free.at(slot) >= bandwidth,
    };
  },
  maxDelay: (_, { network, plane }) => ({
    effect: 'leaving out links whose delay is not known',
    allows: (link) => metricOf(network, plane, link, 'delay') !== undefined,
  }),
};

export function requestRules(network: Network, plane: Plane, query: Partial<PathQuery>): Rule[] {
  return (Object.keys(REQUEST_RULES) as PathParameterName[]).flatMap((name) => {
    const value = query[name];
    if (value === undefined || (typeof value === 'object' && value.length === 0)) return [];
    const rule = REQUEST_RULES[name]?.(value as never, { network, plane, query });
    return rule ? [{ constraint: hyphenated(name), ...rule }] : [];
  });
}
