import type { DataObject } from '@bgpls/restconf';
import type { GatewayContext } from '../context.ts';
import { pcepTopology } from '../pce/odl-topology.ts';
import { bgpRib } from './bgp-rib.ts';
import { networkTopology } from './network-topology.ts';
import { networkInstances } from './openconfig-state.ts';
import { type Read, speakerFacts } from './speaker-facts.ts';

export { peerOperations } from './peer-operations.ts';

/** The root of the operational data, for one request. Nothing is fetched until the request reaches it. */
export function operationalTree(context: GatewayContext, read: Read): DataObject {
  const speakers = read.config.speakers.map((config) => speakerFacts(context.store, config));
  return {
    'bgp-rib:bgp-rib': bgpRib(context.store, speakers, read),
    'openconfig-network-instance:network-instances': networkInstances(speakers),
    'network-topology:network-topology': async () =>
      networkTopology(context.topologies, read.config, await pcepTopology(context, read.flavour)),
  };
}
