/** The answer to one request of a PCReq (RFC 5440 sections 6.4 and 6.5). */
import { carriageOf } from '@bgpls/client';
import {
  Errors,
  errorMessageOf,
  find,
  labelHops,
  type Message,
  MetricType,
  type ObjectOf,
  type PcepError,
  type PcepObject,
  SetupType,
  type Tlv,
} from '@bgpls/pcep';
import { type Demand, demandOf, METRICS } from '../paths/demand.ts';
import { fewest, type Plan, planPath } from '../paths/plan.ts';
import type { Names } from '../topology/names.ts';
import { SR_SETUP } from './commands.ts';
import { attributesOf } from './report.ts';

/** RFC 5541 section 4. */
const MINIMUM_COST_PATH: PcepObject = { kind: 'objectiveFunction', objective: 1 };

export interface Request {
  rp: ObjectOf<'rp'>;
  source: string;
  destination: string;
  attributes: PcepObject[];
  msd: number | undefined;
}

export interface Answer {
  message: Message;
  /** Empty for a NO-PATH, and absent for an error. */
  labels?: number[];
  /** Why there is no path. */
  reason?: string;
}

function refusal(rp: ObjectOf<'rp'>, error: PcepError, reason: string): Answer {
  return { message: errorMessageOf(error, rp), reason };
}

function refusalOf({ rp, msd }: Request, { unmet, maxLabels = 0 }: Demand): Answer | undefined {
  const needed = unmet.find(({ object }) => object.mandatory);
  if (needed) return refusal(rp, needed.error, `we cannot honour ${needed.what}`);
  if (maxLabels <= (msd ?? maxLabels)) return undefined;
  return refusal(rp, Errors.depthAboveSession, "its SID depth exceeds the session's");
}

/** Gives the request, or the refusal of one that no topology could help. */
export function readRequest(
  objects: PcepObject[],
  leading: PcepObject[],
  msd: number | undefined,
): Request | Answer {
  const rp = objects[0] as ObjectOf<'rp'>;
  const ends = find(objects, 'ipv4EndPoints', 'ipv6EndPoints');
  if (find(rp.tlvs, 'pathSetupType')?.setupType !== SetupType.srMpls)
    return refusal(rp, Errors.unsupportedSetupType, 'it is not for SR-MPLS');
  if (rp.bidirectional) return refusal(rp, Errors.unsupportedParameter, 'it is for both directions');
  const shared = leading.filter(
    (object) => object.kind !== 'svec' || object.requestIds.includes(rp.requestId),
  );
  const attributes = [...shared, ...attributesOf(objects)];
  const request = { rp, source: ends?.source ?? '', destination: ends?.destination ?? '', attributes, msd };
  const refused = refusalOf(request, demandOf(attributes));
  return refused ?? (ends ? request : refusal(rp, Errors.endPointsMissing, 'it has no END-POINTS object'));
}

function reply({ requestId, priority }: ObjectOf<'rp'>, ...objects: PcepObject[]): Message {
  return {
    type: 'PCRep',
    objects: [{ kind: 'rp', mandatory: true, requestId, priority, tlvs: SR_SETUP }, ...objects],
  };
}

function noPath(
  { rp }: Request,
  reason: string,
  vector: Omit<Tlv & { kind: 'noPathVector' }, 'kind'>,
): Answer {
  const tlvs: Tlv[] = Object.values(vector).includes(true) ? [{ kind: 'noPathVector', ...vector }] : [];
  return { message: reply(rp, { kind: 'noPath', nature: 0, tlvs }), labels: [], reason };
}

export function unavailable(request: Request, reason: string): Answer {
  return noPath(request, reason, { unavailable: true });
}

/** The values that the request asks for with the C flag. */
function computedMetrics(names: Names, attributes: PcepObject[], { query, labels }: Plan): PcepObject[] {
  return attributes.flatMap((object): PcepObject[] => {
    if (object.kind !== 'metric' || !object.computed || !query || !labels) return [];
    const { metricType } = object;
    const metric = METRICS.get(metricType);
    const { maxCost: _, ...unbounded } = query;
    const cost = metric && carriageOf(names.graph, { ...unbounded, metric }, labels).cost;
    const value = metricType === MetricType.sidDepth ? labels.length : cost;
    return value !== undefined && Number.isFinite(value)
      ? [{ kind: 'metric', metricType, value, computed: true }]
      : [];
  });
}

export function answerRequest(names: Names, request: Request): Answer {
  const { rp, source, destination, attributes, msd } = request;
  const demand = demandOf(attributes, names);
  const refused = refusalOf(request, demand);
  if (refused) return refused;
  const plan = planPath(names, {
    ...demand,
    from: source,
    to: destination,
    maxLabels: fewest(demand.maxLabels, msd),
  });
  const { labels, problem } = plan;
  if (!labels) {
    const vector = { unknownSource: !names.find(source), unknownDestination: !names.find(destination) };
    return noPath(request, problem?.message ?? '', vector);
  }
  const ignored = new Set(demand.unmet.map(({ object }) => object));
  const message = reply(
    rp,
    { kind: 'ero', mandatory: true, hops: labelHops(labels) },
    ...(rp.supplyObjective ? [MINIMUM_COST_PATH] : []),
    ...computedMetrics(names, attributes, plan),
    // The I flag tells the router what was left out (RFC 5440 section 7.2). A reply has no place for the others.
    ...[...ignored]
      .filter(({ kind }) => ['metric', 'lspa', 'iro', 'bandwidth'].includes(kind))
      .map((object) => ({ ...object, ignored: true })),
  );
  return { message, labels };
}
