import type { CheckedInput, RemovedSpeaker, Speaker, Speakers } from '@bgpls/api';
import { changeSpeakerEdit, removeSpeakerEdit } from '@bgpls/config';
import type { GatewayContext } from '../../context.ts';
import { Refusal } from '../protocol/refusal.ts';
import { chooseSpeaker } from '../speaker.ts';
import { hasWorked } from './peer-changes.ts';
import { peersOf } from './peers.ts';

export async function listSpeakers(context: GatewayContext): Promise<Speakers> {
  const { speakers, topologies } = await context.configuration.resolved();
  const described = speakers.map(async (speaker): Promise<Speaker> => {
    const { name, as, routerId, asIsProvisional, neighbors } = speaker;
    const [first] = neighbors;
    return {
      name,
      as,
      routerId,
      asIsProvisional:
        asIsProvisional && neighbors.length <= 1 && !(first && (await hasWorked(context, first))),
      peers: (await peersOf(context, speaker)).length,
      topologies: topologies.filter((each) => each.speaker === name).map(({ id }) => id),
    };
  });
  return { speakers: await Promise.all(described) };
}

export async function changeSpeaker(
  context: GatewayContext,
  { speaker, ...change }: CheckedInput<'PATCH /speakers'>,
): Promise<Speaker> {
  const { name } = chooseSpeaker(await context.configuration.resolved(), speaker);
  await context.configuration.write(changeSpeakerEdit(name, change));
  const changed = (await listSpeakers(context)).speakers.find((each) => each.name === name);
  if (!changed) throw new Refusal(404, 'no-speaker', 'the speaker has just been removed');
  return changed;
}

export async function removeSpeaker(
  { configuration }: GatewayContext,
  { speaker, withPeers = false }: CheckedInput<'DELETE /speakers'>,
): Promise<RemovedSpeaker> {
  const edit = removeSpeakerEdit(chooseSpeaker(await configuration.resolved(), speaker).name, withPeers);
  await configuration.write(edit);
  return { speaker, removedPeers: edit.outcome };
}
