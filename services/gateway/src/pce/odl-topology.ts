/** OpenDaylight's `pcep-topology`. The legacy URLs have Magnesium's names, which Pathman SR reads, and the others Titanium's. */
import type { PcepSession, Policy, ReportedHop } from '@bgpls/api';
import { SetupType } from '@bgpls/pcep';
import { type DataObject, type Flavour, KeyedList } from '@bgpls/restconf';
import type { GatewayContext } from '../context.ts';
import { type Instances, pathsOf, pceInstances, sessionAddresses } from './state.ts';

export const PCEP_TOPOLOGY = 'pcep-topology';

const MODULES = {
  legacy: {
    stateful: 'odl-pcep-ietf-stateful07',
    initiated: 'odl-pcep-ietf-initiated00',
    naiType: 'sid-type',
  },
  rfc8040: { stateful: 'odl-pcep-ietf-stateful', initiated: 'odl-pcep-ietf-initiated', naiType: 'nai-type' },
};
const OBJECT_HEADER = { ignore: false, 'processing-rule': false };
const SETUP_TYPES: Partial<Record<Policy['setupType'], number>> = {
  'sr-mpls': SetupType.srMpls,
  srv6: SetupType.srv6,
};

function familyOf(address: string): string {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}

function subobject(
  { label, index, prefix, address, remoteAddress, loose = false }: ReportedHop,
  flavour: Flavour,
): DataObject {
  if (prefix) return { loose, 'ip-prefix': { 'ip-prefix': prefix } };
  const sid = label ?? index;
  const members = {
    [MODULES[flavour].naiType]: address && `${familyOf(address)}-${remoteAddress ? 'adjacency' : 'node-id'}`,
    ...(sid !== undefined && { sid, 'm-flag': label !== undefined, 'c-flag': false }),
    [remoteAddress ? 'local-ip-address' : 'ip-address']: address,
    'remote-ip-address': remoteAddress,
  };
  const prefixed = Object.entries(members).map(([name, value]) => [
    `odl-pcep-segment-routing:${name}`,
    value,
  ]);
  return { loose, ...Object.fromEntries(prefixed) };
}

function identifiersOf({
  sender,
  endpoint,
  extendedTunnelId,
  lspId,
  tunnelId,
}: NonNullable<Report['identifiers']>): DataObject {
  const family = familyOf(sender);
  return {
    'lsp-id': lspId,
    'tunnel-id': tunnelId,
    [family]: {
      [`${family}-tunnel-sender-address`]: sender,
      [`${family}-tunnel-endpoint-address`]: endpoint,
      [`${family}-extended-tunnel-id`]: extendedTunnelId,
    },
  };
}

type Report = NonNullable<Policy['report']>;

function reportedLsp({ name, state, setupType }: Policy, report: Report, flavour: Flavour): DataObject {
  const { stateful, initiated } = MODULES[flavour];
  const pst = SETUP_TYPES[setupType];
  const path = {
    'lsp-id': report.identifiers?.lspId ?? 0,
    [`${stateful}:lsp`]: {
      ...OBJECT_HEADER,
      'plsp-id': report.plspId,
      delegate: report.delegated,
      administrative: report.administrative,
      operational: state,
      sync: report.sync,
      remove: false,
      'pce-allocation': flavour === 'legacy' ? undefined : false,
      [`${initiated}:create`]: report.created,
      tlvs: {
        'lsp-identifiers': report.identifiers && identifiersOf(report.identifiers),
        'symbolic-path-name': { 'path-name': Buffer.from(name).toString('base64') },
      },
    },
    [`${stateful}:path-setup-type`]: pst === undefined ? undefined : { pst },
    ero: { ...OBJECT_HEADER, subobject: report.route.map((hop) => subobject(hop, flavour)) },
  };
  return { name, path: new KeyedList(['lsp-id'], [path]) };
}

function node(
  context: GatewayContext,
  instances: Instances,
  session: PcepSession,
  flavour: Flavour,
): DataObject {
  const { address, state, update, instantiation, keepalive, deadTimer, delegated } = session;
  const { stateful, initiated } = MODULES[flavour];
  const isStateful = state !== 'stateless';
  const capability = { 'lsp-update-capability': update, [`${initiated}:initiation`]: instantiation };
  return {
    'node-id': `pcc://${address}`,
    'network-topology-pcep:path-computation-client': {
      'ip-address': address,
      'state-sync': isStateful ? (state === 'synchronized' ? state : 'initial-resync') : undefined,
      'stateful-tlv': isStateful ? { [`${stateful}:stateful`]: capability } : undefined,
      async 'reported-lsp'(): Promise<KeyedList> {
        const paths = await pathsOf(context, instances, address);
        return new KeyedList(
          ['name'],
          paths.flatMap((path) => (path.report ? [reportedLsp(path, path.report, flavour)] : [])),
        );
      },
    },
    'network-pcep-topology-stats:pcep-session-state': {
      synchronized: state === 'synchronized',
      'delegated-lsps-count': delegated,
      'peer-pref': { 'ip-address': address, keepalive, deadtimer: deadTimer },
      'peer-capabilities': {
        'odl-pcep-stateful-stats:stateful': isStateful,
        'odl-pcep-stateful-stats:active': update,
        'odl-pcep-stateful-stats:instantiation': instantiation,
      },
    },
  };
}

/** It is there while a PCE runs. */
export async function pcepTopology(context: GatewayContext, flavour: Flavour): Promise<DataObject[]> {
  const instances = await pceInstances(context);
  if (instances.size === 0) return [];
  const sessions = [...instances.values()]
    .flatMap((it) => it.sessions)
    .sort((a, b) => Number(a.acts) - Number(b.acts));
  const byAddress = new Map(sessions.map((session) => [session.address, session]));
  const nodes = sessionAddresses(instances).map((it) =>
    node(context, instances, byAddress.get(it) as PcepSession, flavour),
  );
  const types = { 'network-topology-pcep:topology-pcep': {} };
  return [{ 'topology-id': PCEP_TOPOLOGY, 'topology-types': types, node: new KeyedList(['node-id'], nodes) }];
}
