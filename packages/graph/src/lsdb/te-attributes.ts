/** Which of a link's attributes an application uses (RFC 9294). */
import { type LinkStateAttributes, standardApplications, type TrafficEngineering } from '@bgpls/linkstate';
import { groupNumbers } from '@bgpls/linkstate/units';
import type { TeAttributes } from '../model.ts';

const NONE: readonly never[] = [];
const POWERS_OF_TEN = Array.from({ length: 40 }, (_, exponent) => Number(`1e${exponent}`));
const SHARED_MASKS = 1024;

/** Networks use few colours, so links with the same ones share a list. */
const groupsByMask = new Map<number, readonly number[]>();

/** The wire's floats hold seven digits: without rounding, a 100 Gbit/s link could not carry 100 Gbit/s. */
export function bitsPerSecond(octets: number): number {
  if (!(octets > 0 && Number.isFinite(octets))) return 0;
  const bits = octets * 8;
  const unit = POWERS_OF_TEN[Math.floor(Math.log10(bits)) - 6] ?? 1;
  return Math.round(bits / unit) * unit;
}

function adminGroupsOf({
  adminGroup,
  extendedAdminGroup,
}: TrafficEngineering): readonly number[] | undefined {
  if (extendedAdminGroup) {
    // Where one advertisement has both, the first 32 bits come from the older TLV (RFC 7308 section 2.3.1).
    return groupNumbers([adminGroup ?? extendedAdminGroup[0] ?? 0, ...extendedAdminGroup.slice(1)]);
  }
  if (adminGroup === undefined) return undefined;
  const groups = groupsByMask.get(adminGroup) ?? groupNumbers([adminGroup]);
  if (groupsByMask.size < SHARED_MASKS) groupsByMask.set(adminGroup, groups);
  return groups;
}

/** What is advertised for the application, or else for all applications (RFC 9294 section 2). */
function advertisedFor(
  { applicationAttributes = [] }: LinkStateAttributes,
  application: 'srPolicy' | 'flexAlgo',
): TrafficEngineering[] {
  const own = applicationAttributes.filter(
    (each) => standardApplications(each.standardApplications)[application],
  );
  if (own.length > 0) return own;
  return applicationAttributes.filter((each) => !each.standardApplications && !each.userApplications);
}

export function firstOf<Value>(
  sources: readonly TrafficEngineering[],
  pick: (source: TrafficEngineering) => Value | undefined,
): Value | undefined {
  for (const source of sources) {
    const value = pick(source);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** Where a request's constraints look, in order: SR Policy's own attributes, then the ordinary ones. */
export function policySources(attributes: LinkStateAttributes): TrafficEngineering[] {
  return attributes.applicationAttributes
    ? [...advertisedFor(attributes, 'srPolicy'), attributes]
    : [attributes];
}

function readTe(
  sources: readonly TrafficEngineering[],
  delayOf: (te: TrafficEngineering) => number | undefined,
): TeAttributes {
  return {
    teMetric: firstOf(sources, (te) => te.teMetric),
    delay: firstOf(sources, delayOf),
    adminGroups: firstOf(sources, adminGroupsOf) ?? NONE,
    srlgs: firstOf(sources, (te) => te.srlgs)?.slice() ?? NONE,
  };
}

export function policyAttributes(sources: readonly TrafficEngineering[]): TeAttributes {
  return readTe(sources, (te) => te.delay?.value ?? te.delayRange?.min);
}

/** With `legacy`, the ordinary attributes stand in, although RFC 9350 section 12 forbids it. */
export function flexAlgoAttributes(attributes: LinkStateAttributes, legacy: boolean): TeAttributes {
  return readTe(legacy ? [attributes] : advertisedFor(attributes, 'flexAlgo'), (te) => te.delayRange?.min);
}

/** Octets a second: one figure for all priorities, or eight floats in a string, which takes a quarter of an array's memory. */
export type FreeBandwidth = number | string;

const floats = new Float32Array(8);
const floatOctets = Buffer.from(floats.buffer);

/** What is unreserved, or else reservable, or else the link's whole bandwidth. */
export function freeBandwidth(sources: readonly TrafficEngineering[]): FreeBandwidth | undefined {
  const unreserved = firstOf(sources, (te) => te.unreservedBandwidth);
  if (!unreserved)
    return firstOf(sources, (te) => te.maxReservableBandwidth) ?? firstOf(sources, (te) => te.maxBandwidth);
  floats.set(unreserved);
  return floatOctets.toString('latin1');
}

export function bitsFreeAt(bandwidth: FreeBandwidth, priority: number): number {
  if (typeof bandwidth === 'number') return bitsPerSecond(bandwidth);
  for (let at = 0; at < 4; at++) floatOctets[at] = bandwidth.charCodeAt(4 * priority + at);
  return bitsPerSecond(floats[0] ?? 0);
}
