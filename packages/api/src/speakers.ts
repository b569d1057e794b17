import { z } from 'zod';
import { SpeakerQuery } from './common.ts';
import { numeric } from './peers.ts';

export const Speaker = z
  .object({
    name: z.string(),
    as: z.number(),
    routerId: z.string(),
    asIsProvisional: z
      .boolean()
      .describe("The AS was taken from its first peer, and still follows a correction of that peer's."),
    peers: z.number(),
    topologies: z.array(z.string()).describe("The IDs under which OpenDaylight's clients read its network."),
  })
  .meta({ id: 'Speaker' });
export type Speaker = z.infer<typeof Speaker>;

export const Speakers = z.object({ speakers: z.array(Speaker) }).meta({ id: 'Speakers' });
export type Speakers = z.infer<typeof Speakers>;

export const SpeakerChange = SpeakerQuery.extend({
  as: numeric.optional().describe('Plain or dotted. A peer that was given an AS of its own keeps that.'),
  routerId: z.string().optional(),
}).meta({ id: 'SpeakerChange' });

export const SpeakerRemoval = z.strictObject({
  speaker: z.string().trim().min(1),
  withPeers: z
    .union([z.boolean(), z.stringbool()], { error: 'must be true or false' })
    .optional()
    .describe('Remove its peers too. Without this, a speaker that has any is kept.'),
});

export const RemovedSpeaker = z
  .object({ speaker: z.string(), removedPeers: z.array(z.string()) })
  .meta({ id: 'RemovedSpeaker' });
export type RemovedSpeaker = z.infer<typeof RemovedSpeaker>;
