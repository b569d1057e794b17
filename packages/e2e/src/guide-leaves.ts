const under = (parent: string, ...leaves: (string | string[])[]): string[] =>
  leaves.flat().map((leaf) => `${parent}/${leaf}`);

const NODE = [
  'as-number',
  'area-id',
  'domain-id',
  'isis-node/iso-system-id',
  ...under('isis-pseudonode', 'is-is-router-identifier/iso-system-id', 'psn'),
  'ospf-node/ospf-router-id',
  ...under('ospf-pseudonode', 'ospf-router-id', 'lan-interface'),
];
const SID = ['local-label', 'ipv6-address', 'sid'];
const ADJACENCY = ['backup', 'set', 'backup', 'set', 'address-family', 'weight'];
const PREFIX_SID = [
  ...['no-php', 'explicit-null', 'readvertisement', 'node-sid'],
  ...['no-php', 'explicit-null', 'mapping-server'],
  'algorithm',
  ...SID,
];
const EROS = ['loose', 'address', 'loose', 'address', 'loose', 'router-id', 'interface-id'];
const BINDING = [
  'weight',
  ...['address-family', 'mirror-context', 'spread-tlv', 'leaked-from-level-2', 'attached-flag', 'mirroring'],
  ...under('binding-sub-tlvs', PREFIX_SID, 'algorithm', SID, 'ero-metric', EROS, EROS),
];

const DESCRIPTORS = [
  ...under('node-descriptors', NODE),
  ...under('local-node-descriptors', NODE, 'bgp-router-id', 'member-asn'),
  ...under('remote-node-descriptors', NODE, 'bgp-router-id', 'member-asn'),
  ...under(
    'link-descriptors',
    ['link-local-identifier', 'link-remote-identifier'],
    ['ipv4-interface-address', 'ipv6-interface-address', 'ipv4-neighbor-address', 'ipv6-neighbor-address'],
    'multi-topology-id',
  ),
  ...under('advertising-node-descriptors', NODE),
  ...under('prefix-descriptors', 'multi-topology-id', 'ospf-route-type', 'ip-reachability-information'),
  ...['ipv4-tunnel-sender-address', 'ipv4-tunnel-endpoint-address'],
  ...['ipv6-tunnel-sender-address', 'ipv6-tunnel-endpoint-address', 'tunnel-id', 'lsp-id'],
];

const NODE_ATTRIBUTES = [
  ...['topology-identifier', 'node-flags', 'isis-area-id', 'dynamic-hostname'],
  ...['ipv4-router-id', 'ipv6-router-id'],
  ...under('sr-capabilities', 'mpls-ipv4', 'mpls-ipv6', 'sr-ipv6', 'range-size', SID),
  'sr-algorithm/algorithms',
];

const LINK_ATTRIBUTES = [
  ...['local-ipv4-router-id', 'local-ipv6-router-id', 'remote-ipv4-router-id', 'remote-ipv6-router-id'],
  ...['mpls-protocol', 'te-metric', 'metric', 'shared-risk-link-groups', 'link-name'],
  ...['max-link-bandwidth', 'max-reservable-bandwidth'],
  ...under('unreserved-bandwidth', 'priority', 'bandwidth'),
  ...['link-protection', 'admin-group'],
  ...under('sr-adj-ids', ADJACENCY, SID),
  ...under('sr-lan-adj-ids', ADJACENCY, 'iso-system-id', 'neighbor-id', SID),
  ...['peer-node-sid', 'peer-adj-sid', 'peer-set-sids'].flatMap((name) => under(name, 'weight', SID)),
];

const PREFIX_ATTRIBUTES = [
  ...under('igp-bits', 'up-down', 'is-is-up-down', 'ospf-no-unicast'),
  ...under('igp-bits', 'ospf-local-address', 'ospf-propagate-nssa'),
  ...['route-tags', 'extended-tags', 'prefix-metric', 'ospf-forwarding-address'],
  ...under('sr-prefix', PREFIX_SID),
  'ipv6-sr-prefix/algorithm',
  ...under('sr-range', 'inter-area', 'range-size', under('sub-tlvs', BINDING, PREFIX_SID, 'algorithm', SID)),
  ...under('sr-binding-sid-labels', BINDING),
];

/** Every leaf below `linkstate-route`, in the order of the guide's tree, once for each case that has it. */
export const GUIDE_LEAF_PATHS = [
  ...['route-key', 'path-id', 'protocol-id', 'identifier'],
  ...DESCRIPTORS,
  ...under('attributes/node-attributes', NODE_ATTRIBUTES),
  ...under('attributes/link-attributes', LINK_ATTRIBUTES),
  ...under('attributes/prefix-attributes', PREFIX_ATTRIBUTES),
];
