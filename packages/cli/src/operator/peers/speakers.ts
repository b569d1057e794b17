import type { Peer, Speaker } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import { GatewayError } from '../../gateway/client.ts';
import type { Api } from '../api.ts';
import { printAnswer, tell } from '../terminal/report.ts';
import { type Column, notes, table } from '../terminal/table.ts';
import type { speakerEditFlags, speakerListFlags, speakerRemovalFlags } from './flags.ts';

const COLUMNS: Column<Speaker>[] = [
  { title: 'SPEAKER', cell: (it) => it.name },
  { title: 'AS', align: 'right', cell: (it) => it.as },
  { title: 'ROUTER ID', cell: (it) => it.routerId },
  { title: 'PEERS', align: 'right', cell: (it) => it.peers },
  { title: 'TOPOLOGY', cell: (it) => it.topologies.join(', ') },
  { title: 'NOTES', cell: (it) => notes(it.asIsProvisional && 'AS taken from its first peer') },
];

export async function showSpeakers(api: Api, { json }: SettingsOf<typeof speakerListFlags>): Promise<void> {
  const { speakers } = await api.request('GET /speakers', {});
  await printAnswer(speakers, json, () => table(COLUMNS, speakers));
  if (speakers.length === 0 && !json) tell('there is no speaker yet; the first "bgpls peer add" creates one');
}

/** A peer keeps an AS that was typed for it, so a new AS of the speaker can turn iBGP into eBGP. */
function changedKinds(before: Peer[], after: Peer[]): string[] {
  const wasExternal = new Map(before.map(({ address, external }) => [address, external]));
  return after
    .filter(({ address, external }) => wasExternal.get(address) === !external)
    .map(({ address, as, external }) =>
      external
        ? `Peer ${address} keeps AS ${as}, so it is now eBGP; "bgpls peer edit" changes that.`
        : `Peer ${address} has AS ${as} too, so it is now iBGP.`,
    );
}

export async function editSpeaker(
  api: Api,
  { json, ...change }: SettingsOf<typeof speakerEditFlags>,
  [speaker = change.speaker]: (string | undefined)[],
): Promise<void> {
  if (change.as === undefined && change.routerId === undefined)
    throw new UserError('say what to change: --as, --router-id or both');
  const before = await api.request('GET /peers', { speaker });
  const changed = await api.request('PATCH /speakers', { ...change, speaker });
  const after = await api.request('GET /peers', { speaker });
  await printAnswer(changed, json, ({ name, as, routerId }) => [
    `Speaker ${name} now has AS ${as} and router ID ${routerId}.`,
    ...changedKinds(before.peers, after.peers),
  ]);
}

export async function removeSpeaker(
  api: Api,
  { json, withPeers }: SettingsOf<typeof speakerRemovalFlags>,
  [speaker = '']: string[],
): Promise<void> {
  const removed = await api.request('DELETE /speakers', { speaker, withPeers }).catch((error: unknown) => {
    const hasPeers = error instanceof GatewayError && error.status === 409 && !withPeers;
    throw hasPeers ? new UserError(`${error.message}; --with-peers removes them too`) : error;
  });
  const { length } = removed.removedPeers;
  await printAnswer(removed, json, () => [
    `Removed speaker ${removed.speaker}${length > 0 ? ` and its ${formatCount(length, 'peer')}` : ''}.`,
  ]);
}
