import { quote, RestconfError } from '@bgpls/restconf';
import { type ConfigDocument, neighborsOf, protocolsOf } from './document.ts';
import type { Edit } from './edit.ts';
import { type Given, read } from './given-values.ts';
import { type GlobalData, LINKSTATE, type ProtocolData } from './openconfig.ts';

/** The names in OpenDaylight's own example configuration, which its clients assume. */
export const DEFAULT_SPEAKER = 'example-bgp-rib';
const DEFAULT_TOPOLOGY = 'example-linkstate-topology';

const INSTANCES = 'openconfig-network-instance:network-instances';
const TOPOLOGIES = 'network-topology:network-topology';
const LINK_STATE_TYPE = 'odl-bgp-topology-types:bgp-linkstate-topology';
const RIB_ID = 'odl-bgp-topology-config:rib-id';

export interface Identity {
  as: number;
  routerId: string;
}

/** An edit that says what it did, once it has been applied. */
export interface ReportingEdit<Outcome> extends Edit {
  readonly outcome: Outcome;
}

export function reportingEdit<Outcome>(
  change: (document: ConfigDocument) => Outcome,
): ReportingEdit<Outcome> {
  let outcome: Outcome;
  return {
    target: [],
    apply(document) {
      outcome = change(document);
      return { created: false };
    },
    get outcome(): Outcome {
      return outcome;
    },
  };
}

/** A stored speaker always has this. */
function globalOf(speaker: ProtocolData): GlobalData & { config: { as: number; 'router-id': string } } {
  return speaker['bgp-openconfig-extensions:bgp']?.global as ReturnType<typeof globalOf>;
}

export function identityOf(speaker: ProtocolData): Identity {
  const { config } = globalOf(speaker);
  return { as: config.as, routerId: config['router-id'] };
}

/** Its neighbours, and the prefixes of its dynamic ones. */
export function peerNamesOf(speaker: ProtocolData): string[] {
  const ranges = globalOf(speaker)['bgpls:dynamic-neighbors']?.['dynamic-neighbor'] ?? [];
  return [
    ...neighborsOf(speaker).map((each) => each['neighbor-address']),
    ...ranges.map(({ prefix }) => prefix),
  ];
}

/** The mark holds the AS, so that an AS written over RESTCONF voids it. */
export function hasProvisionalAs(global: GlobalData): boolean {
  return global['bgpls:provisional-as'] === global.config?.as;
}

export function asIsProvisional(speaker: ProtocolData): boolean {
  return hasProvisionalAs(globalOf(speaker));
}

export function settleAs(speaker: ProtocolData): void {
  delete globalOf(speaker)['bgpls:provisional-as'];
}

export function setProvisionalAs(speaker: ProtocolData, as: number): void {
  const global = globalOf(speaker);
  global.config.as = as;
  global['bgpls:provisional-as'] = as;
}

export function setIdentity(speaker: ProtocolData, { as, routerId }: { as?: Given; routerId?: Given }): void {
  const { config } = globalOf(speaker);
  if (routerId !== undefined) config['router-id'] = read.routerId(routerId);
  if (as === undefined) return;
  config.as = read.speakerAs(as);
  settleAs(speaker);
}

/** OpenDaylight's clients read a speaker's network from a topology, and expect the example's to be there. */
function addTopology(document: ConfigDocument, speaker: string): string | undefined {
  const topologies = document[TOPOLOGIES]?.topology ?? [];
  if (topologies.some((each) => each[RIB_ID] === speaker && each['topology-types']?.[LINK_STATE_TYPE]))
    return undefined;
  const id = [DEFAULT_TOPOLOGY, `${speaker}-linkstate-topology`].find(
    (name) => Buffer.byteLength(name) <= 255 && !topologies.some((each) => each['topology-id'] === name),
  );
  if (id === undefined) return undefined;
  const added = { 'topology-id': id, 'topology-types': { [LINK_STATE_TYPE]: {} }, [RIB_ID]: speaker };
  document[TOPOLOGIES] = { topology: [...topologies, added] };
  return id;
}

function setSpeakers(document: ConfigDocument, protocol: ProtocolData[]): void {
  const [instance] = document[INSTANCES]?.['network-instance'] ?? [];
  const protocols = protocol.length > 0 ? { protocol } : {};
  document[INSTANCES] = { 'network-instance': [{ ...instance, name: 'global-bgp', protocols }] };
}

export function createSpeaker(
  document: ConfigDocument,
  name: string,
  { as, routerId }: Identity,
): ProtocolData {
  const global = { config: { as, 'router-id': routerId }, 'afi-safis': linkStateOnly() };
  const speaker = {
    identifier: 'openconfig-policy-types:BGP',
    name,
    'bgp-openconfig-extensions:bgp': { global },
  };
  setSpeakers(document, [...protocolsOf(document), speaker]);
  const topology = addTopology(document, name);
  if (topology !== undefined) globalOf(speaker)['bgpls:automatic-topology'] = topology;
  return speaker;
}

export function linkStateOnly(): GlobalData['afi-safis'] {
  return { 'afi-safi': [{ 'afi-safi-name': LINKSTATE }] };
}

function speakerNamed(document: ConfigDocument, name: string): ProtocolData {
  const speaker = protocolsOf(document).find((each) => each.name === name);
  if (!speaker) throw new RestconfError('data-missing', `there is no speaker ${quote(name)}`);
  return speaker;
}

export function changeSpeakerEdit(name: string, change: { as?: Given; routerId?: Given }): Edit {
  return reportingEdit((document) => setIdentity(speakerNamed(document, name), change));
}

/** Its topologies go with it. The outcome is the peers that it had. */
export function removeSpeakerEdit(name: string, withPeers: boolean): ReportingEdit<string[]> {
  return reportingEdit((document) => {
    const speaker = speakerNamed(document, name);
    const peers = peerNamesOf(speaker);
    if (peers.length > 0 && !withPeers) {
      const some = `${peers.slice(0, 3).join(', ')}${peers.length > 3 ? ` and ${peers.length - 3} more` : ''}`;
      throw new RestconfError('in-use', `the speaker ${quote(name)} still has peers: ${some}`);
    }
    setSpeakers(
      document,
      protocolsOf(document).filter((each) => each !== speaker),
    );
    const topology = (document[TOPOLOGIES]?.topology ?? []).filter((each) => each[RIB_ID] !== name);
    if (topology.length > 0) document[TOPOLOGIES] = { topology };
    else delete document[TOPOLOGIES];
    return peers;
  });
}
