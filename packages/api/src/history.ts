import { z } from 'zod';
import { Gap, givenTime, NodeRef, oneOf, SpeakerQuery, time, topologyAnswer, wholeNumber } from './common.ts';
import { EVENT_KIND_NAMES } from './event-kinds.ts';

export const FindingNews = z
  .object({
    check: z.string(),
    severity: z.enum(['error', 'warning']),
    cleared: z.boolean(),
    count: z.number(),
    messages: z.array(z.string()).describe('The first few.'),
  })
  .meta({ id: 'FindingNews', description: 'Findings of one check that appeared, or cleared, together.' });
export type FindingNews = z.infer<typeof FindingNews>;

/** The history stores it in this form, so members may only be added. */
export const NetworkEvent = z
  .object({
    id: z.string(),
    revision: z.number().describe('Rises when the event changes, as when a link returns.'),
    speaker: z.string(),
    kind: z.enum(EVENT_KIND_NAMES),
    text: z.string().describe('The event as it stands, in a sentence.'),
    time: time.describe('When it began.'),
    updatedAt: time,
    state: z.enum(['open', 'closed']).optional().describe('For a loss: whether it lasts.'),
    endedAt: time.optional(),
    count: z.number().describe('How often it was lost, or how many things it is about.'),
    durationMs: z.number().optional().describe('For how long it was lost, in all, up to its last return.'),
    nodes: z.array(NodeRef),
    links: z.array(z.string()).describe('The IDs of the links, in each direction.'),
    areas: z.array(z.string()),
    peer: z.string().optional(),
    findings: z.array(FindingNews).optional().describe('Those that came or went with it.'),
    details: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
    simulated: z.literal(true).optional().describe("It is part of the demo's made-up past."),
  })
  .meta({ id: 'NetworkEvent', description: 'One thing that happened, however many routes it changed.' });
export type NetworkEvent = z.infer<typeof NetworkEvent>;

export const HistoryFilter = z.strictObject({
  node: z.string().trim().min(1).optional().describe('Only what concerns this router, which may be gone.'),
  neighbor: z.string().trim().min(1).optional().describe('With `node`: only the links between the two.'),
  link: z.string().trim().min(1).optional().describe("Only this link, by either direction's ID."),
  area: z.string().trim().min(1).optional().describe('Whole words of an area.'),
  after: z.string().optional().describe('The `next` of the page before.'),
});

export const PeriodQuery = SpeakerQuery.extend({
  since: givenTime.optional().describe('The oldest time that is kept, by default.'),
  until: givenTime.optional(),
  limit: wholeNumber(1, 1000).default(100),
});

export const periodAnswer = topologyAnswer.extend({
  since: time.describe('The start of the period that the answer covers.'),
  gaps: z.array(Gap).optional().describe('The latest 100 in the period.'),
  next: z.string().optional().describe('The `after` of the next page. Absent on the last one.'),
});

export const EventsQuery = PeriodQuery.extend({
  ...HistoryFilter.shape,
  kind: oneOf(...EVENT_KIND_NAMES).optional(),
});

export const EventPage = periodAnswer
  .extend({ events: z.array(NetworkEvent).describe('The last to begin comes first.') })
  .meta({ id: 'EventPage' });
export type EventPage = z.infer<typeof EventPage>;

export const StabilityQuery = PeriodQuery.extend(HistoryFilter.pick({ node: true, area: true }).shape);

export const UnstableLinks = periodAnswer
  .extend({
    total: z.number(),
    links: z
      .array(
        NetworkEvent.pick({ nodes: true, links: true, areas: true }).extend({
          title: z.string(),
          failures: z.number(),
          downMs: z.number(),
          lastAt: time,
          down: z.boolean().describe('It has not returned.'),
        }),
      )
      .describe('The most failures first. An event that touches the period counts whole.'),
  })
  .meta({ id: 'UnstableLinks' });
export type UnstableLinks = z.infer<typeof UnstableLinks>;

export const HistoryState = z
  .object({
    available: z.boolean(),
    problem: z.string().optional().describe('Why there is none, or why nothing is being recorded.'),
    oldest: time.optional(),
    completeUntil: time.optional().describe('Later changes may still be on their way.'),
    simulatedUntil: time.optional().describe("The end of the demo's made-up past."),
    bytes: z.number(),
    gaps: z.array(Gap).describe('The latest 100.'),
  })
  .meta({ id: 'HistoryState' });
export type HistoryState = z.infer<typeof HistoryState>;

export const AlertTest = z
  .object({
    webhooks: z.array(z.object({ delivered: z.boolean(), outcome: z.string() })).describe('In their order.'),
  })
  .meta({ id: 'AlertTest' });
export type AlertTest = z.infer<typeof AlertTest>;
