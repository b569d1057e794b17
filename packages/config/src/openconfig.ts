import {
  type ContainerSchema,
  container,
  type DataOf,
  type LeafSchema,
  leafList,
  leaves,
  list,
  type Members,
  mandatory,
} from '@bgpls/restconf';

const { address, asNumber, boolean, enumeration, integer, name, text, uint8, uint16, uint32 } = leaves;

export const LINKSTATE = 'bgp-openconfig-extensions:LINKSTATE';

/** OpenConfig keeps the settings of a subject in a container named `config`. */
function settings<M extends Members>(members: M): ContainerSchema<{ config: ContainerSchema<M> }> {
  return container({ config: container(members) });
}

const OPENCONFIG_FAMILIES = [
  'IPV4-UNICAST',
  'IPV6-UNICAST',
  'IPV4-LABELLED-UNICAST',
  'IPV6-LABELLED-UNICAST',
  'L3VPN-IPV4-UNICAST',
  'L3VPN-IPV6-UNICAST',
  'L3VPN-IPV4-MULTICAST',
  'L3VPN-IPV6-MULTICAST',
  'L2VPN-VPLS',
  'L2VPN-EVPN',
];

const OPENDAYLIGHT_FAMILIES = [
  'LINKSTATE',
  'IPV4-FLOW',
  'IPV6-FLOW',
  'IPV4-L3VPN-FLOW',
  'IPV6-L3VPN-FLOW',
  'IPV4-MCAST-VPN',
  'IPV6-MCAST-VPN',
  'ROUTE-TARGET-CONSTRAIN',
];

const family = leaves.identity(
  ...OPENCONFIG_FAMILIES.map((each) => `openconfig-bgp-types:${each}`),
  ...OPENDAYLIGHT_FAMILIES.map((each) => `bgp-openconfig-extensions:${each}`),
);

const seconds = leaves.decimal(0, 0xffff);

/** RFC 4271 section 4.2. */
export const holdTime: LeafSchema<number> = {
  ...seconds,
  expected: '0, or a number of seconds from 3 to 65535',
  parse(value) {
    const time = seconds.parse(value);
    return time === undefined || (time > 0 && time < 3) ? undefined : time;
  },
};

const clusterId = leaves.union<string | number>(leaves.routerId, uint32);
const defaultPolicy = enumeration('ACCEPT-ROUTE', 'REJECT-ROUTE');

const applyPolicy = settings({
  'import-policy': leafList(name),
  'default-import-policy': defaultPolicy,
  'export-policy': leafList(name),
  'default-export-policy': defaultPolicy,
});

const routeSelectionOptions = settings({
  'always-compare-med': boolean,
  'ignore-as-path-length': boolean,
  'external-compare-router-id': boolean,
  'advertise-inactive-routes': boolean,
  'enable-aigp': boolean,
  'ignore-next-hop-igp-metric': boolean,
});

const useMultiplePaths = container({
  config: container({ enabled: boolean }),
  ebgp: settings({ 'allow-multiple-as': boolean, 'maximum-paths': uint32 }),
  ibgp: settings({ 'maximum-paths': uint32 }),
});

const gracefulRestart = settings({
  enabled: boolean,
  'restart-time': integer(0, 4096),
  'stale-routes-time': seconds,
  'helper-only': boolean,
});

const addPaths = { receive: boolean, 'send-max': uint8 };

const familyOptions = container({
  config: container({ 'send-default-route': boolean }),
  'prefix-limit': settings({
    'max-prefixes': uint32,
    'shutdown-threshold-pct': integer(0, 100),
    'restart-timer': seconds,
  }),
});

const afiSafis = container({
  'afi-safi': list(['afi-safi-name'], {
    'afi-safi-name': mandatory(family),
    config: container({ 'afi-safi-name': family, enabled: boolean }),
    ...addPaths,
    'graceful-restart': settings({
      enabled: boolean,
      'bgp-ll-graceful-restart:ll-graceful-restart': settings({
        'long-lived-stale-time': integer(0, 0xff_ffff),
      }),
    }),
    'apply-policy': applyPolicy,
    'route-selection-options': routeSelectionOptions,
    'use-multiple-paths': useMultiplePaths,
    ...Object.fromEntries(OPENCONFIG_FAMILIES.map((each) => [each.toLowerCase(), familyOptions])),
  }),
});

export const peerConfig = {
  'peer-as': asNumber,
  'local-as': asNumber,
  'peer-type': enumeration('INTERNAL', 'EXTERNAL'),
  // Linux takes TCP MD5 keys of up to 80 octets.
  'auth-password': { ...text(80), secret: true },
  'remove-private-as': enumeration('ALL', 'REPLACE'),
  'route-flap-damping': boolean,
  'send-community': enumeration('STANDARD', 'EXTENDED', 'BOTH', 'NONE'),
  description: text(1024),
  'bgpls:enabled': boolean,
  'bgpls:has-password': boolean,
  'bgpls:ttl-security': integer(1, 255),
  'bgpls:max-prefixes': integer(1, 0xffff_ffff),
  'bgpls:prefix-limit-restart-time': uint16,
  'bgpls:shutdown-message': text(255),
  'bgpls:pin': name,
};

const peerSubjects = {
  timers: settings({
    'connect-retry': leaves.decimal(1, 0xffff),
    'hold-time': holdTime,
    'keepalive-interval': seconds,
    'minimum-advertisement-interval': seconds,
  }),
  transport: settings({
    'tcp-mss': uint16,
    'mtu-discovery': boolean,
    'passive-mode': boolean,
    'local-address': address,
    'remote-port': leaves.port,
  }),
  'error-handling': settings({ 'treat-as-withdraw': boolean }),
  'logging-options': settings({ 'log-neighbor-state-changes': boolean }),
  'ebgp-multihop': settings({ enabled: boolean, 'multihop-ttl': uint8 }),
  'route-reflector': settings({ 'route-reflector-cluster-id': clusterId, 'route-reflector-client': boolean }),
  'as-path-options': settings({ 'allow-own-as': uint8, 'replace-peer-as': boolean }),
  'add-paths': settings(addPaths),
  'afi-safis': afiSafis,
  'graceful-restart': gracefulRestart,
  'apply-policy': applyPolicy,
  'use-multiple-paths': useMultiplePaths,
};

const neighbor = list(['neighbor-address'], {
  'neighbor-address': mandatory(address),
  config: container({ 'neighbor-address': address, 'peer-group': text(1024), ...peerConfig }),
  ...peerSubjects,
});

const peerGroup = list(['peer-group-name'], {
  'peer-group-name': mandatory(name),
  config: container({ 'peer-group-name': name, ...peerConfig }),
  ...peerSubjects,
});

const global = container({
  config: container({ as: asNumber, 'router-id': leaves.routerId, 'route-reflector-cluster-id': clusterId }),
  'afi-safis': afiSafis,
  'graceful-restart': gracefulRestart,
  'apply-policy': applyPolicy,
  'route-selection-options': routeSelectionOptions,
  'use-multiple-paths': useMultiplePaths,
  'default-route-distance': settings({
    'external-route-distance': integer(1, 255),
    'internal-route-distance': integer(1, 255),
  }),
  confederation: settings({ enabled: boolean, identifier: asNumber, 'member-as': leafList(asNumber) }),
  'bgpls:automatic-topology': name,
  'bgpls:provisional-as': asNumber,
  'bgpls:dynamic-neighbors': container({
    'dynamic-neighbor': list(['prefix'], { prefix: mandatory(leaves.prefix), 'peer-group': mandatory(name) }),
  }),
});

const identifier = leaves.identity('openconfig-policy-types:BGP');

/** A speaker, as in openconfig-bgp 2015-10-09 with OpenDaylight's extensions and ours. */
export const protocol = list(['identifier', 'name'], {
  identifier: mandatory(identifier),
  name: mandatory(name),
  config: container({ identifier, name, enabled: boolean }),
  'bgp-openconfig-extensions:bgp': container({
    global,
    neighbors: container({ neighbor }),
    'peer-groups': container({ 'peer-group': peerGroup }),
  }),
});

export type ProtocolData = DataOf<typeof protocol.members>;
export type GlobalData = DataOf<typeof global.members>;
export type NeighborData = DataOf<typeof neighbor.members>;
export type PeerGroupData = DataOf<typeof peerGroup.members>;
/** What a neighbour and a peer group have in common. */
export type PeerData = DataOf<typeof peerSubjects> & { config?: DataOf<typeof peerConfig> };
