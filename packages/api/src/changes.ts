import { z } from 'zod';
import { NodeRef, SpeakerQuery, time, topologyAnswer, wholeNumber } from './common.ts';

export const Change = z
  .object({
    time,
    action: z.enum(['added', 'changed', 'removed']),
    kind: z.enum(['node', 'link', 'prefix']),
    id: z.string().describe('The ID of the node, link or prefix.'),
    title: z.string().describe('Such as `r1 → r2`.'),
    node: NodeRef.describe('The node itself, the start of the link, or the origin of the prefix.'),
    area: z.string(),
    fields: z
      .array(z.object({ name: z.string(), old: z.string().optional(), new: z.string().optional() }))
      .describe('For `changed`, the attributes that differ.'),
  })
  .meta({ id: 'Change' });
export type Change = z.infer<typeof Change>;

export const ChangesQuery = SpeakerQuery.extend({ limit: wholeNumber(1, 1000).default(100) });

export const Changes = topologyAnswer
  .extend({
    since: time.describe('When this gateway began to follow the topology.'),
    changes: z.array(Change).describe('Newest first.'),
  })
  .meta({ id: 'Changes' });
export type Changes = z.infer<typeof Changes>;

export const StreamEvent = z
  .discriminatedUnion('type', [
    z
      .object({ type: z.literal('synced'), speaker: z.string() })
      .describe('Read afresh: every later change follows.'),
    z.object({ type: z.literal('change'), change: Change }),
    z.object({ type: z.literal('out-of-date'), reason: z.string() }),
    z.object({ type: z.literal('dropped'), reason: z.string() }).describe('The last event: connect again.'),
  ])
  .meta({ id: 'StreamEvent' });
export type StreamEvent = z.infer<typeof StreamEvent>;
