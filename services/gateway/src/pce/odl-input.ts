/** The input of `add-lsp`, `update-lsp` and `remove-lsp`. What we would not pass on is unknown here, and so refused. */
import { canonicalAddress } from '@bgpls/bgp';
import type { PolicyConfig } from '@bgpls/config';
import { SetupType } from '@bgpls/pcep';
import { container, type DataOf, leaves, list, mandatory, quote, RestconfError } from '@bgpls/restconf';
import { PCEP_TOPOLOGY } from './odl-topology.ts';

const HEADER = { ignore: leaves.boolean, 'processing-rule': leaves.boolean };
const LSP_FLAGS = { delegate: leaves.boolean, administrative: leaves.boolean };
const NAI_TYPE = leaves.enumeration('ipv4-node-id', 'ipv6-node-id', 'ipv4-adjacency', 'ipv6-adjacency');

const ARGUMENTS = container({
  lsp: container({ ...HEADER, ...LSP_FLAGS, 'lsp-flags': container(LSP_FLAGS) }),
  'path-setup-type': container({ pst: leaves.uint8 }),
  'endpoints-obj': container({
    ...HEADER,
    ipv4: container({ 'source-ipv4-address': leaves.address, 'destination-ipv4-address': leaves.address }),
    ipv6: container({ 'source-ipv6-address': leaves.address, 'destination-ipv6-address': leaves.address }),
  }),
  ero: container({
    ...HEADER,
    subobject: list([], {
      loose: leaves.boolean,
      'sid-type': NAI_TYPE,
      'nai-type': NAI_TYPE,
      'm-flag': leaves.boolean,
      'c-flag': leaves.boolean,
      sid: leaves.uint32,
      'ip-address': leaves.address,
      'local-ip-address': leaves.address,
      'remote-ip-address': leaves.address,
      'ip-prefix': container({ 'ip-prefix': leaves.prefix }),
    }),
  }),
});

export const INPUT = {
  node: mandatory(leaves.name),
  name: mandatory(leaves.name),
  'network-topology-ref': leaves.text(1024),
  arguments: ARGUMENTS,
};
type Input = DataOf<typeof INPUT>;

function invalid(message: string): RestconfError {
  return new RestconfError('invalid-value', message);
}

export function addressOf({ node, 'network-topology-ref': reference = PCEP_TOPOLOGY }: Input): string {
  if (!reference.includes(PCEP_TOPOLOGY)) throw invalid(`network-topology-ref must name ${PCEP_TOPOLOGY}`);
  const address = canonicalAddress(node.replace(/^pcc:\/\//i, ''));
  if (!address) throw invalid(`node is ${quote(node)}. It must look like pcc://ADDRESS`);
  return address;
}

export function segmentsOf({ arguments: given = {} }: Input): NonNullable<PolicyConfig['segments']> {
  const { lsp, ero, 'path-setup-type': setup } = given;
  const { delegate, administrative } = { ...lsp, ...lsp?.['lsp-flags'] };
  const hops = ero?.subobject ?? [];
  if ((setup?.pst ?? SetupType.srMpls) !== SetupType.srMpls || hops.some((hop) => hop['ip-prefix']))
    throw invalid('Only SR-MPLS paths can be set: path-setup-type must be 1, and every hop a label');
  if (delegate === false || administrative === false)
    throw invalid('delegate and administrative must be true');
  if (hops.length === 0) throw invalid('ero must have at least one subobject');
  return hops.map((hop) => {
    if (hop.sid === undefined || hop['m-flag'] === false || hop['c-flag'] || hop.loose)
      throw invalid('Each subobject must be a strict hop whose sid is a plain label');
    const address = hop['ip-address'] ?? hop['local-ip-address'];
    return { label: hop.sid, address, remoteAddress: hop['remote-ip-address'] };
  });
}

export function endsOf({ arguments: given }: Input): Pick<PolicyConfig, 'sourceAddress' | 'endpoint'> {
  const { ipv4, ipv6 } = given?.['endpoints-obj'] ?? {};
  const sourceAddress = ipv4?.['source-ipv4-address'] ?? ipv6?.['source-ipv6-address'];
  const endpoint = ipv4?.['destination-ipv4-address'] ?? ipv6?.['destination-ipv6-address'];
  if (sourceAddress && endpoint) return { sourceAddress, endpoint };
  throw new RestconfError('missing-element', 'endpoints-obj must have a source and a destination address');
}
