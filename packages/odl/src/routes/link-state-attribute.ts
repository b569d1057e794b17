/** Chooses the container for the link-state attribute by the kind of NLRI that it came with. */
import {
  encodeLinkStateAttributes,
  type LinkStateAttributes,
  membersMeantFor,
  type Nlri,
  type NlriKind,
  protocolOf,
  type RawTlv,
  type TlvHolder,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { linkAttributes } from './link-attributes.ts';
import { extras, unreadTlvs } from './members.ts';
import { nodeAttributes } from './node-attributes.ts';
import { prefixAttributes } from './prefix-attributes.ts';
import { srPolicyAttributes } from './sr-policy-attributes.ts';
import { srv6SidAttributes } from './srv6.ts';

type Field = keyof LinkStateAttributes;

type Render = (
  attributes: LinkStateAttributes,
  protocolId: number,
  unread: DataObject | undefined,
) => DataObject | undefined;

function renderIn(
  container: string,
  members: (attributes: LinkStateAttributes, protocolId: number) => DataObject,
): Render {
  return (attributes, protocolId, unread) => ({
    [container]: Object.assign(members(attributes, protocolId), unread),
  });
}

const rawOnly: Render = (_attributes, _protocolId, unread) => unread;

const RENDER: Record<NlriKind, Render> = {
  node: renderIn('node-attributes', nodeAttributes),
  link: renderIn('link-attributes', linkAttributes),
  prefix: renderIn('prefix-attributes', prefixAttributes),
  'srv6-sid': renderIn('srv6-sid-attributes', srv6SidAttributes),
  'sr-policy': (attributes, _protocolId, unread) =>
    extras({ 'sr-policy-attributes': { ...srPolicyAttributes(attributes), ...unread } }),
  'te-lsp': rawOnly,
  unknown: rawOnly,
};

const SHOWN = new Map(
  (Object.keys(RENDER) as NlriKind[]).map((kind) => [
    kind,
    membersMeantFor(kind).add('unknown').add('undecoded'),
  ]),
);

function splitTlvs(bytes: Buffer): RawTlv[] {
  const tlvs: RawTlv[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + 4 + bytes.readUInt16BE(start + 2);
    tlvs.push({ code: bytes.readUInt16BE(start), value: bytes.toString('hex', start + 4, end) });
  }
  return tlvs;
}

/** Known TLVs on the wrong kind of object are no fault (RFC 9552 section 8.2.2), but have no leaf there. */
function withMisplacedTlvs(attributes: LinkStateAttributes, kind: NlriKind, protocolId: number): TlvHolder {
  const shown = SHOWN.get(kind);
  const misplaced = Object.keys(attributes).filter((field) => !shown?.has(field)) as Field[];
  if (misplaced.length === 0) return attributes;
  const values = Object.fromEntries(misplaced.map((field) => [field, attributes[field]]));
  const reason = `it has no meaning on an NLRI of kind ${kind}`;
  const tlvs = splitTlvs(encodeLinkStateAttributes(values, protocolId)).map((tlv) => ({ ...tlv, reason }));
  return { unknown: attributes.unknown, undecoded: [...(attributes.undecoded ?? []), ...tlvs] };
}

export function linkStateAttribute(nlri: Nlri, attributes: LinkStateAttributes): DataObject | undefined {
  const protocolId = protocolOf(nlri);
  const unread = unreadTlvs(withMisplacedTlvs(attributes, nlri.kind, protocolId));
  // As with its NLRI, the decoded form of an inter-AS link stands beside the octets that any unknown type gets.
  if (nlri.kind === 'unknown' && nlri.interAsLink)
    return { ...RENDER.link(attributes, protocolId, undefined), ...unread };
  return RENDER[nlri.kind](attributes, protocolId, unread);
}
