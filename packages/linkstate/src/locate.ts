/** Where a route belongs, read from its NLRI without decoding it. */
import { formatIpv4 } from '@bgpls/bgp';
import { uint16At } from './codec/index.ts';
import type { NlriKind } from './model/index.ts';
import { NLRI_HEAD, nlriKind } from './nlri.ts';
import { protocolName } from './protocol.ts';
import { LOCAL_NODE_TLV } from './tlvs/descriptors.ts';

/** Each member is safe as a token of a NATS subject, and is `none` where the NLRI does not say. */
export interface NlriLocation {
  /** As `protocolName` gives it. */
  protocol: string;
  /** The identifier, in decimal. */
  instance: string;
  /** The OSPF area, with `-` for the dots. */
  area: string;
  kind: NlriKind;
}

const NONE = 'none';
const AREA_TLV = 514;

/** The offset of the first TLV with that code, or -1. */
function findTlv(bytes: Buffer, start: number, end: number, code: number): number {
  for (let at = start; at + 4 <= end; at = endOf(bytes, at)) {
    if (uint16At(bytes, at) === code) return endOf(bytes, at) <= end ? at : -1;
  }
  return -1;
}

function endOf(bytes: Buffer, tlv: number): number {
  return tlv + 4 + uint16At(bytes, tlv + 2);
}

function findLocalNode(nlri: Buffer, kind: NlriKind): number {
  return kind === 'unknown' || kind === 'te-lsp' ? -1 : findTlv(nlri, NLRI_HEAD, nlri.length, LOCAL_NODE_TLV);
}

export function locateNlri(nlri: Buffer): NlriLocation {
  const kind = nlriKind(nlri, 0, nlri.length);
  if (kind === 'unknown' || nlri.length < NLRI_HEAD)
    return { protocol: NONE, instance: NONE, area: NONE, kind: 'unknown' };
  const node = findLocalNode(nlri, kind);
  const area = node < 0 ? -1 : findTlv(nlri, node + 4, endOf(nlri, node), AREA_TLV);
  return {
    protocol: protocolName(nlri.readUInt8(4)),
    instance: `${nlri.readUInt32BE(5) === 0 ? nlri.readUInt32BE(9) : nlri.readBigUInt64BE(5)}`,
    area:
      area >= 0 && uint16At(nlri, area + 2) === 4 ? formatIpv4(nlri, area + 4).replaceAll('.', '-') : NONE,
    kind,
  };
}

/**
 * An unsigned 32-bit hash of the local node's descriptors, or of the whole NLRI if it has none, so that a router's node,
 * links and prefixes hash alike. Stores are partitioned by it, so it must never change.
 */
export function localNodeHash(nlri: Buffer): number {
  const node = findLocalNode(nlri, nlriKind(nlri, 0, nlri.length));
  const end = node < 0 ? nlri.length : endOf(nlri, node);
  // FNV-1a, whose low bits mix poorly, and then the finalizer of MurmurHash3.
  let hash = 0x811c_9dc5 | 0;
  for (let at = node < 0 ? 0 : node + 4; at < end; at++)
    hash = Math.imul(hash ^ (nlri[at] ?? 0), 0x0100_0193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85eb_ca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2_ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}
