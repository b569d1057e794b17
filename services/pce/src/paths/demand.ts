/** What the objects of a request or a report ask of a path, in the terms of the path parameters. */
import { bitsPerSecond, isInterfaceAddress, type Metric, type PolicyConstraints } from '@bgpls/client';
import {
  Errors,
  type ExcludedHop,
  Exclusion,
  type Hop,
  hasKnownClass,
  isPolicyAssociation,
  MetricType,
  type ObjectOf,
  type PcepError,
  type PcepObject,
} from '@bgpls/pcep';
import type { Names } from '../topology/names.ts';

/** RFC 5541 section 4. */
const MINIMUM_COST_PATH = 1;
/** The SR-Algorithm TLV of an LSPA object. */
const SR_ALGORITHM = 66;
const LOWEST_PRIORITY = 7;

export const METRICS = new Map<number, Metric>([
  [MetricType.igp, 'igp'],
  [MetricType.te, 'te'],
  [MetricType.hops, 'hops'],
  [MetricType.delay, 'delay'],
]);

/** Something that we cannot honour. */
export interface Unmet {
  object: PcepObject;
  what: string;
  error: PcepError;
  /** It is a limit on the path, and not a hint, or something that we cannot read. */
  isLimit: boolean;
}

type Exclusions = { excludeNodes?: string[]; excludeLinks?: string[]; excludeSrlgs?: number[] };
type Writable<T> = { -readonly [K in keyof T]: T[K] };

export interface Demand {
  constraints: Writable<PolicyConstraints>;
  /** Exclusions that hold only if a path is left with them. */
  desired?: Exclusions;
  maxLabels?: number;
  unmet: Unmet[];
  /** Preferences within objects that are otherwise honoured. */
  ignored: string[];
}

function bitsOf(mask: number): number[] | undefined {
  const bits = Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (mask >>> bit) & 1);
  return bits.length > 0 ? bits : undefined;
}

function hostOf(hop: Hop | ExcludedHop): string | undefined {
  if (hop.kind === 'sr') return hop.nai?.remoteAddress === undefined ? hop.nai?.address : undefined;
  if (hop.kind === 'ipv4Prefix') return hop.length === 32 ? hop.address : undefined;
  return hop.kind === 'ipv6Prefix' && hop.length === 128 ? hop.address : undefined;
}

function isLinkEnd(names: Names | undefined, address: string): boolean {
  return names !== undefined && isInterfaceAddress(names.graph, address);
}

function exclude(into: Exclusions, hop: ExcludedHop, names: Names | undefined): boolean {
  const attribute = ('attribute' in hop && hop.attribute) || Exclusion.interface;
  const host = hop.kind === 'unnumbered' && attribute === Exclusion.node ? hop.routerId : hostOf(hop);
  // A loopback is on no link, so as an interface it would exclude nothing.
  const isLoopback =
    attribute === Exclusion.interface && host && !isLinkEnd(names, host) && names?.find(host);
  if (hop.kind === 'srlg') into.excludeSrlgs = [...(into.excludeSrlgs ?? []), hop.srlg];
  else if (host && (attribute === Exclusion.node || isLoopback))
    into.excludeNodes = [...(into.excludeNodes ?? []), host];
  else if (host && attribute === Exclusion.interface)
    into.excludeLinks = [...(into.excludeLinks ?? []), host];
  else return false;
  return true;
}

function lower(known: number | undefined, limit: number): number {
  return Math.min(known ?? limit, limit);
}

class DemandReader {
  readonly demand: Demand = { constraints: {}, unmet: [], ignored: [] };
  readonly #names: Names | undefined;

  constructor(objects: readonly PcepObject[], names: Names | undefined) {
    this.#names = names;
    const metrics = objects.filter((object) => object.kind === 'metric');
    const objectives = metrics.filter(({ bound, metricType }) => !bound && METRICS.has(metricType));
    // With nothing to minimise, a bound on a cost says which cost counts.
    const chosen =
      objectives.find(({ mandatory }) => mandatory) ??
      objectives[0] ??
      metrics.find(({ metricType }) => metricType === MetricType.igp || metricType === MetricType.te);
    if (chosen) this.demand.constraints.metric = METRICS.get(chosen.metricType);
    for (const object of objects) this.#read(object);
    const { constraints } = this.demand;
    if (constraints.bandwidth === undefined) delete constraints.priority;
  }

  #cannot(object: PcepObject, what: string, isLimit: boolean, error = Errors.unsupportedParameter): void {
    this.demand.unmet.push({ object, what, error, isLimit });
  }

  #read(object: PcepObject): void {
    const { constraints } = this.demand;
    if (object.kind === 'metric') this.#metric(object);
    else if (object.kind === 'lspa') this.#lspa(object);
    else if (object.kind === 'xro') this.#exclusions(object);
    else if (object.kind === 'iro') {
      const via = object.hops
        .flatMap((hop) => hostOf(hop) ?? [])
        .filter((host) => !isLinkEnd(this.#names, host));
      if (via.length < object.hops.length)
        this.#cannot(object, 'an IRO with hops that are not routers', true);
      else constraints.via = [...(constraints.via ?? []), ...via];
    } else if (object.kind === 'bandwidth') {
      const { octetsPerSecond: rate } = object;
      if (!(rate >= 0 && Number.isFinite(rate))) this.#cannot(object, `a bandwidth of ${rate}`, true);
      else if (rate > 0) constraints.bandwidth = Math.max(constraints.bandwidth ?? 0, bitsPerSecond(rate));
    } else this.#other(object);
  }

  #other(object: PcepObject): void {
    if (object.kind === 'objectiveFunction' && object.objective !== MINIMUM_COST_PATH)
      this.#cannot(object, `objective function ${object.objective}`, false);
    else if ('associationType' in object && !object.remove && !isPolicyAssociation(object.associationType))
      this.#cannot(object, `association type ${object.associationType}`, true, Errors.unsupportedAssociation);
    else if (object.kind === 'loadBalancing' || object.kind === 'svec')
      this.#cannot(object, 'a set of several paths', false, Errors.unsupportedClass);
    else if (object.kind === 'vendorInformation' && !object.tlvs)
      this.#cannot(object, `information of enterprise ${object.enterprise}`, false, Errors.unsupportedType);
    else if (object.kind === 'unknown') {
      const error = hasKnownClass(object) ? Errors.unknownType : Errors.unknownClass;
      this.#cannot(object, `an object of class ${object.code >> 4}, type ${object.code & 15}`, false, error);
    }
  }

  #metric(object: ObjectOf<'metric'>): void {
    const { demand } = this;
    const { constraints } = demand;
    const { bound, metricType, value } = object;
    const metric = METRICS.get(metricType);
    if (!bound) {
      if (!metric || metric !== constraints.metric)
        this.#cannot(object, `the least metric of type ${metricType}`, false);
    } else if (!(value >= 0)) this.#cannot(object, `a bound of ${value}`, true);
    else if (metricType === MetricType.sidDepth) demand.maxLabels = lower(demand.maxLabels, value);
    else if (metric === 'hops') constraints.maxHops = lower(constraints.maxHops, value);
    else if (metric === 'delay') constraints.maxDelay = lower(constraints.maxDelay, value);
    else if (metric && metric === constraints.metric) constraints.maxCost = lower(constraints.maxCost, value);
    else {
      // The other types are of sets of paths, or of trees. IOS XR reports one of them with every path.
      const isOfOnePath = Object.values<number>(MetricType).includes(metricType);
      this.#cannot(object, `a bound on the metric of type ${metricType}`, isOfOnePath);
    }
  }

  #lspa(object: ObjectOf<'lspa'>): void {
    const { constraints, ignored } = this.demand;
    if (constraints.priority !== undefined) return void this.#cannot(object, 'a second LSPA object', true);
    constraints.priority = Math.min(object.setupPriority, LOWEST_PRIORITY);
    for (const name of ['excludeAny', 'includeAny', 'includeAll'] as const)
      constraints[name] = bitsOf(object[name]);
    // Without the E flag, protection is a preference (RFC 9488 section 5).
    if (object.enforcesProtection) this.#cannot(object, 'enforced protection', true);
    else if (object.localProtection) ignored.push('the preference for protected links');
    for (const tlv of object.tlvs ?? []) {
      if (tlv.kind === 'unknown' && tlv.code === SR_ALGORITHM) this.#cannot(object, 'an SR algorithm', true);
      else if (tlv.kind === 'unknown') ignored.push(`TLV ${tlv.code} of the LSPA object`);
    }
  }

  #exclusions(object: ObjectOf<'xro'>): void {
    const { demand } = this;
    const what = 'an exclusion of other than one router, interface address or SRLG';
    for (const hop of object.hops) {
      if (hop.loose) demand.desired ??= {};
      if (
        exclude(
          hop.loose ? (demand.desired as Exclusions) : (demand.constraints as Exclusions),
          hop,
          this.#names,
        )
      )
        continue;
      if (hop.loose) demand.ignored.push(what);
      else this.#cannot(object, what, true);
    }
  }
}

/** Without `names`, what only the topology could rule out passes. */
export function demandOf(objects: readonly PcepObject[], names?: Names): Demand {
  return new DemandReader(objects, names).demand;
}
