import type { PolicyConstraints } from '@bgpls/graph/policy-parameters';

/** What the services act on: the stored document with peer groups and defaults applied. */
export interface CollectorConfig {
  /** Attribute type 99 is read as the link-state attribute too. */
  attribute99: boolean;
  /** Replaces the listening address and port that the session service was started with. */
  acceptor?: { address: string; port: number };
  speakers: SpeakerConfig[];
  topologies: TopologyConfig[];
  policies: PolicyConfig[];
}

export interface SpeakerConfig {
  name: string;
  routerId: string;
  as: number;
  /** It was taken from the first peer, and may be a typing error. */
  asIsProvisional: boolean;
  clusterId: string;
  /** Identities such as `bgp-openconfig-extensions:LINKSTATE`. */
  families: string[];
  peerGroups: string[];
  neighbors: NeighborConfig[];
  dynamicNeighbors: DynamicNeighbors[];
  /** Paths below `global` that are stored but not acted on. */
  ignoredSettings: string[];
}

/** Any address in `prefix` may connect, and is then a neighbour with the settings of `template`. */
export interface DynamicNeighbors {
  prefix: string;
  template: PeerSettings;
}

export interface NeighborConfig extends PeerSettings {
  /** Canonical text. */
  address: string;
}

/** Times are whole seconds. */
export interface PeerSettings {
  /** False for a disabled neighbour and for an application peer. */
  enabled: boolean;
  description?: string;
  peerGroup?: string;
  peerAs: number;
  localAs: number;
  external: boolean;
  routeReflectorClient: boolean;
  passive: boolean;
  remotePort: number;
  localAddress?: string;
  holdTime: number;
  connectRetry: number;
  /** The TCP MD5 key: 1 to 80 octets of UTF-8. */
  password?: string;
  /** RFC 5082: the peer is at most this many hops away, so 1 demands a TTL of 255. */
  ttlSecurity?: number;
  gracefulRestart: boolean;
  restartTime: number;
  /** The longest that routes stay stale after a restarted peer is back, waiting for End-of-RIB. */
  staleTime: number;
  addPathReceive: boolean;
  maxPrefixes: number;
  /** How long a peer that passed `maxPrefixes` is kept down. */
  prefixLimitRestartTime?: number;
  /** RFC 9003: sent when the neighbour is disabled. At most 255 octets of UTF-8. */
  shutdownMessage?: string;
  /** The session instance, or group of instances, that alone may dial this neighbour. */
  pin?: string;
  /** LINKSTATE is among the families. Without it no session is opened. */
  linkState: boolean;
  families: string[];
  /** Paths below the neighbour or its group that are stored but not acted on. */
  ignoredSettings: string[];
}

export interface TopologyConfig {
  id: string;
  speaker: string;
}

export interface PolicyKey {
  /** Any name of the router. */
  headEnd: string;
  /** The path's symbolic name on the router. */
  name: string;
}

/** An SR Policy's candidate path, which the PCE keeps on its head end. */
export interface PolicyConfig extends PolicyKey {
  endpoint: string;
  color?: number;
  preference?: number;
  bindingSid?: number;
  /** The address of the head end's PCEP session, in place of what the topology says. */
  pccAddress?: string;
  /** In place of the head end's router ID. */
  sourceAddress?: string;
  /** The path is the router's own. It only gets these segments, and is never created or removed. */
  configuredOnRouter?: boolean;
  constraints: PolicyConstraints;
  /** In place of a computed path. */
  segments?: { label: number; address?: string; remoteAddress?: string }[];
}
