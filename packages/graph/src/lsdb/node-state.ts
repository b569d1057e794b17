import {
  type FlexAlgoDefinition,
  formatIsisArea,
  type LinkStateAttributes,
  type Msd,
  nodeFlags,
} from '@bgpls/linkstate';
import { groupNumbers } from '@bgpls/linkstate/units';
import type { AlgorithmDefinition, GraphRoute, LabelRange } from '../model.ts';
import type { Scope } from './scope.ts';

/** RFC 8491 section 6 and RFC 9352 section 4. */
export const MsdType = {
  mplsImposition: 1,
  segmentsLeft: 41,
  endPop: 42,
  encapsulation: 44,
  endDecapsulation: 45,
};

const DEFINITION_METRICS = ['igp', 'delay', 'te'] as const;
/** The M flag, alone in its TLV (RFC 9350 section 6.4). */
const PREFIX_METRIC_FLAG = /^80(00)*$/;
/** In an entry of the multi-topology TLV (RFC 5120 section 7.1). */
export const TopologyFlag = { overload: 8, attached: 4 };
/** RFC 9552 section 5.3.1.1. */
export const NodeFlag = { overload: 0x80, attached: 0x40 };
/** What a router without such an address gives (RFC 7981 section 2). */
export const NO_ROUTER_IDS = new Set(['0.0.0.0', '::']);
const NONE: readonly never[] = [];

/** What a node route says of a node, in one scope. */
export interface NodeState {
  readonly route: GraphRoute;
  readonly scope: Scope;
  readonly hasAttribute: boolean;
  readonly hostname: string | undefined;
  readonly routerIds: readonly string[];
  readonly areaAddresses: readonly string[];
  /** The topologies in which it has the overload bit, and the attached bit. */
  readonly overloadedIn: readonly number[] | 'all';
  readonly attachedIn: readonly number[];
  readonly isAreaBorder: boolean;
  readonly srgb: readonly LabelRange[];
  readonly hasSrv6: boolean;
  readonly algorithms: readonly number[];
  readonly definitions: readonly AlgorithmDefinition[];
  readonly msds: readonly Msd[];
  readonly mappingPreference: number | undefined;
}

export function depthOf(msds: readonly Msd[] | undefined, type: number): number | undefined {
  return msds?.find((msd) => msd.type === type)?.value;
}

function readDefinition(definition: FlexAlgoDefinition): AlgorithmDefinition {
  const { flags = '' } = definition;
  const usesPrefixMetric = PREFIX_METRIC_FLAG.test(flags);
  // A router takes no part in an algorithm whose definition it does not understand in full (RFC 9350 section 5.3).
  const understood =
    definition.calculationType <= 1 &&
    (usesPrefixMetric || /^0*$/.test(flags)) &&
    !(definition.unsupported ?? definition.unknown ?? definition.undecoded);
  return {
    algorithm: definition.algorithm,
    priority: definition.priority,
    metric: understood ? DEFINITION_METRICS[definition.metricType] : undefined,
    excludeAny: groupNumbers(definition.excludeAny),
    includeAny: groupNumbers(definition.includeAny),
    includeAll: groupNumbers(definition.includeAll),
    excludeSrlgs: definition.excludeSrlgs,
    usesPrefixMetric: usesPrefixMetric || undefined,
  };
}

/** IS-IS's header bits hold for the default topology alone (RFC 5120 section 4). */
function topologiesWith(
  inHeader: boolean,
  { topologies = [] }: LinkStateAttributes,
  flag: number,
): readonly number[] {
  const others = topologies.filter(({ id, flags }) => id !== 0 && (flags & flag) !== 0).map(({ id }) => id);
  if (inHeader) return [0, ...others];
  return others.length > 0 ? others : NONE;
}

function readSrgb({ srCapabilities }: LinkStateAttributes): readonly LabelRange[] {
  const ranges = srCapabilities?.ranges.map(({ label, index, size }) => ({
    // Some routers give the first label in four octets, which elsewhere means an index.
    first: label ?? index ?? Number.NaN,
    size,
  }));
  return ranges?.filter(({ first }) => !Number.isNaN(first)).slice() ?? NONE;
}

export function readNodeState(
  route: GraphRoute,
  scope: Scope,
  linkState: LinkStateAttributes | undefined,
): NodeState {
  const attributes = linkState ?? {};
  const { overload, attached, abr } = nodeFlags(attributes.nodeFlags ?? 0);
  const ids = [...(attributes.localIpv4RouterIds ?? []), ...(attributes.localIpv6RouterIds ?? [])];
  const ospfOverload = overload ? 'all' : NONE;
  return {
    route,
    scope,
    hasAttribute: linkState !== undefined,
    hostname: attributes.nodeName || undefined,
    routerIds: ids.filter((id) => !NO_ROUTER_IDS.has(id)).slice(),
    areaAddresses: attributes.isisAreas?.map(formatIsisArea) ?? NONE,
    overloadedIn: scope.level ? topologiesWith(overload, attributes, TopologyFlag.overload) : ospfOverload,
    attachedIn: scope.level === 1 ? topologiesWith(attached, attributes, TopologyFlag.attached) : NONE,
    isAreaBorder: abr,
    srgb: readSrgb(attributes),
    hasSrv6: attributes.srv6CapabilityFlags !== undefined,
    algorithms: attributes.srAlgorithms?.slice() ?? NONE,
    definitions: attributes.flexAlgoDefinitions?.map(readDefinition) ?? NONE,
    msds: attributes.nodeMsds?.slice() ?? NONE,
    mappingPreference: attributes.srmsPreference,
  };
}

export function isOverloaded(state: NodeState | undefined, topology: number): boolean {
  return state !== undefined && (state.overloadedIn === 'all' || state.overloadedIn.includes(topology));
}
