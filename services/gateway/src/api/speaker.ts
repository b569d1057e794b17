import type { CollectorConfig, SpeakerConfig } from '@bgpls/config';
import { Refusal } from './protocol/refusal.ts';

/** The speaker of that name, or the only one. */
export function chooseSpeaker({ speakers }: CollectorConfig, name: string | undefined): SpeakerConfig {
  const [speaker, another] = speakers.filter((it) => !name || it.name === name);
  if (speaker && !another) return speaker;
  if (speakers.length === 0)
    throw new Refusal(404, 'no-speaker', 'there is no speaker yet; adding a peer creates one');
  const names = speakers.map((it) => JSON.stringify(it.name)).join(', ');
  if (another) throw new Refusal(400, 'ambiguous', `there are several speakers, so name one of ${names}`);
  throw new Refusal(404, 'no-speaker', `there is no speaker ${JSON.stringify(name)}, only ${names}`);
}
