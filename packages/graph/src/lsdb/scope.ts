import { Protocol, protocolName } from '@bgpls/linkstate';
import type { ProtocolFamily } from '../model.ts';
import { familyOfProtocol, type Origin } from './node-identity.ts';

export const BACKBONE = '0.0.0.0';
/** IS-IS's topology for IPv6 unicast (RFC 5120 section 7.5). */
export const IPV6_TOPOLOGY = 2;

const TITLES = new Map<number, string>([
  [Protocol.isisLevel1, 'IS-IS L1'],
  [Protocol.isisLevel2, 'IS-IS L2'],
  [Protocol.ospfV2, 'OSPFv2'],
  [Protocol.ospfV3, 'OSPFv3'],
  [Protocol.bgp, 'BGP'],
]);

/**
 * One level or OSPF area of one protocol instance, as NLRIs name it. The level 1 areas of an instance, and the same
 * area in two ASes, have one scope: no adjacency joins them, so no SPF crosses over, and `identity/areas.ts` parts them.
 */
export interface Scope {
  readonly number: number;
  readonly protocolId: number;
  readonly family: ProtocolFamily;
  readonly instance: string;
  /** The same for all scopes of one protocol instance. */
  readonly igp: string;
  /** `level-1`, `level-2`, a dotted OSPF area, or else the protocol's name. */
  readonly area: string;
  /** See `areaTitle`. */
  readonly title: string;
  readonly level: 1 | 2 | undefined;
  readonly ospfArea: string | undefined;
  /** It belongs to IS-IS or OSPF. */
  readonly isIgp: boolean;
}

export function scopeOf({ protocolId, identifier, local }: Origin, number: number): Scope {
  const family = familyOfProtocol(protocolId);
  const level = family === 'isis' ? (protocolId === Protocol.isisLevel1 ? 1 : 2) : undefined;
  const ospfArea = level ? undefined : local.ospfAreaId;
  return {
    number,
    protocolId,
    family,
    instance: identifier,
    igp: `${family}:${identifier}`,
    area: level ? `level-${level}` : (ospfArea ?? protocolName(protocolId)),
    title: areaTitle({ protocolId, instance: identifier, ospfArea }),
    level,
    ospfArea,
    isIgp: family !== 'bgp' && family !== 'other',
  };
}

/** Such as `IS-IS L1 49.0001` or `OSPFv2 0.0.0.1 instance 7`. */
export function areaTitle(
  { protocolId, instance, ospfArea }: Pick<Scope, 'protocolId' | 'instance' | 'ospfArea'>,
  isisArea?: string,
): string {
  const area = isisArea ?? ospfArea;
  const protocol = TITLES.get(protocolId) ?? protocolName(protocolId);
  return `${protocol}${area ? ` ${area}` : ''}${instance === '0' ? '' : ` instance ${instance}`}`;
}

/** Level 2 or the backbone, which joins the other areas. */
export function isCore({ level, ospfArea }: Scope): boolean {
  return level === 2 || ospfArea === BACKBONE;
}
