/** The structure of an UPDATE (RFC 4271 section 4.3), up to where the link-state NLRIs and TLVs begin. */
import type { Family } from '../family.ts';
import { HEADER_LENGTH } from '../header.ts';
import {
  AttributeList,
  type AttributeOptions,
  type AttributeSpan,
  type MultiprotocolSpan,
} from './attribute-list.ts';
import { AttributeFlag, AttributeType } from './attribute-table.ts';
import { type Fault, sessionReset, UpdateError } from './faults.ts';

export interface UpdateOptions extends AttributeOptions {
  /** False if the link-state family was not negotiated. */
  linkState?: boolean;
  /** Negotiated too. Their routes are skipped with no fault. */
  otherFamilies?: readonly Family[];
}

export interface UpdateStructure {
  /** Its `faults` are those of the whole message. */
  attributes: AttributeList;
  start: number;
  end: number;
  /** Each is present only if it holds link-state NLRIs that are to be read. */
  reach: MultiprotocolSpan | undefined;
  unreach: MultiprotocolSpan | undefined;
  endOfRib: boolean;
}

const BODY = HEADER_LENGTH + 2;
const MANDATORY = [
  { type: AttributeType.origin, name: 'ORIGIN' },
  { type: AttributeType.asPath, name: 'AS_PATH' },
];

/** Takes a whole message, header included. It never throws. */
export function readUpdateStructure(message: Buffer, options: UpdateOptions): UpdateStructure {
  const start = BODY + 2 + lengthAt(message, HEADER_LENGTH);
  const end = start + lengthAt(message, start - 2);
  if (end > message.length)
    return withWrongLengths(message, start > message.length ? HEADER_LENGTH : start - 2);

  const attributes = new AttributeList(message, start, end, options);
  const { faults, types } = attributes;
  const reach = ofOurFamily(message, attributes.reach, options, faults);
  const unreach = ofOurFamily(message, attributes.unreach, options, faults);
  const hasIpv4Routes = end < message.length;
  if ((hasIpv4Routes || start > BODY + 2 || start === end) && !isOtherFamily(options, 1, 1)) {
    faults.push(notNegotiated(hasIpv4Routes ? end : HEADER_LENGTH, 'UPDATE', 'IPv4 unicast'));
  }
  const update = {
    attributes,
    start,
    end,
    reach: holdsNlri(reach) ? reach : undefined,
    unreach: holdsNlri(unreach) ? unreach : undefined,
    endOfRib: unreach !== undefined && !holdsNlri(unreach) && types.length === 1 && faults.length === 0,
  };
  if (update.reach) checkMandatory(update);
  else if (!hasIpv4Routes && !holdsNlri(attributes.reach)) checkWithoutRoutes(update);
  return update;
}

function lengthAt(message: Buffer, at: number): number {
  return at + 2 <= message.length ? message.readUInt16BE(at) : 0;
}

function withWrongLengths(message: Buffer, offset: number): UpdateStructure {
  const attributes = new AttributeList(message, 0, 0, {});
  const reason = 'the withdrawn routes and the path attributes are longer than the message';
  attributes.faults.push(sessionReset('update-length', offset, 'UPDATE', reason, UpdateError.attributeList));
  return { attributes, start: 0, end: 0, reach: undefined, unreach: undefined, endOfRib: false };
}

function holdsNlri(span: MultiprotocolSpan | undefined): boolean {
  return span !== undefined && span.nlri < span.attribute.end;
}

function notNegotiated(offset: number, path: string, family: string): Fault {
  return {
    code: 'family-not-negotiated',
    action: 'ignore',
    offset,
    path,
    reason: `${family} was not negotiated`,
  };
}

function isOtherFamily({ otherFamilies = [] }: UpdateOptions, afi: number, safi: number): boolean {
  return otherFamilies.some((family) => family.afi === afi && family.safi === safi);
}

function ofOurFamily(
  message: Buffer,
  span: MultiprotocolSpan | undefined,
  options: UpdateOptions,
  faults: Fault[],
): MultiprotocolSpan | undefined {
  if (!span || (span.isLinkState && options.linkState !== false)) return span;
  const { start, value, type } = span.attribute;
  const afi = message.readUInt16BE(value);
  const safi = message.readUInt8(value + 2);
  if (!isOtherFamily(options, afi, safi))
    faults.push(notNegotiated(start, `attribute ${type}`, `AFI ${afi} SAFI ${safi}`));
  return undefined;
}

/** RFC 7606 section 3d. LOCAL_PREF is not asked for, as some routers leave it out on iBGP. */
function checkMandatory({ attributes, start }: UpdateStructure): void {
  for (const { type, name } of MANDATORY) {
    if (attributes.types.includes(type)) continue;
    attributes.faults.push({
      code: 'attribute-missing',
      action: 'treat-as-withdraw',
      offset: start,
      path: `attribute ${type}`,
      reason: `${name} is missing`,
    });
  }
}

/** With no route to treat as withdrawn, a broken attribute may have hidden one (RFC 7606 section 5.2). */
function checkWithoutRoutes({ attributes, start, unreach }: UpdateStructure): void {
  const { faults, types } = attributes;
  const serious = faults.find((fault) => fault.action === 'treat-as-withdraw');
  if (serious) {
    const reason = `${serious.reason}, and no routes can be found in the message`;
    const reset = sessionReset(serious.code, serious.offset, serious.path, reason, UpdateError.attributeList);
    faults[faults.indexOf(serious)] = reset;
  } else if (!unreach && types.some((type) => type !== AttributeType.mpUnreach)) {
    const reason = 'the message has path attributes and no NLRI';
    faults.push({ code: 'no-nlri', action: 'ignore', offset: start, path: 'UPDATE', reason });
  }
}

/**
 * The attributes as a route keeps them: as received, without MP_UNREACH_NLRI, and with MP_REACH_NLRI cut down to its
 * next hop, so that they do not depend on how the router packed its routes. Those that eBGP may not carry are left out
 * too, as a reader of the stored bytes cannot tell the kind of session.
 */
export function routeAttributes(message: Buffer, update: UpdateStructure, reach: MultiprotocolSpan): Buffer {
  const { unreach, foreign } = update.attributes;
  const cuts: AttributeSpan[] = [reach.attribute];
  if (unreach) cuts.push(unreach.attribute);
  if (foreign) cuts.push(...foreign);
  if (cuts.length > 1) cuts.sort((a, b) => a.start - b.start);

  const nextHopLength = reach.nlri - reach.attribute.value;
  let length = update.end - update.start + 3 + nextHopLength;
  for (const cut of cuts) length -= cut.end - cut.start;
  const stored = Buffer.allocUnsafe(length);
  let from = update.start;
  let to = 0;
  for (const cut of cuts) {
    to = copy(message, from, cut.start, stored, to);
    from = cut.end;
    if (cut !== reach.attribute) continue;
    stored[to] = AttributeFlag.optional;
    stored[to + 1] = AttributeType.mpReach;
    stored[to + 2] = nextHopLength;
    to = copy(message, cut.value, reach.nlri, stored, to + 3);
  }
  copy(message, from, update.end, stored, to);
  return stored;
}

/** For the usual few dozen octets, a loop is faster than the call into `Buffer.copy`. */
function copy(source: Buffer, start: number, end: number, target: Buffer, at: number): number {
  if (end - start > 48) return at + source.copy(target, at, start, end);
  let to = at;
  for (let from = start; from < end; from++) target[to++] = source[from] ?? 0;
  return to;
}
