import { numberToIpv4 } from '@bgpls/bgp';
import { quote, RestconfError } from '@bgpls/restconf';
import type {
  CollectorConfig,
  DynamicNeighbors,
  NeighborConfig,
  PeerSettings,
  SpeakerConfig,
  TopologyConfig,
} from './collector-config.ts';
import { asDocument, type ConfigDocument, neighborsOf, peerGroupsOf, protocolsOf } from './document.ts';
import { ignoredSettings } from './ignored.ts';
import {
  type GlobalData,
  LINKSTATE,
  type NeighborData,
  type PeerData,
  type ProtocolData,
} from './openconfig.ts';
import { resolvePolicies } from './policies.ts';
import { hasProvisionalAs } from './speakers.ts';

/** OpenDaylight's group for neighbours that inject routes over RESTCONF, and open no session. */
export const APPLICATION_PEERS = 'application-peers';

const BGP_PORT = 179;
const DEFAULT_HOLD_TIME = 90;
const DEFAULT_CONNECT_RETRY = 30;
const DEFAULT_STALE_TIME = 360;
/** What 200,000 routers would announce, and about 3 GB over all processes. */
const DEFAULT_MAX_PREFIXES = 2_000_000;
/** RFC 4724 section 3 has twelve bits for it. */
const MAX_RESTART_TIME = 4095;

interface Speaker {
  as: number;
  enabled: boolean;
  global: GlobalData;
  groups: Map<string, PeerData>;
}

/** `peer-group` is a bare name, or OpenDaylight's path ending in `[peer-group-name="NAME"]`. */
function groupName(reference: string): string {
  return /peer-group-name\s*=\s*(["'])(.*)\1\s*\]$/s.exec(reference)?.[2] ?? reference;
}

function enabledFamilies(data: Pick<PeerData, 'afi-safis'>): string[] {
  return (data['afi-safis']?.['afi-safi'] ?? [])
    .filter((family) => family.config?.enabled !== false)
    .map((family) => family['afi-safi-name']);
}

type Autonomy = Pick<PeerSettings, 'peerAs' | 'localAs' | 'external'>;

function resolveAutonomy(own: PeerData, group: PeerData, speakerAs: number): Autonomy {
  const type = group.config?.['peer-type'] ?? own.config?.['peer-type'];
  const givenAs = group.config?.['peer-as'] ?? own.config?.['peer-as'];
  const peerAs = givenAs ?? speakerAs;
  if (type === 'INTERNAL' || (type === undefined && givenAs === undefined)) {
    return { peerAs, localAs: speakerAs, external: false };
  }
  const localAs = own.config?.['local-as'] ?? group.config?.['local-as'] ?? speakerAs;
  return { peerAs, localAs, external: type === 'EXTERNAL' || peerAs !== localAs };
}

/** As in OpenDaylight, the group wins over the neighbour. In `config`, but for role and peer AS, it loses. */
function resolvePeer(own: PeerData, group: PeerData, speaker: Speaker): PeerSettings {
  const config = { ...group.config, ...own.config };
  const timers = { ...own.timers?.config, ...group.timers?.config };
  const transport = { ...own.transport?.config, ...group.transport?.config };
  const restart = {
    ...speaker.global['graceful-restart']?.config,
    ...own['graceful-restart']?.config,
    ...group['graceful-restart']?.config,
  };
  const reflector = { ...own['route-reflector']?.config, ...group['route-reflector']?.config };
  const addPaths = { ...own['add-paths']?.config, ...group['add-paths']?.config };
  const withFamilies = group['afi-safis']?.['afi-safi']?.length ? group : own;
  const family = withFamilies['afi-safis']?.['afi-safi']?.find((each) => each['afi-safi-name'] === LINKSTATE);
  const families = enabledFamilies(withFamilies);
  const holdTime = Math.round(timers['hold-time'] ?? DEFAULT_HOLD_TIME);
  const autonomy = resolveAutonomy(own, group, speaker.as);
  const ignored = new Set([...ignoredSettings(own), ...ignoredSettings(group)]);
  if ((config['local-as'] ?? autonomy.localAs) !== autonomy.localAs) ignored.add('config/local-as');
  return {
    ...autonomy,
    enabled: speaker.enabled && (config['bgpls:enabled'] ?? true),
    description: config.description,
    routeReflectorClient: reflector['route-reflector-client'] ?? false,
    passive: transport['passive-mode'] ?? false,
    remotePort: transport['remote-port'] ?? BGP_PORT,
    localAddress: transport['local-address'],
    holdTime,
    connectRetry: Math.round(timers['connect-retry'] ?? DEFAULT_CONNECT_RETRY),
    password: own.config?.['auth-password'],
    ttlSecurity: config['bgpls:ttl-security'],
    gracefulRestart: family?.['graceful-restart']?.config?.enabled ?? restart.enabled ?? false,
    restartTime: Math.min(restart['restart-time'] ?? holdTime, MAX_RESTART_TIME),
    staleTime: Math.round(restart['stale-routes-time'] ?? DEFAULT_STALE_TIME),
    addPathReceive: family?.receive ?? addPaths.receive ?? false,
    maxPrefixes: config['bgpls:max-prefixes'] ?? DEFAULT_MAX_PREFIXES,
    prefixLimitRestartTime: config['bgpls:prefix-limit-restart-time'],
    shutdownMessage: config['bgpls:shutdown-message'],
    pin: config['bgpls:pin'],
    linkState: families.includes(LINKSTATE),
    families,
    ignoredSettings: [...ignored],
  };
}

function resolveNeighbor(neighbor: NeighborData, speaker: Speaker): NeighborConfig {
  const reference = neighbor.config?.['peer-group'];
  const peerGroup = reference ? groupName(reference) : undefined;
  const group = peerGroup === undefined ? {} : speaker.groups.get(peerGroup);
  const settings = resolvePeer(neighbor, group ?? {}, speaker);
  if (!group || peerGroup === APPLICATION_PEERS) settings.ignoredSettings.push('config/peer-group');
  if (group?.config?.['auth-password'] && !settings.password)
    settings.ignoredSettings.push('config/auth-password');
  const enabled = settings.enabled && peerGroup !== APPLICATION_PEERS;
  return { address: neighbor['neighbor-address'], ...settings, enabled, peerGroup };
}

function resolveDynamicNeighbors(speaker: Speaker): DynamicNeighbors[] {
  const ranges = speaker.global['bgpls:dynamic-neighbors']?.['dynamic-neighbor'] ?? [];
  return ranges.map(({ prefix, 'peer-group': peerGroup }) => {
    const group = speaker.groups.get(peerGroup);
    if (!group) {
      const message = `The dynamic neighbours in ${prefix} need the peer group ${quote(peerGroup)}`;
      throw new RestconfError('invalid-value', message);
    }
    return { prefix, template: { ...resolvePeer(group, {}, speaker), passive: true, peerGroup } };
  });
}

function resolveSpeaker(protocol: ProtocolData): SpeakerConfig {
  const global = protocol['bgp-openconfig-extensions:bgp']?.global ?? {};
  const { as, 'router-id': routerId, 'route-reflector-cluster-id': clusterId } = global.config ?? {};
  if (as === undefined || routerId === undefined) {
    const leaf = as === undefined ? 'as' : 'router-id';
    throw new RestconfError(
      'missing-element',
      `The speaker ${quote(protocol.name)} needs bgp/global/config/${leaf}`,
    );
  }
  const groups = new Map(peerGroupsOf(protocol).map((group) => [group['peer-group-name'], group]));
  const speaker: Speaker = { as, enabled: protocol.config?.enabled ?? true, global, groups };
  return {
    name: protocol.name,
    routerId,
    as,
    asIsProvisional: hasProvisionalAs(global),
    clusterId: typeof clusterId === 'number' ? numberToIpv4(clusterId) : (clusterId ?? routerId),
    families: enabledFamilies(global),
    peerGroups: [...groups.keys()],
    neighbors: neighborsOf(protocol).map((neighbor) => resolveNeighbor(neighbor, speaker)),
    dynamicNeighbors: resolveDynamicNeighbors(speaker),
    ignoredSettings: ignoredSettings(global),
  };
}

function resolveTopologies(document: ConfigDocument): TopologyConfig[] {
  return (document['network-topology:network-topology']?.topology ?? []).flatMap((topology) => {
    const id = topology['topology-id'];
    const speaker = topology['odl-bgp-topology-config:rib-id'];
    const isLinkState = topology['topology-types']?.['odl-bgp-topology-types:bgp-linkstate-topology'];
    return isLinkState && speaker !== undefined ? [{ id, speaker }] : [];
  });
}

/** Applies peer groups and defaults. It does not throw on a document that was accepted for storing. */
export function resolveConfig(stored: unknown): CollectorConfig {
  const document = asDocument(stored);
  const [acceptor] = document['odl-bgp-peer-acceptor-config:bgp-peer-acceptor-config'] ?? [];
  const application = document['bgp-linkstate-app-config:bgp-linkstate-app-config'];
  return {
    attribute99: application?.['iana-linkstate-attribute-type'] === false,
    acceptor: acceptor && {
      address: acceptor['binding-address'] ?? '0.0.0.0',
      port: acceptor['binding-port'] ?? BGP_PORT,
    },
    speakers: protocolsOf(document).map(resolveSpeaker),
    topologies: resolveTopologies(document),
    policies: resolvePolicies(document),
  };
}
