import { setTimeout as sleep } from 'node:timers/promises';
import type { AddedPeer, Peer, PeerRef } from '@bgpls/api';
import type { SettingsOf } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, printLines, tell, withProgress } from '../terminal/report.ts';
import type { newPeerFlags, peerFlags } from './flags.ts';
import { readPeer, remarksOn } from './peers.ts';

type NewPeerSettings = SettingsOf<typeof newPeerFlags>;
type Settings = SettingsOf<typeof peerFlags>;

const POLL_MS = 250;

function addedLines(
  { speaker, address, createdSpeaker: created }: AddedPeer,
  { passive, md5Key, wait }: NewPeerSettings,
): string[] {
  const next = passive ? 'Waiting for it to connect' : 'Connecting to it';
  return [
    ...(created
      ? [`Created speaker ${speaker}, with AS ${created.as} and router ID ${created.routerId}.`]
      : []),
    `Added peer ${address} to ${speaker}${md5Key ? ', with a TCP MD5 key' : ''}.`,
    wait ? `${next}.` : `${next}; "bgpls peers" shows its state.`,
  ];
}

async function waitForSession(api: Api, { address, speaker }: PeerRef, seconds: number): Promise<Peer> {
  for (const deadline = performance.now() + seconds * 1000; ; await sleep(POLL_MS)) {
    const peer = await readPeer(api, address, speaker);
    if (peer.state === 'established' || performance.now() >= deadline) return peer;
  }
}

export async function addPeer(api: Api, settings: NewPeerSettings, [address = '']: string[]): Promise<void> {
  const { json, wait, md5Key: password, remotePort: port, ...rest } = settings;
  const added = await api.request('POST /peers', { ...rest, address, password, port });
  await printAnswer(added, json, () => addedLines(added, settings));
  if (!wait) return;
  const peer = await withProgress(`Up to ${wait} s…`, waitForSession(api, added, wait));
  if (peer.state !== 'established') {
    answerIsNo();
    tell([`no session after ${wait} s, but the peer stays configured`, ...remarksOn(peer)].join('; '));
  } else if (!json) await printLines(['The session is established.', ...remarksOn(peer)]);
}

export async function removePeer(
  api: Api,
  { speaker, json }: Settings,
  [address = '']: string[],
): Promise<void> {
  const removed = await api.request('DELETE /peers', { address, speaker });
  await printAnswer(removed, json, (peer) => [`Removed peer ${peer.address} from ${peer.speaker}.`]);
}

export async function resetPeer(
  api: Api,
  { speaker, json }: Settings,
  [address = '']: string[],
): Promise<void> {
  const reset = await api.request('POST /peers/reset', { address, speaker });
  await printAnswer(reset, json, (peer) => [`Reset the session with ${peer.address}.`]);
}
