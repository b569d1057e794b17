/** The prefix SID that goes with a route, and the label that it becomes towards each neighbour (RFC 8660). */
import { prefixSidFlags } from '@bgpls/linkstate';
import { isOwn } from '../identity/ownership.ts';
import { isIpv6, lengthOf, prefixOf } from '../lsdb/destinations.ts';
import { type Advert, capabilitiesIn, type Destination, type Router } from '../lsdb/facts.ts';
import type { Scope } from '../lsdb/scope.ts';
import { labelOf } from '../lsdb/srgb.ts';
import type { Network } from '../network.ts';
import { least } from '../order.ts';

/** RFC 3032 section 2.1. */
export const IMPLICIT_NULL = 3;
const EXPLICIT_NULL = { ipv4: 0, ipv6: 2 };
/** RFC 8661 section 3.2.3. */
const DEFAULT_MAPPING_PREFERENCE = 128;

export interface BoundSid {
  readonly index: number;
  /** The advertisement that binds it: the prefix's own, or a mapping server's. */
  readonly binding: Advert;
  /** Absent for a mapping server's, which cannot speak for the prefix's router. */
  readonly flags?: number;
}

function numberOf(destination: Destination): bigint {
  const { address, length } = prefixOf(destination);
  return BigInt(`0x${address.toString('hex')}`) >> BigInt(8 * address.length - length);
}

/** What one mapping server's advertisement gives to a prefix. */
function mappedIndexes(server: Advert, destination: Destination, algorithm: number): number[] {
  const first = server.destination;
  if (lengthOf(first) !== lengthOf(destination) || isIpv6(first) !== isIpv6(destination)) return [];
  const offset = numberOf(destination) - numberOf(first);
  return server.ranges.flatMap(({ size, sids }) => {
    const index = sids.find((sid) => sid.algorithm === algorithm)?.index;
    return index !== undefined && offset >= 0n && offset < size ? index + Number(offset) : [];
  });
}

/** The most preferred servers decide, and a prefix on which they disagree gets no SID. */
function mappedSid({ prefixes, areas }: Network, advert: Advert, algorithm: number): BoundSid | undefined {
  const { destination, scope, topology, owner } = advert;
  const offers = [...prefixes.withRanges].flatMap((binding) => {
    const server = binding.owner.router;
    const isHeard =
      binding.scope === scope
        ? areas.of(server, scope) === areas.of(owner.router, scope)
        : binding.scope.igp === scope.igp &&
          !binding.scope.level &&
          !(binding.scope.ospfArea && scope.ospfArea);
    const preference = capabilitiesIn(server, binding.scope)?.mappingPreference ?? DEFAULT_MAPPING_PREFERENCE;
    const indexes =
      isHeard && binding.topology === topology && preference > 0
        ? mappedIndexes(binding, destination, algorithm)
        : [];
    return indexes.map((index) => ({ index, binding, preference }));
  });
  const [best, ...others] = least(offers, (a, b) => b.preference - a.preference);
  return best && others.every(({ index }) => index === best.index) ? best : undefined;
}

/** A SID that comes with the prefix overrides a mapping server's (RFC 8661 section 3.2.3). */
export function sidOf(network: Network, advert: Advert, algorithm: number): BoundSid | undefined {
  const own = advert.sids.find((sid) => sid.algorithm === algorithm);
  if (own)
    return own.index === undefined ? undefined : { index: own.index, binding: advert, flags: own.flags };
  return network.prefixes.withRanges.size > 0 ? mappedSid(network, advert, algorithm) : undefined;
}

/** The label that `router` reads as this index in a scope. */
export function labelAt(router: Router, scope: Scope, index: number): number | undefined {
  const state = capabilitiesIn(router, scope);
  return state && labelOf(state, index);
}

/** Undefined if the neighbour has no label for it. */
export function outgoingLabel(
  network: Network,
  advert: Advert,
  sid: BoundSid,
  neighbor: Router,
  scope: Scope,
): number | undefined {
  if (neighbor === advert.owner.router) {
    const flags = sid.flags === undefined ? undefined : prefixSidFlags(sid.flags, advert.scope.protocolId);
    if (flags ? !flags.noPhp : isOwn(network, advert)) return IMPLICIT_NULL;
    if (flags?.explicitNull) return EXPLICIT_NULL[isIpv6(advert.destination) ? 'ipv6' : 'ipv4'];
  }
  return labelAt(neighbor, scope, sid.index);
}

export function isNullLabel(label: number): boolean {
  return label <= IMPLICIT_NULL;
}
