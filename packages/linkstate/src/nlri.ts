/** Link-state NLRIs (RFC 9552 section 5.2), each with its type and length and with no path ID. */

import {
  type Codec,
  field,
  ipv4,
  ipv6,
  type Part,
  Problem,
  Reader,
  sequence,
  tlvs,
  u16,
  u64,
  uint16At,
  Writer,
} from './codec/index.ts';
import type { Layout } from './codec/layout.ts';
import type { InterAsLink, Nlri, NlriKind, TeLspNlri, UnknownNlri } from './model/index.ts';
import {
  type DescribedNlri,
  INTER_AS_LINK,
  LOCAL_NODE_TLV,
  NLRI_TYPES,
  NO_DESCRIPTORS,
} from './tlvs/descriptors.ts';
import { sidInformationRow } from './tlvs/rfc9514.ts';

/** From the start of an NLRI to its first TLV: type, length, protocol and identifier. */
export const NLRI_HEAD = 13;

const TYPES = NLRI_TYPES.map((type) => ({ ...type, descriptors: tlvs(type.table) }));

const interAsDescriptors = tlvs(INTER_AS_LINK.table);

function teLspBody(address: Codec<string>): Part<TeLspNlri> {
  return sequence<TeLspNlri>(
    field('sender', address),
    field('tunnelId', u16),
    field('lspId', u16),
    field('endpoint', address),
  );
}

/** The early drafts had these where SR Policies and SRv6 SIDs are now. They have no TLVs, so their lengths are fixed. */
const IPV4_TE_LSP = { type: 5, length: 21, body: teLspBody(ipv4) };
const IPV6_TE_LSP = { type: 6, length: 45, body: teLspBody(ipv6) };

/** The kind of the NLRI from `start` to `end`, without decoding it. */
export function nlriKind(bytes: Buffer, start: number, end: number): NlriKind {
  const type = uint16At(bytes, start);
  const length = end - start - 4;
  if (type === IPV4_TE_LSP.type && length === IPV4_TE_LSP.length) return 'te-lsp';
  if (type === IPV6_TE_LSP.type && length === IPV6_TE_LSP.length && !isSrv6Sid(bytes, start, end))
    return 'te-lsp';
  return TYPES[type - 1]?.kind ?? 'unknown';
}

/** Whether the body is a clean run of TLVs that starts with the local node and has a SID. */
function isSrv6Sid(bytes: Buffer, start: number, end: number): boolean {
  let at = start + NLRI_HEAD;
  let hasSid = false;
  for (; at + 4 <= end; at += 4 + uint16At(bytes, at + 2))
    hasSid ||= uint16At(bytes, at) === sidInformationRow.code;
  return at === end && hasSid && uint16At(bytes, start + NLRI_HEAD) === LOCAL_NODE_TLV;
}

/** Reads the one NLRI that the reader spans, or gives the reason why it is malformed. */
export function readNlri(reader: Reader): Nlri | Problem {
  const { bytes, at: start, end } = reader;
  const type = uint16At(bytes, start);
  const known = TYPES[type - 1];
  if (type === INTER_AS_LINK.type) return readInterAsLink(reader);
  if (!known) return opaque(bytes, start, end);
  if (end - start < NLRI_HEAD) return tooShort(start);
  reader.at += 4;
  const protocolId = reader.u8();
  const identifier = u64.read(reader);
  if (type >= IPV4_TE_LSP.type && nlriKind(bytes, start, end) === 'te-lsp') {
    const lsp = { kind: 'te-lsp', protocolId, identifier } as TeLspNlri;
    (type === IPV4_TE_LSP.type ? IPV4_TE_LSP : IPV6_TE_LSP).body.read(reader, lsp);
    return lsp;
  }
  const nlri = known.begin(protocolId, identifier);
  return problemIn(known.descriptors, reader, nlri) ?? nlri;
}

function tooShort(start: number): Problem {
  return new Problem('nlri-length', start, [], 'the NLRI is too short for a protocol and an identifier');
}

/** The layout comes from a draft, so a malformed one stays a route, with its octets alone. */
function readInterAsLink(reader: Reader): UnknownNlri {
  const { bytes, at: start, end } = reader;
  const nlri = opaque(bytes, start, end);
  reader.at += 4;
  const link: InterAsLink = { protocolId: reader.u8(), identifier: u64.read(reader), local: NO_DESCRIPTORS };
  const problem = reader.failure ? tooShort(start) : problemIn(interAsDescriptors, reader, link);
  if (problem) reader.problems = [problem];
  else nlri.interAsLink = link;
  return nlri;
}

/** Reads a part, and gives the reason if it is malformed. */
export function problemIn<Target>(part: Part<Target>, reader: Reader, target: Target): Problem | undefined {
  part.read(reader, target);
  return reader.failure instanceof Problem ? reader.failure : undefined;
}

function opaque(bytes: Buffer, start: number, end: number): UnknownNlri {
  return { kind: 'unknown', type: uint16At(bytes, start), value: bytes.toString('hex', start + 4, end) };
}

/** It never throws: a malformed NLRI, which `readUpdate` would not have let through, comes back as kind `unknown`. */
export function decodeNlri(bytes: Buffer, layout?: Layout): Nlri {
  const nlri = readNlri(new Reader(bytes, 0, bytes.length, layout));
  return nlri instanceof Problem ? opaque(bytes, 0, bytes.length) : nlri;
}

export function encodeNlri(nlri: Nlri, layout?: Layout): Buffer {
  const writer = new Writer(layout);
  if (nlri.kind === 'unknown') {
    writer.tlv(nlri.type, () => writer.hex(nlri.value));
  } else if (nlri.kind === 'te-lsp') {
    const { type, body } = nlri.sender.includes(':') ? IPV6_TE_LSP : IPV4_TE_LSP;
    writeNlri(writer, type, nlri, body);
  } else {
    const { type, descriptors } = typeOf(nlri);
    writeNlri(writer, type, nlri, descriptors);
  }
  return writer.finish();
}

/** The NLRI that carries an inter-AS link. */
export function interAsLinkNlri(link: InterAsLink): Nlri {
  const writer = new Writer();
  writeNlri(writer, INTER_AS_LINK.type, link, interAsDescriptors);
  return decodeNlri(writer.finish());
}

function typeOf(nlri: DescribedNlri): (typeof TYPES)[number] {
  const ofKind = TYPES.filter(({ kind }) => kind === nlri.kind);
  const type = ofKind[nlri.kind === 'prefix' && nlri.ipVersion === 6 ? 1 : 0];
  if (!type) throw new RangeError(`${JSON.stringify(nlri.kind)} is not a kind of NLRI`);
  return type;
}

function writeNlri<Value extends DescribedNlri | TeLspNlri | InterAsLink>(
  writer: Writer,
  type: number,
  nlri: Value,
  body: Part<Value>,
): void {
  writer.tlv(type, () => {
    writer.uint(nlri.protocolId, 1);
    u64.write(writer, nlri.identifier);
    body.write(writer, nlri);
  });
}
