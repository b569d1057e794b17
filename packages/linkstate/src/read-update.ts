/** From one UPDATE to link-state routes, with the error handling of RFC 9552 section 8.2.2. */
import {
  type AttributeSpan,
  type Fault,
  type FaultAction,
  type MultiprotocolSpan,
  mayReport,
  readUpdateStructure,
  routeAttributes,
  strongestFault,
  UpdateError,
  type UpdateOptions,
  type UpdateStructure,
} from '@bgpls/bgp';
import { readLinkState } from './attributes.ts';
import { Problem, Reader, uint16At } from './codec/index.ts';
import type { DecodedRoute, LinkStateAttributes, Nlri } from './model/index.ts';
import { readNlri } from './nlri.ts';
import { isIsis, isOspf } from './protocol.ts';
import { protocolOf, type RouteBytes } from './route.ts';

export interface UpdateContext extends UpdateOptions {
  /** Each NLRI has a path identifier in front (RFC 7911). */
  addPath?: boolean;
}

export interface WithdrawnRoute {
  /** A view of the message. */
  nlri: Buffer;
  /** 0 without ADD-PATH. */
  pathId: number;
}

/** The routes of one UPDATE share one copy of `attributes`. */
export interface AnnouncedRoute extends WithdrawnRoute, RouteBytes {
  decoded: DecodedRoute;
}

export interface Update {
  /** To be applied first. It includes the routes that are treated as withdrawn. */
  withdrawn: WithdrawnRoute[];
  announced: AnnouncedRoute[];
  endOfRib: boolean;
  /** Only the first ten with the same code and action. */
  faults: Fault[];
  /** The strongest of the faults' actions. With `session-reset` there are no routes. */
  action: FaultAction | undefined;
}

interface FoundNlri extends WithdrawnRoute {
  value: Nlri;
}

/**
 * Each route is stored and published with a copy of its attributes, so 8000 NLRIs that share 32 KB would make 256 MB of
 * one message. No message of 4096 octets reaches the limit.
 */
const MAX_COPIED_OCTETS = 1024 * 1024;

/** Takes a whole message, header included. It never throws. */
export function readUpdate(message: Buffer, context: UpdateContext = {}): Update {
  const structure = readUpdateStructure(message, context);
  const { reach, unreach, endOfRib } = structure;
  const { faults } = structure.attributes;
  const pathIdSize = context.addPath ? 4 : 0;
  const lost = unreach ? readNlris(message, structure, unreach, pathIdSize) : [];
  const found = reach ? readNlris(message, structure, reach, pathIdSize) : [];
  const announced = reach && found.length > 0 ? announce(message, structure, reach, found) : [];
  const action = strongestFault(faults)?.action;
  if (action === 'session-reset') return { withdrawn: [], announced: [], endOfRib, faults, action };
  if (action === 'treat-as-withdraw') {
    return { withdrawn: [...lost, ...found].map(withdrawal), announced: [], endOfRib, faults, action };
  }
  return { withdrawn: lost.map(withdrawal), announced, endOfRib, faults, action };
}

function withdrawal({ nlri, pathId }: FoundNlri): WithdrawnRoute {
  return { nlri, pathId };
}

function readNlris(
  message: Buffer,
  structure: UpdateStructure,
  span: MultiprotocolSpan,
  pathIdSize: number,
): FoundNlri[] {
  const { attribute } = span;
  const { faults } = structure.attributes;
  const found: FoundNlri[] = [];
  for (let at = span.nlri, number = 1; at < attribute.end; number++) {
    const start = at + pathIdSize;
    const end = start + 4 + uint16At(message, start + 2);
    if (end > attribute.end) {
      const reason = `NLRI ${number} runs past the end of the attribute`;
      structure.attributes.reset('nlri-length', UpdateError.optionalAttribute, attribute, reason, at);
      break;
    }
    const reader = new Reader(message, start, end);
    const value = readNlri(reader);
    if (value instanceof Problem) {
      report(faults, [value], 'nlri-discard', nlriPath(attribute, number));
    } else {
      found.push({
        nlri: message.subarray(start, end),
        pathId: pathIdSize ? message.readUInt32BE(at) : 0,
        value,
      });
      if (reader.problems) {
        for (const problem of reader.problems) {
          const action = problem.code === 'nlri-order' ? 'accept' : 'keep-undecoded';
          report(faults, [problem], action, nlriPath(attribute, number));
        }
      }
    }
    at = end;
  }
  return found;
}

/** The attribute is read after the NLRIs, wherever it stood, and once for each IGP among them. */
function announce(
  message: Buffer,
  structure: UpdateStructure,
  reach: MultiprotocolSpan,
  found: FoundNlri[],
): AnnouncedRoute[] {
  const { path, faults, linkState: span } = structure.attributes;
  const attributes = routeAttributes(message, structure, reach);
  if (found.length * attributes.length > MAX_COPIED_OCTETS) {
    faults.push(overSharingLimit(reach.attribute, found.length, attributes.length));
    return [];
  }
  const readings: (LinkStateAttributes | null | undefined)[] = [undefined, undefined, undefined];
  return found.map(({ nlri, pathId, value }) => {
    const protocolId = protocolOf(value);
    const igp = isIsis(protocolId) ? 0 : 1 + Number(isOspf(protocolId));
    if (span && readings[igp] === undefined) readings[igp] = readAttribute(message, span, protocolId, faults);
    const linkState = readings[igp];
    const decoded = linkState ? { nlri: value, path, linkState } : { nlri: value, path };
    return { nlri, pathId, attributes, decoded };
  });
}

function overSharingLimit({ type, start }: AttributeSpan, routes: number, octets: number): Fault {
  return {
    code: 'sharing-limit',
    action: 'treat-as-withdraw',
    offset: start,
    path: `attribute ${type}`,
    reason: `${routes} routes share ${octets} octets of attributes, which makes more than 1 MiB`,
  };
}

/** Null if the attribute is discarded. */
function readAttribute(
  message: Buffer,
  span: AttributeSpan,
  protocolId: number,
  faults: Fault[],
): LinkStateAttributes | null {
  const reader = new Reader(message, span.value, span.end);
  const linkState = readLinkState(reader, protocolId);
  const malformed = linkState instanceof Problem;
  const problems = malformed ? [linkState] : reader.problems;
  if (problems) {
    // The reading for another IGP may have met the same ones.
    const reported = new Set(faults.map(({ offset }) => offset));
    const fresh = problems.filter(({ offset }) => !reported.has(offset));
    report(faults, fresh, malformed ? 'attribute-discard' : 'keep-undecoded', `attribute ${span.type}`);
  }
  return malformed ? null : linkState;
}

function nlriPath(attribute: AttributeSpan, number: number): string {
  return `attribute ${attribute.type} > NLRI ${number}`;
}

function report(faults: Fault[], problems: Problem[], action: FaultAction, where: string): void {
  for (const { code, offset, path, reason } of problems) {
    if (!mayReport(faults, code, action)) return;
    faults.push({
      code,
      action,
      offset,
      path: [where, ...path.map((tlv) => `TLV ${tlv}`)].join(' > '),
      reason,
    });
  }
}
