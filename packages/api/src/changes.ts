import { z } from 'zod';
import { givenTime, NodeRef, oneOf, SpeakerQuery, time, topologyAnswer, wholeNumber } from './common.ts';
import { HistoryFilter, NetworkEvent, PeriodQuery, periodAnswer } from './history.ts';
import { Attribute } from './topology.ts';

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
    to: NodeRef.optional().describe('The end of the link.'),
    last: z.array(Attribute).optional().describe('The last values of what was removed.'),
    inGap: z.literal(true).optional().describe('It happened during the gap that ended at `time`.'),
  })
  .meta({ id: 'Change' });
export type Change = z.infer<typeof Change>;

const ChangeFilter = HistoryFilter.extend({ kind: oneOf('node', 'link', 'prefix').optional() });

export const ChangesQuery = PeriodQuery.extend(ChangeFilter.shape);

export const Changes = periodAnswer
  .extend({
    history: z
      .boolean()
      .describe('False without a history: these are then the latest that this gateway saw.'),
    changes: z.array(Change).describe('Newest first.'),
  })
  .meta({ id: 'Changes' });
export type Changes = z.infer<typeof Changes>;

export const DiffQuery = SpeakerQuery.extend({
  from: givenTime,
  to: givenTime.optional().describe('By default the latest time for which the history is complete.'),
  ...ChangeFilter.shape,
  limit: wholeNumber(1, 10_000).default(1000),
});

export const Diff = topologyAnswer
  .extend({
    from: time,
    to: time,
    total: z.number(),
    next: z
      .string()
      .optional()
      .describe('The `after` of the next page. Give the same `from` and `to` with it.'),
    changes: z.array(Change).describe('Nodes, links, then prefixes. `time` is that of the last change.'),
  })
  .meta({ id: 'Diff' });
export type Diff = z.infer<typeof Diff>;

export const StreamQuery = SpeakerQuery.extend({
  show: oneOf('changes', 'events')
    .optional()
    .describe(
      'With `events`, the events for people come in place of the changes. That needs the history service.',
    ),
});

export const StreamEvent = z
  .discriminatedUnion('type', [
    z
      .object({ type: z.literal('synced'), speaker: z.string() })
      .describe('Read afresh: every later change follows.'),
    z.object({ type: z.literal('change'), change: Change }),
    z.object({ type: z.literal('event'), event: NetworkEvent }),
    z.object({ type: z.literal('out-of-date'), reason: z.string() }),
    z.object({ type: z.literal('dropped'), reason: z.string() }).describe('The last event: connect again.'),
  ])
  .meta({ id: 'StreamEvent' });
export type StreamEvent = z.infer<typeof StreamEvent>;
