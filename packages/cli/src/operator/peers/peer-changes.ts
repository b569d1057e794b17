import { setTimeout as sleep } from 'node:timers/promises';
import type { AddedPeer, ChangedPeer, Peer, PeerRef } from '@bgpls/api';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, printLines, tell, withProgress } from '../terminal/report.ts';
import {
  type newPeerFlags,
  type peerEditFlags,
  type peerFlags,
  UNSETTABLE,
  type waitingFlags,
} from './flags.ts';
import { dialTargets, readPeer, refusalsOf, remarksOn } from './peers.ts';

type NewPeerSettings = SettingsOf<typeof newPeerFlags>;
type WaitingSettings = SettingsOf<typeof waitingFlags>;
type Settings = SettingsOf<typeof peerFlags>;

const POLL_MS = 250;
const SESSION_SETTINGS = [
  'as',
  'passive',
  'port',
  'localAddress',
  'configuredHoldTime',
  'maxRoutes',
  'hasPassword',
] as const;

function speakerLines({ speaker, createdSpeaker: created, changedSpeaker: changed }: AddedPeer): string[] {
  if (created)
    return [`Created speaker ${speaker}, with AS ${created.as} and router ID ${created.routerId}.`];
  return changed ? [`Speaker ${speaker} now has AS ${changed.as} and router ID ${changed.routerId}.`] : [];
}

/** The session that a change ends, the one `establishedAt` that time, is still reported for a moment. */
type AwaitedPeer = PeerRef & { endedSession?: string };

async function waitForSession(
  api: Api,
  { address, speaker, endedSession }: AwaitedPeer,
  seconds: number,
): Promise<Peer> {
  for (const deadline = performance.now() + seconds * 1000; ; await sleep(POLL_MS)) {
    const peer = await readPeer(api, address, speaker);
    const isUp = peer.state === 'established' && peer.establishedAt !== endedSession;
    if (isUp || performance.now() >= deadline) return peer;
  }
}

async function reportSession(api: Api, ref: AwaitedPeer, { wait, json }: WaitingSettings): Promise<void> {
  if (!wait) return;
  const peer = await withProgress(`Up to ${wait} s…`, waitForSession(api, ref, wait));
  if (peer.state !== 'established') {
    answerIsNo();
    tell([`no session after ${wait} s, but the peer stays configured`, ...remarksOn(peer)].join('; '));
    for (const [address, refusal] of refusalsOf(await api.request('GET /peers', {})))
      tell(`${address} ${refusal}`);
  } else if (!json) await printLines(['The session is established.', ...remarksOn(peer)]);
}

export async function addPeer(api: Api, settings: NewPeerSettings, [address = '']: string[]): Promise<void> {
  const { json, wait, md5Key: password, remotePort: port, ...rest } = settings;
  const added = await api.request('POST /peers', { ...rest, address, password, port });
  const next = rest.passive
    ? `Waiting for it to connect${dialTargets(await api.request('GET /peers', {}))}`
    : 'Connecting to it';
  await printAnswer(added, json, () => [
    ...speakerLines(added),
    `Added peer ${added.address} to ${added.speaker}${password ? ', with a TCP MD5 key' : ''}.`,
    wait ? `${next}.` : `${next}; "bgpls peers" shows its state.`,
  ]);
  await reportSession(api, added, settings);
}

function unsetMembers(names: readonly string[], given: Record<string, unknown>): Record<string, null> {
  const members = names.map((name) => {
    const member = new Map(Object.entries(UNSETTABLE)).get(name.toLowerCase());
    if (!member) throw new UserError(`--unset takes ${Object.keys(UNSETTABLE).join(', ')}, not "${name}"`);
    if (given[member] !== undefined) throw new UserError(`${name} cannot be both set and unset`);
    return [member, null];
  });
  return Object.fromEntries(members);
}

function printChange(changed: ChangedPeer, json: boolean | undefined, line: string): Promise<void> {
  return printAnswer(changed, json, () => [line, ...speakerLines(changed)]);
}

export async function editPeer(
  api: Api,
  settings: SettingsOf<typeof peerEditFlags>,
  [address = '']: string[],
): Promise<void> {
  const { json, wait, speaker, md5Key: password, remotePort: port, active, unset = [], ...rest } = settings;
  if (active && rest.passive) throw new UserError('give --active or --passive, not both');
  const given = { ...rest, password, port, passive: active ? false : rest.passive };
  const change = { ...given, ...unsetMembers(unset, given) };
  if (Object.values(change).every((value) => value === undefined))
    throw new UserError('say what to change, as in --as 65000; --help lists the settings');
  const before = wait ? await readPeer(api, address, speaker) : undefined;
  const changed = await api.request('PATCH /peers', { ...change, address, speaker });
  await printChange(
    changed,
    json,
    `Changed peer ${changed.address}${password ? ', with a new TCP MD5 key' : ''}.`,
  );
  if (!before) return;
  const after = await readPeer(api, address, speaker);
  const restarts =
    password || changed.changedSpeaker || SESSION_SETTINGS.some((name) => before[name] !== after[name]);
  await reportSession(
    api,
    { ...changed, endedSession: restarts ? before.establishedAt : undefined },
    settings,
  );
}

export async function disablePeer(
  api: Api,
  { speaker, json }: Settings,
  [address = '']: string[],
): Promise<void> {
  const changed = await api.request('PATCH /peers', { address, speaker, enabled: false });
  await printChange(changed, json, `Disabled peer ${changed.address}. Its settings are kept.`);
}

export async function enablePeer(
  api: Api,
  settings: WaitingSettings,
  [address = '']: string[],
): Promise<void> {
  const changed = await api.request('PATCH /peers', { address, speaker: settings.speaker, enabled: true });
  await printChange(changed, settings.json, `Enabled peer ${changed.address}.`);
  await reportSession(api, changed, settings);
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
