import type { Peer } from '@bgpls/api';
import { formatCount, formatDuration } from '@bgpls/api/format';
import { canonicalAddress } from '@bgpls/bgp';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { printAnswer, tell } from '../terminal/report.ts';
import { type Column, indented, nameValueLines, paragraphs, table } from '../terminal/table.ts';
import type { peerFlags } from './flags.ts';

function since(time: string): string {
  return formatDuration(Date.now() - Date.parse(time));
}

function lastErrorOf({ lastError }: Peer): string | undefined {
  return lastError && `${lastError.message} (${since(lastError.time)} ago)`;
}

export const NO_PEER = 'there is no peer yet; add one with: bgpls peer add ADDRESS --as N';

export function remarksOn(peer: Peer): string[] {
  const isWaiting = peer.passive && peer.state === 'active';
  return [
    peer.note ?? (isWaiting && 'waiting for it to connect'),
    peer.lastError && `last error: ${lastErrorOf(peer)}`,
    peer.faultyUpdates > 0 &&
      `${formatCount(peer.faultyUpdates, 'faulty UPDATE')}; see bgpls peers ${peer.address}`,
  ].flatMap((remark) => remark || []);
}

function listLines(peers: Peer[]): string[] {
  const hasSeveralSpeakers = new Set(peers.map(({ speaker }) => speaker)).size > 1;
  const columns: Column<Peer>[] = [
    { title: 'PEER', cell: (peer) => peer.address },
    { title: 'SPEAKER', cell: (peer) => (hasSeveralSpeakers ? peer.speaker : undefined) },
    { title: 'AS', align: 'right', cell: (peer) => peer.as },
    { title: 'STATE', cell: (peer) => peer.state },
    { title: 'UP FOR', align: 'right', cell: (peer) => peer.establishedAt && since(peer.establishedAt) },
    { title: 'ROUTES', align: 'right', cell: (peer) => peer.routes },
    { title: 'UPDATES', align: 'right', cell: (peer) => peer.updates },
    { title: 'DESCRIPTION', cell: (peer) => peer.description ?? (peer.dynamic ? '(dynamic)' : undefined) },
  ];
  // Remarks are too long for a column, and below the table they leave it one line a peer.
  const remarks = peers.flatMap((peer) =>
    remarksOn(peer).map((remark): [string, string] => [peer.address, remark]),
  );
  return paragraphs([table(columns, peers), nameValueLines(remarks)]);
}

function faultLines({ time, reason, action, path, offset, hex }: Peer['faultyMessages'][number]): string[] {
  return [
    `Faulty message, ${since(time)} ago: ${reason}`,
    ...indented(
      nameValueLines([
        ['Action', action],
        ['Where', `octet ${offset}${path && `, in ${path}`}`],
        ['Message', hex],
      ]),
    ),
  ];
}

function detailLines(peer: Peer): string[] {
  const facts = nameValueLines([
    ['Peer', `${peer.address}${peer.dynamic ? ' (dynamic)' : ''}`],
    ['Description', peer.description],
    ['Speaker', peer.speaker],
    ['AS', peer.as],
    ['Router ID', peer.routerId],
    ['Mode', peer.passive ? 'passive: the peer must connect' : 'bgpls dials the peer'],
    ['State', peer.establishedAt ? `${peer.state} for ${since(peer.establishedAt)}` : peer.state],
    ['Note', peer.note],
    ['Hold time', peer.holdTime === undefined ? undefined : `${peer.holdTime} s`],
    ['Routes', peer.routes],
    ['UPDATEs', `${peer.updates}, of which ${peer.faultyUpdates} faulty`],
    ['Last error', lastErrorOf(peer)],
    ['Ignored settings', peer.ignoredSettings.join(', ')],
    ['Session service', peer.instance],
  ]);
  return paragraphs([facts, ...peer.faultyMessages.map(faultLines)]);
}

export async function readPeer(api: Api, address: string, speaker: string | undefined): Promise<Peer> {
  const wanted = canonicalAddress(address.trim());
  if (!wanted) throw new UserError(`"${address}" is not an IP address`);
  const peer = (await api.request('GET /peers', { speaker })).peers.find((it) => it.address === wanted);
  if (!peer) throw new UserError(`there is no peer ${wanted}`);
  return peer;
}

export async function showPeers(
  api: Api,
  { speaker, json }: SettingsOf<typeof peerFlags>,
  [address]: string[],
): Promise<void> {
  if (address !== undefined) return printAnswer(await readPeer(api, address, speaker), json, detailLines);
  const { peers } = await api.request('GET /peers', { speaker });
  await printAnswer(peers, json, listLines);
  if (peers.length === 0 && !json) tell(NO_PEER);
}
