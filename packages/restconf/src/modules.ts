const ODL = 'urn:opendaylight:params:xml:ns:yang';
const IETF = 'urn:ietf:params:xml:ns:yang';
const TBD = 'urn:TBD:params:xml:ns:yang';
const OPENCONFIG = 'http://openconfig.net/yang';

export interface YangModule {
  name: string;
  revision: string;
  namespace: string;
}

const ROWS: readonly (readonly [name: string, revision: string, namespace: string])[] = [
  ['bgp-linkstate', '2018-03-29', `${ODL}:bgp-linkstate`],
  ['bgp-linkstate-app-config', '2016-06-14', `${ODL}:controller:bgp:linkstate-app-config`],
  ['bgp-ll-graceful-restart', '2018-11-12', `${ODL}:bgp:ll-graceful-restart`],
  ['bgp-openconfig-extensions', '2018-03-29', `${ODL}:bgp:openconfig-extensions`],
  ['bgp-peer-rpc', '2018-03-29', `${ODL}:bgp-peer-rpc`],
  ['bgp-rib', '2018-03-29', `${ODL}:bgp-rib`],
  ['bgp-types', '2018-03-29', `${ODL}:bgp-types`],
  ['bgpls', '2026-12-21', 'urn:bgpls:yang:bgpls'],
  ['ietf-inet-types', '2013-07-15', `${IETF}:ietf-inet-types`],
  ['ietf-restconf', '2017-01-26', `${IETF}:ietf-restconf`],
  ['ietf-restconf-monitoring', '2017-01-26', `${IETF}:ietf-restconf-monitoring`],
  ['ietf-yang-library', '2016-06-21', `${IETF}:ietf-yang-library`],
  ['ietf-yang-types', '2013-07-15', `${IETF}:ietf-yang-types`],
  ['isis-topology', '2013-10-21', `${TBD}:network:isis-topology`],
  ['l3-unicast-igp-topology', '2013-10-21', `${TBD}:nt:l3-unicast-igp-topology`],
  ['network-pcep-topology-stats', '2018-11-09', `${ODL}:topology:pcep:stats`],
  ['network-topology', '2013-10-21', `${TBD}:network-topology`],
  ['network-topology-pcep', '2020-01-20', `${ODL}:topology:pcep`],
  ['network-topology-sr', '2013-08-19', `${ODL}:topology:sr`],
  ['odl-bgp-peer-acceptor-config', '2016-10-03', `${ODL}:odl-bgp-peer-acceptor-config`],
  ['odl-bgp-topology-config', '2018-03-29', `${ODL}:odl-bgp-topology-config`],
  ['odl-bgp-topology-types', '2016-05-24', `${ODL}:odl-bgp-topology-types`],
  ['odl-pcep-ietf-initiated', '2020-07-20', `${ODL}:pcep:ietf:initiated`],
  ['odl-pcep-ietf-initiated00', '2018-11-09', `${ODL}:pcep:crabbe:initiated`],
  ['odl-pcep-ietf-stateful', '2020-07-20', `${ODL}:pcep:ietf:stateful`],
  ['odl-pcep-ietf-stateful07', '2018-11-09', `${ODL}:pcep:ietf:stateful`],
  ['odl-pcep-segment-routing', '2018-11-09', `${ODL}:pcep:segment:routing`],
  ['odl-pcep-stateful-stats', '2018-11-09', `${ODL}:pcep:stateful:stats`],
  ['openconfig-bgp', '2015-10-09', `${OPENCONFIG}/bgp`],
  ['openconfig-bgp-types', '2015-10-09', `${OPENCONFIG}/bgp-types`],
  ['openconfig-network-instance', '2015-10-18', `${OPENCONFIG}/network-instance`],
  ['openconfig-policy-types', '2015-10-09', `${OPENCONFIG}/policy-types`],
  ['ospf-topology', '2013-10-21', `${TBD}:ospf-topology`],
];

/** The modules whose nodes or identities we serve, and those that the IETF's ones import. */
export const MODULES: readonly YangModule[] = ROWS.map(([name, revision, namespace]) => ({
  name,
  revision,
  namespace,
}));

const namespaces = new Map(MODULES.map(({ name, namespace }) => [name, namespace]));
const modules = new Map(MODULES.map(({ name, namespace }) => [namespace, name]));

/** A module that is not listed is taken to follow OpenDaylight's naming. */
export function namespaceOf(module: string): string {
  return namespaces.get(module) ?? `${ODL}:${module}`;
}

/** An unknown namespace stands for itself, so that an error can name it. */
export function moduleOf(namespace: string): string {
  return modules.get(namespace) ?? namespace;
}

export function isKnownModule(module: string): boolean {
  return namespaces.has(module);
}

export interface QualifiedName {
  module: string | undefined;
  name: string;
}

export function splitName(text: string): QualifiedName {
  const colon = text.lastIndexOf(':');
  return { module: colon < 0 ? undefined : text.slice(0, colon), name: text.slice(colon + 1) };
}
