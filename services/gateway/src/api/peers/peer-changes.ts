import { isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { AddedPeer, ChangedPeer, CheckedInput, PeerRef } from '@bgpls/api';
import { canonicalAddress } from '@bgpls/bgp';
import {
  addPeerEdit,
  changePeerEdit,
  type PeerChange,
  type PeerOutcome,
  type ReportingEdit,
  removePeerEdit,
} from '@bgpls/config';
import type { GatewayContext } from '../../context.ts';
import { Refusal } from '../protocol/refusal.ts';
import { listPeers } from './peers.ts';

/** As routers do, takes an address of the machine. A BGP identifier need not be reachable (RFC 6286). */
function defaultRouterId(localAddress: string): string {
  if (isIPv4(localAddress.trim())) return localAddress;
  const own = Object.values(networkInterfaces()).flat();
  return own.find((it) => it?.family === 'IPv4' && !it.internal)?.address ?? '127.0.0.1';
}

/** Whether a session has come up with the peer, as far as the running session instances remember. */
export async function hasWorked({ store }: GatewayContext, peer: { address: string }): Promise<boolean> {
  const wanted = canonicalAddress(peer.address.trim());
  const statuses = await store.sessions.statuses();
  return statuses.some(
    ({ address, establishedTransitions }) => address === wanted && establishedTransitions > 0,
  );
}

function asChange({ as, port, maxRoutes, ...rest }: CheckedInput<'PATCH /peers'>): PeerChange {
  return { ...rest, peerAs: as, remotePort: port, maxPrefixes: maxRoutes };
}

async function write(
  { configuration }: GatewayContext,
  edit: ReportingEdit<PeerOutcome>,
): Promise<PeerOutcome> {
  await configuration.write(edit);
  return edit.outcome;
}

async function refuseDynamic(context: GatewayContext, peer: { address: string }): Promise<void> {
  const wanted = canonicalAddress(peer.address.trim());
  const { peers } = await listPeers(context, undefined);
  if (!peers.some(({ address, dynamic }) => address === wanted && dynamic)) return;
  const message = `${wanted} came in through a prefix, and has no settings of its own; add it as a peer first`;
  throw new Refusal(409, 'refused', message);
}

export function addPeer(context: GatewayContext, input: CheckedInput<'POST /peers'>): Promise<AddedPeer> {
  return write(context, addPeerEdit(asChange(input), defaultRouterId(input.localAddress ?? '')));
}

export async function changePeer(
  context: GatewayContext,
  input: CheckedInput<'PATCH /peers'>,
): Promise<ChangedPeer> {
  await refuseDynamic(context, input);
  return write(context, changePeerEdit({ ...asChange(input), hasWorked: await hasWorked(context, input) }));
}

export async function removePeer(
  context: GatewayContext,
  input: CheckedInput<'DELETE /peers'>,
): Promise<PeerRef> {
  return write(context, removePeerEdit({ ...input, hasWorked: await hasWorked(context, input) }));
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
  if (!peer.enabled)
    throw new Refusal(409, 'refused', `${address} is disabled, so it has no session; enable it`);
  if (instance === undefined) throw new Refusal(503, 'unavailable', `no session instance reports ${address}`);
  const refusal = await context.bus.command(instance, { action: 'reset', speaker, address });
  if (refusal) throw new Refusal(409, 'refused', refusal);
  return { speaker, address };
}
