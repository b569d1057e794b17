/** SR-MPLS SIDs (RFC 9085, RFC 9086) and maximum SID depths (RFC 8814). */
import {
  type AdjacencySid,
  adjacencySidFlags,
  isIsis,
  isOspf,
  type LanAdjacencySid,
  type Msd,
  type PrefixSid,
  peerSidFlags,
  prefixSidFlags,
  type Sid,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { systemIdBinary } from './binary.ts';
import { bits, enumerated } from './members.ts';

export const ALGORITHMS: Readonly<Record<number, string>> = {
  0: 'shortest-path-first',
  1: 'strict-shortest-path-first',
};

const MSD_TYPES = {
  1: 'base-mpls',
  2: 'erld',
  3: 'rld',
  41: 'srh-max-sl',
  42: 'srh-max-endpop',
  44: 'srh-max-endcaps',
  45: 'srh-max-end',
};

const LABEL_MASK = 0xf_ffff;

interface ValueFlags {
  value?: boolean;
  local?: boolean;
}

/**
 * The SID as its V and L flags have it: both set is a label, both clear an index, and a mix neither.
 * Where the protocol has no such flags, the length on the wire decides.
 */
export function readByFlags(sid: Sid, { value, local }: ValueFlags): Sid | undefined {
  const number = sid.label ?? sid.index;
  if (number === undefined || value === undefined) return sid;
  if (value !== local) return undefined;
  return value ? { label: number & LABEL_MASK } : { index: number };
}

export function sidLeaf(sid: Sid): DataObject {
  if (sid.label !== undefined) return { 'local-label': sid.label };
  return sid.index === undefined ? { 'ipv6-address': sid.ipv6Sid } : { sid: sid.index };
}

/** OpenDaylight's newer containers say `label`, and have no 16-octet SID. */
export function newerSidLeaf(sid: Sid): DataObject {
  return { label: sid.label, sid: sid.index, 'bgpls:ipv6-address': sid.ipv6Sid };
}

function flaggedSidLeaf(sid: Sid, flags: ValueFlags): DataObject {
  const read = readByFlags(sid, flags);
  return read ? sidLeaf(read) : { 'bgpls:label': sid.label, 'bgpls:index': sid.index };
}

export function neighborLeaf(neighbor: string): DataObject {
  const isSystemId = neighbor.split('.').length === 3;
  return isSystemId ? { 'iso-system-id': systemIdBinary(neighbor) } : { 'neighbor-id': neighbor };
}

export function adjacencySid(sid: AdjacencySid | LanAdjacencySid, protocolId: number): DataObject {
  const flags = adjacencySidFlags(sid.flags, protocolId);
  return {
    'address-family': flags.addressFamily,
    backup: flags.backup,
    set: flags.set,
    'bgpls:other-flags': flags.persistent ? 'persistent' : undefined,
    weight: sid.weight,
    ...('neighbor' in sid ? neighborLeaf(sid.neighbor) : undefined),
    ...flaggedSidLeaf(sid, flags),
  };
}

/** Bundle members came with OpenDaylight's 2024 model, so their SIDs have its shape. */
export function bundleAdjacencySid(sid: AdjacencySid | LanAdjacencySid, protocolId: number): DataObject {
  const { addressFamily, ...common } = adjacencySidFlags(sid.flags, protocolId);
  return {
    'isis-adj-flags': isIsis(protocolId) ? { 'address-family': addressFamily, ...common } : undefined,
    'ospf-adj-flags': isOspf(protocolId) ? common : undefined,
    weight: sid.weight,
    ...('neighbor' in sid ? neighborLeaf(sid.neighbor) : undefined),
    ...newerSidLeaf(sid),
  };
}

export function peerSid(sid: AdjacencySid): DataObject {
  const flags = peerSidFlags(sid.flags);
  return {
    weight: sid.weight,
    'bgpls:other-flags': bits({ backup: flags.backup, persistent: flags.persistent }) || undefined,
    ...flaggedSidLeaf(sid, flags),
  };
}

export function prefixSid(sid: PrefixSid, protocolId: number): DataObject {
  const flags = prefixSidFlags(sid.flags, protocolId);
  return {
    readvertisement: flags.readvertisement,
    'node-sid': flags.nodeSid,
    'no-php': flags.noPhp,
    'mapping-server': flags.mappingServer,
    'explicit-null': flags.explicitNull,
    ...enumerated('algorithm', ALGORITHMS, sid.algorithm),
    ...flaggedSidLeaf(sid, flags),
  };
}

/** The one that takes OpenDaylight's single place: for algorithm 0, else for algorithm 1. */
export function mainPrefixSid<T extends { algorithm: number }>(
  sids: readonly T[] | undefined,
): T | undefined {
  return sids?.find((sid) => sid.algorithm === 0) ?? sids?.find((sid) => sid.algorithm === 1);
}

export function msd({ type, value }: Msd): DataObject {
  return { ...enumerated('type', MSD_TYPES, type), value };
}
