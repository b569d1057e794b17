/** Chooses the container for the link-state attribute by the kind of NLRI that it came with. */
import {
  encodeLinkStateAttributes,
  type LinkStateAttributes,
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

interface View {
  /** The fields that `render` reads. */
  shown: ReadonlySet<string>;
  render(
    attributes: LinkStateAttributes,
    protocolId: number,
    unread: DataObject | undefined,
  ): DataObject | undefined;
}

function fields(...groups: Field[][]): ReadonlySet<Field> {
  return new Set<Field>(['unknown', 'undecoded', ...groups.flat()]);
}

function viewIn(
  container: string,
  members: (attributes: LinkStateAttributes, protocolId: number) => DataObject,
  shown: ReadonlySet<Field>,
): View {
  return {
    shown,
    render: (attributes, protocolId, unread) => ({
      [container]: Object.assign(members(attributes, protocolId), unread),
    }),
  };
}

const RAW_ONLY: View = { shown: fields(), render: (_attributes, _protocolId, unread) => unread };

const VIEWS: Record<NlriKind, View> = {
  node: viewIn(
    'node-attributes',
    nodeAttributes,
    fields(
      ['topologies', 'nodeMsds', 'nodeFlags', 'opaqueNode', 'nodeName', 'isisAreas'],
      ['localIpv4RouterIds', 'localIpv6RouterIds', 'srCapabilities', 'srAlgorithms', 'srLocalBlock'],
      ['srmsPreference', 'srv6CapabilityFlags', 'flexAlgoDefinitions'],
    ),
  ),
  link: viewIn(
    'link-attributes',
    linkAttributes,
    fields(
      ['localIpv4RouterIds', 'localIpv6RouterIds', 'remoteIpv4RouterIds', 'remoteIpv6RouterIds', 'linkIds'],
      ['adminGroup', 'maxBandwidth', 'maxReservableBandwidth', 'unreservedBandwidth', 'teMetric', 'srlgs'],
      ['linkProtection', 'mplsProtocols', 'igpMetric', 'opaqueLink', 'linkName', 'extendedAdminGroup'],
      ['delay', 'delayRange', 'delayVariation', 'loss'],
      ['residualBandwidth', 'availableBandwidth', 'utilizedBandwidth'],
      ['adjacencySids', 'lanAdjacencySids', 'peerNodeSids', 'peerAdjacencySids', 'peerSetSids', 'linkMsds'],
      ['srv6EndXSids', 'srv6LanEndXSids', 'applicationAttributes', 'l2BundleMembers'],
    ),
  ),
  prefix: viewIn(
    'prefix-attributes',
    prefixAttributes,
    fields(
      ['igpFlags', 'routeTags', 'extendedRouteTags', 'prefixMetric', 'ospfForwardingAddress', 'opaquePrefix'],
      ['prefixSids', 'ipv6PrefixSids', 'ranges', 'bindingSids', 'srv6Locators', 'flexAlgoPrefixMetrics'],
      ['prefixAttributeFlags', 'sourceRouterIds', 'sourceOspfRouterIds'],
    ),
  ),
  'srv6-sid': viewIn(
    'srv6-sid-attributes',
    srv6SidAttributes,
    fields(['srv6EndpointBehavior', 'srv6BgpPeerNodes', 'srv6SidStructure']),
  ),
  'sr-policy': {
    shown: fields(
      ['policyName', 'candidatePathName', 'candidatePathState', 'candidatePathConstraints', 'segmentLists'],
      ['policyBindingSid', 'policySrv6BindingSids', 'producerAs', 'producerBgpRouterId', 'producerMemberAs'],
    ),
    render: (attributes, _protocolId, unread) =>
      extras({ 'sr-policy-attributes': { ...srPolicyAttributes(attributes), ...unread } }),
  },
  'te-lsp': RAW_ONLY,
  unknown: RAW_ONLY,
};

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
  const { shown } = VIEWS[kind];
  const misplaced = Object.keys(attributes).filter((field) => !shown.has(field)) as Field[];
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
    return { ...VIEWS.link.render(attributes, protocolId, undefined), ...unread };
  return VIEWS[nlri.kind].render(attributes, protocolId, unread);
}
