import { isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { AddedPeer, CheckedInput, Peer, PeerRef, Peers } from '@bgpls/api';
import { canonicalAddress } from '@bgpls/bgp';
import type { NeighborConfig, NewPeer, SpeakerConfig } from '@bgpls/config';
import type { PeerStatus } from '@bgpls/store';
import type { GatewayContext } from '../../context.ts';
import { peerStatuses } from '../../operational/peer-statuses.ts';
import { Refusal } from '../protocol/errors.ts';
import { chooseSpeaker } from '../scope.ts';
import { naturalKey } from '../turns.ts';

function isoTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
}

function noteOn(config: NeighborConfig | undefined, status: PeerStatus | undefined): string | undefined {
  if (status?.session && !status.session.linkStateActive)
    return 'The session is up, but the link-state address family is not active on it.';
  if (status) return status.idleReason;
  if (config?.enabled === false) return 'It is disabled.';
  return config?.linkState === false
    ? 'It lacks the family LINKSTATE.'
    : 'No session instance has taken it up yet.';
}

function lastErrorOf(status: PeerStatus | undefined): Peer['lastError'] {
  const [latest] = [status?.lastDown ?? [], status?.lastError ?? []].flat().sort((a, b) => b.at - a.at);
  if (!latest) return undefined;
  const farewell = latest.shutdownMessage ? ` (“${latest.shutdownMessage}”)` : '';
  return { time: isoTime(latest.at), message: latest.text + farewell };
}

/** A peer has a configuration, or a status, or both. */
function describePeer(
  peer: PeerRef,
  config: NeighborConfig | undefined,
  status: PeerStatus | undefined,
): Peer {
  const session = status?.session;
  return {
    ...peer,
    description: config?.description,
    as: status?.peerAs ?? config?.peerAs ?? 0,
    passive: config?.passive ?? true,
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
    lastError: lastErrorOf(status),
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

export async function listPeers(context: GatewayContext, speaker: string | undefined): Promise<Peers> {
  const config = await context.configuration.resolved();
  const speakers = speaker ? [chooseSpeaker(config, speaker)] : config.speakers;
  return { peers: (await Promise.all(speakers.map((each) => peersOf(context, each)))).flat() };
}

/** As routers do, takes an address of the machine. A BGP identifier need not be reachable (RFC 6286). */
function defaultRouterId(localAddress = ''): string {
  if (isIPv4(localAddress.trim())) return localAddress;
  const own = Object.values(networkInterfaces()).flat();
  return own.find((it) => it?.family === 'IPv4' && !it.internal)?.address ?? '127.0.0.1';
}

function newSpeaker({
  as,
  localAs = as,
  routerId,
  localAddress,
}: CheckedInput<'POST /peers'>): NewPeer['createSpeaker'] {
  if (localAs === undefined)
    throw new Refusal(
      400,
      'invalid-value',
      "the first peer creates its speaker, so the peer's AS number is required",
    );
  return { as: localAs, routerId: routerId ?? defaultRouterId(localAddress) };
}

export async function addPeer(
  { configuration }: GatewayContext,
  input: CheckedInput<'POST /peers'>,
): Promise<AddedPeer> {
  const { as: peerAs, port: remotePort, localAs, routerId, ...settings } = input;
  const existing = (await configuration.resolved()).speakers.find(
    ({ name }) => name === (input.speaker?.trim() ?? name),
  );
  const contradicts = (given: number | string | undefined, held: number | string): boolean =>
    given !== undefined && `${given}`.trim() !== `${held}`;
  if (existing && (contradicts(localAs, existing.as) || contradicts(routerId, existing.routerId))) {
    const held = `AS ${existing.as} and router ID ${existing.routerId}`;
    throw new Refusal(
      409,
      'data-exists',
      `the speaker ${JSON.stringify(existing.name)} exists already, with ${held}`,
    );
  }
  const added = await configuration.addPeer({
    ...settings,
    peerAs,
    remotePort,
    createSpeaker: existing ? undefined : newSpeaker(input),
  });
  if (existing) return added;
  const created = chooseSpeaker(await configuration.resolved(), added.speaker);
  return { ...added, createdSpeaker: { as: created.as, routerId: created.routerId } };
}

export function removePeer(
  { configuration }: GatewayContext,
  { address, speaker }: CheckedInput<'DELETE /peers'>,
): Promise<PeerRef> {
  return configuration.removePeer(address, speaker);
}

export async function resetPeer(
  context: GatewayContext,
  input: CheckedInput<'POST /peers/reset'>,
): Promise<PeerRef> {
  const wanted = canonicalAddress(input.address);
  if (!wanted)
    throw new Refusal(400, 'invalid-value', `${JSON.stringify(input.address)} is not an IP address`);
  const peer = (await listPeers(context, input.speaker)).peers.find(({ address }) => address === wanted);
  if (!peer) throw new Refusal(404, 'not-found', `there is no peer ${wanted}`);
  const { speaker, address, instance } = peer;
  if (instance === undefined) throw new Refusal(503, 'unavailable', `no session instance reports ${address}`);
  const refusal = await context.bus.command(instance, { action: 'reset', speaker, address });
  if (refusal) throw new Refusal(409, 'refused', refusal);
  return { speaker, address };
}
