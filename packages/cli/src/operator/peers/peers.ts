import type { Peer, Peers } from '@bgpls/api';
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

function adviceOn({ address, lastError }: Peer): string | undefined {
  const offeredAs = lastError?.offeredAs;
  return offeredAs === undefined
    ? lastError?.advice
    : `If this is the right router: bgpls peer edit ${address} --as ${offeredAs}`;
}

/** What a router should dial, to follow the word "connect". */
export function dialTargets({ listeners = [] }: Partial<Peers>): string {
  const targets = listeners.map(({ addresses, port }) => `${addresses.join(' or ')}, port ${port}`);
  return targets.length > 0 ? ` to ${[...new Set(targets)].join('; or to ')}` : '';
}

/** A gateway of an earlier release lists none. */
export function refusalsOf({ refused = [] }: Partial<Peers>): [address: string, remark: string][] {
  return refused.map(({ address, attempts, time }) => [
    address,
    `is no peer, and was refused ${attempts === 1 ? 'once,' : `${attempts} times, last`} ${since(time)} ago; ` +
      `to accept it: bgpls peer add ${address} --passive --as N`,
  ]);
}

export const NO_PEER = 'there is no peer yet; add one with: bgpls peer add ADDRESS --as N';

export function remarksOn(peer: Peer): string[] {
  const isWaiting = peer.passive && peer.state === 'active';
  return [
    peer.note ?? (isWaiting && 'waiting for it to connect'),
    peer.lastError && `last error: ${lastErrorOf(peer)}`,
    adviceOn(peer),
    peer.faultyUpdates > 0 &&
      `${formatCount(peer.faultyUpdates, 'faulty UPDATE')}; see bgpls peers ${peer.address}`,
  ].flatMap((remark) => remark || []);
}

function listLines(answer: Peers): string[] {
  const { peers } = answer;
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
  const isWaiting = peers.some(({ passive, state }) => passive && state === 'active');
  const targets = isWaiting && dialTargets(answer);
  return paragraphs([
    table(columns, peers),
    nameValueLines([...remarks, ...refusalsOf(answer)]),
    targets ? [`Routers connect${targets}.`] : [],
  ]);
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
  const holdTime = peer.holdTime ?? peer.configuredHoldTime;
  const facts = nameValueLines([
    ['Peer', `${peer.address}${peer.dynamic ? ' (dynamic)' : ''}`],
    ['Description', peer.description],
    ['Speaker', peer.speaker],
    ['AS', peer.external ? `${peer.as} (eBGP; the collector is AS ${peer.localAs})` : peer.as],
    ['Router ID', peer.routerId],
    ['Mode', peer.passive ? 'passive: the peer must connect' : `bgpls dials port ${peer.port}`],
    ['Local address', peer.localAddress],
    ['TCP MD5 key', peer.hasPassword ? 'set' : undefined],
    ['Peer group', peer.peerGroup],
    ['State', peer.establishedAt ? `${peer.state} for ${since(peer.establishedAt)}` : peer.state],
    ['Note', peer.note],
    ['Hold time', holdTime === undefined ? undefined : `${holdTime} s`],
    ['Routes', peer.routes],
    ['Route limit', peer.maxRoutes],
    ['UPDATEs', `${peer.updates}, of which ${peer.faultyUpdates} faulty`],
    ['Last error', lastErrorOf(peer)],
    ['Advice', adviceOn(peer)],
    ['Last session ended', peer.lastDown && `${peer.lastDown.message} (${since(peer.lastDown.time)} ago)`],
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
  const answer = await api.request('GET /peers', { speaker });
  await printAnswer(answer.peers, json, () => listLines(answer));
  if (answer.peers.length === 0 && !json) tell(NO_PEER);
}
