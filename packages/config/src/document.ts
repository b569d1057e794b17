import { container, type DataOf, leaves, list, mandatory } from '@bgpls/restconf';
import { type NeighborData, type PeerGroupData, type ProtocolData, protocol } from './openconfig.ts';
import { policies } from './policy-schema.ts';

const instanceName = leaves.enumeration('global-bgp');

const topology = list(['topology-id'], {
  'topology-id': mandatory(leaves.name),
  'topology-types': container({
    'odl-bgp-topology-types:bgp-linkstate-topology': container({}),
    'odl-bgp-topology-types:bgp-ipv4-reachability-topology': container({}),
    'odl-bgp-topology-types:bgp-ipv6-reachability-topology': container({}),
  }),
  'odl-bgp-topology-config:rib-id': leaves.name,
});

/** Everything that can be configured. */
export const CONFIG_SCHEMA = {
  'openconfig-network-instance:network-instances': container({
    'network-instance': {
      ...list(['name'], {
        name: mandatory(instanceName),
        config: container({ name: instanceName }),
        protocols: { ...container({ protocol }), shipped: true },
      }),
      implicit: true,
    },
  }),
  'bgp-linkstate-app-config:bgp-linkstate-app-config': container({
    'iana-linkstate-attribute-type': leaves.boolean,
  }),
  'odl-bgp-peer-acceptor-config:bgp-peer-acceptor-config': list(['config-name'], {
    'config-name': mandatory(leaves.enumeration('default')),
    'binding-address': leaves.address,
    'binding-port': leaves.port,
  }),
  'network-topology:network-topology': { ...container({ topology }), shipped: true },
  'bgpls:policies': policies,
};

/** The stored configuration: what was written, validated and in canonical form, without defaults. */
export type ConfigDocument = DataOf<typeof CONFIG_SCHEMA>;

/** Only validated documents are ever stored, and a store that has none counts as empty. */
export function asDocument(stored: unknown): ConfigDocument {
  return (stored ?? {}) as ConfigDocument;
}

export function protocolsOf(document: ConfigDocument): ProtocolData[] {
  const instances = document['openconfig-network-instance:network-instances']?.['network-instance'] ?? [];
  return instances.flatMap((instance) => instance.protocols?.protocol ?? []);
}

export function neighborsOf(speaker: ProtocolData): NeighborData[] {
  return speaker['bgp-openconfig-extensions:bgp']?.neighbors?.neighbor ?? [];
}

export function peerGroupsOf(speaker: ProtocolData): PeerGroupData[] {
  return speaker['bgp-openconfig-extensions:bgp']?.['peer-groups']?.['peer-group'] ?? [];
}

/** A script may create the topology that came with its speaker, not knowing that it is there. That is no conflict, once. */
export function releaseAutomaticTopology(document: ConfigDocument, id: unknown): boolean {
  const owner = protocolsOf(document)
    .map((speaker) => speaker['bgp-openconfig-extensions:bgp']?.global)
    .find((global) => id !== undefined && global?.['bgpls:automatic-topology'] === id);
  return owner !== undefined && delete owner['bgpls:automatic-topology'];
}
