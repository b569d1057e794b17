import type { Peer, PeerRef, Peers } from '@bgpls/api';
import type { CollectorConfig, NeighborConfig, SpeakerConfig } from '@bgpls/config';
import { naturalKey } from '@bgpls/graph/internal';
import type { PeerStatus, SessionInstance } from '@bgpls/store';
import type { GatewayContext } from '../../context.ts';
import { peerStatuses } from '../../operational/peer-statuses.ts';
import { chooseSpeaker } from '../speaker.ts';
import { currentError, describeEnd, isoTime } from './peer-errors.ts';

const MAX_REFUSED = 20;

function noteOn(config: NeighborConfig | undefined, status: PeerStatus | undefined): string | undefined {
  if (config?.enabled === false) return 'It is disabled.';
  if (config?.linkState === false) return 'It lacks the family LINKSTATE.';
  if (!status) return 'No session instance has taken it up yet.';
  if (status.session && !status.session.linkStateActive)
    return 'The session is up, but the link-state address family is not active on it.';
  return status.enabled ? status.idleReason : undefined;
}

/** A peer has a configuration, or a status, or both. */
function describePeer(
  peer: PeerRef,
  config: NeighborConfig | undefined,
  status: PeerStatus | undefined,
): Peer {
  const session = status?.session;
  const settings = config ?? status;
  return {
    ...peer,
    description: config?.description,
    as: settings?.peerAs ?? 0,
    localAs: settings?.localAs ?? 0,
    external: settings?.external ?? false,
    enabled: settings?.enabled ?? true,
    passive: config?.passive ?? true,
    port: config?.remotePort,
    localAddress: config?.localAddress,
    configuredHoldTime: config?.holdTime,
    maxRoutes: config?.maxPrefixes,
    hasPassword: config?.password !== undefined,
    peerGroup: config?.peerGroup,
    dynamic: !config,
    state: (status?.state.toLowerCase() ?? 'idle') as Peer['state'],
    note: noteOn(config, status),
    instance: status?.instance,
    establishedAt: session && isoTime(session.establishedAt),
    routerId: session?.bgpId,
    holdTime: session?.holdTime,
    routes: status?.prefixesReceived ?? 0,
    updates: status?.messages.received.update ?? 0,
    faultyUpdates: status?.erroneousUpdates ?? 0,
    lastError: status && currentError(config, status),
    lastDown: status?.lastDown && describeEnd(status.lastDown),
    faultyMessages: (status?.faultyMessages ?? [])
      .map(({ at, ...fault }) => ({ time: isoTime(at), ...fault }))
      .reverse(),
    ignoredSettings: config?.ignoredSettings ?? status?.ignoredSettings ?? [],
  };
}

export async function peersOf({ store }: GatewayContext, speaker: SpeakerConfig): Promise<Peer[]> {
  const statuses = await peerStatuses(store, speaker.name);
  const configs = new Map(speaker.neighbors.map((neighbor) => [neighbor.address, neighbor]));
  const dynamic = [...statuses.values()].flatMap((status) => (status.dynamic ? status.address : []));
  return [...new Set([...configs.keys(), ...dynamic])]
    .sort((a, b) => (naturalKey(a) < naturalKey(b) ? -1 : 1))
    .map((address) =>
      describePeer({ speaker: speaker.name, address }, configs.get(address), statuses.get(address)),
    );
}

/** Another instance, or an earlier moment, may have refused an address that is a peer by now. */
function refusedOf(instances: SessionInstance[], { speakers }: CollectorConfig): Peers['refused'] {
  const known = new Set(speakers.flatMap(({ neighbors }) => neighbors.map(({ address }) => address)));
  const refused = new Map<string, Peers['refused'][number]>();
  const reports = instances.flatMap(({ listener }) => listener?.refused ?? []).sort((a, b) => b.at - a.at);
  for (const { at, ...report } of reports.filter(({ address }) => !known.has(address))) {
    const newer = refused.get(report.address);
    if (newer) newer.attempts += report.attempts;
    else refused.set(report.address, { ...report, time: isoTime(at) });
  }
  return [...refused.values()].slice(0, MAX_REFUSED);
}

export async function listPeers(context: GatewayContext, speaker: string | undefined): Promise<Peers> {
  const [config, { instances }] = await Promise.all([
    context.configuration.resolved(),
    context.store.sessions.view(),
  ]);
  const speakers = speaker ? [chooseSpeaker(config, speaker)] : config.speakers;
  return {
    peers: (await Promise.all(speakers.map((each) => peersOf(context, each)))).flat(),
    listeners: instances.flatMap(({ name, listener }) =>
      listener?.endpoint ? { instance: name, ...listener.endpoint } : [],
    ),
    refused: refusedOf(instances, config),
  };
}
