import { z } from 'zod';

export interface Endpoint {
  summary: string;
  /** The query of a GET or a DELETE, and the JSON body of a POST or a PATCH. */
  input: z.ZodObject;
  output: z.ZodType;
  status?: number;
  /** It changes nothing although it is no GET, so the read-only role may call it. */
  readOnly?: boolean;
  /** The largest body, where that is more than the gateway's usual limit. */
  bodyBytes?: number;
  mediaType?: string;
}

export const time = z.string().meta({ format: 'date-time' });

export const NodeRef = z.object({ id: z.string(), name: z.string() }).meta({ id: 'NodeRef' });
export type NodeRef = z.infer<typeof NodeRef>;

export const Failure = z
  .object({
    error: z.object({
      code: z.string().describe('A fixed word, such as `invalid-value`, `not-found` or `no-speaker`.'),
      message: z.string(),
    }),
  })
  .meta({ id: 'Failure' });
export type Failure = z.infer<typeof Failure>;

export const Assumption = z
  .object({ kind: z.string().describe('Such as `missing-area` or `doubtful-link`.'), message: z.string() })
  .meta({
    id: 'Assumption',
    description: 'Something that the feed does not settle, and on which an answer rests.',
  });
export type Assumption = z.infer<typeof Assumption>;

const RFC_3339 = /^(\d{4}-\d\d-\d\d)[t ](\d\d:\d\d:\d\d(?:\.\d+)?)(z|[+ -]\d\d:\d\d)$/i;

/** In milliseconds since 1970. A space before the offset is a `+` that was not escaped in a URL. */
function readTime(text: string): number {
  const [, date = '', clock, zone = ''] = RFC_3339.exec(text.trim()) ?? [];
  const isOnCalendar = new Date(date).getUTCDate() === Number(date.slice(-2));
  return isOnCalendar ? Date.parse(`${date}T${clock}${zone.toUpperCase().replace(' ', '+')}`) : Number.NaN;
}

export const givenTime = time
  .refine((text) => !Number.isNaN(readTime(text)), 'must be an RFC 3339 time, such as 2030-01-31T22:00:00Z')
  .transform(readTime);

export const Gap = z
  .object({ from: time, to: time.optional().describe('Absent while it lasts.'), reason: z.string() })
  .meta({ id: 'Gap', description: 'A time during which the history could not see the network.' });
export type Gap = z.infer<typeof Gap>;

/** Every answer about a topology says whose it is, and whether it can be trusted. */
export const topologyAnswer = z.object({
  speaker: z.string(),
  staleRoutes: z.number().describe('How many routes of the whole topology are stale.'),
  outOfDate: z
    .string()
    .optional()
    .describe('Present when changes may be missing from this answer: the reason.'),
  at: time.optional().describe('Present when the answer is about the past.'),
  gap: Gap.optional().describe('`at` lies in this gap, so the answer is the last that was known.'),
  simulated: z.literal(true).optional().describe("`at` lies in the demo's made-up past."),
  scenario: z
    .array(z.string())
    .optional()
    .describe('Present when the answer is not about the real network: what it assumes.'),
});

export const pagedAnswer = topologyAnswer.extend({
  total: z
    .number()
    .describe(
      'How many items match the filters, on all pages. Later pages may repeat the count of the first.',
    ),
  next: z.string().optional().describe('The `after` of the next page. Absent on the last one.'),
});

export const SpeakerQuery = z.strictObject({
  speaker: z.string().trim().optional().describe('May be left out when there is only one speaker.'),
});

export const TopologyQuery = SpeakerQuery.extend({
  at: givenTime.optional().describe('Answers for this past time. It needs the history service.'),
});

/** A number that may be given as text, as in a query, a form or a command line. */
export function wholeNumber(min: number, max: number): z.ZodType<number, number | string> {
  const error = `must be a whole number from ${min} to ${max}`;
  const fromText = (value: number | string): unknown =>
    /^\s*\d+\s*$/.test(`${value}`) ? Number(value) : value;
  return z.preprocess(fromText, z.int({ error }).min(min, { error }).max(max, { error }));
}

/** One of some words, in any letter case. */
export function oneOf<const Word extends string>(...words: [Word, ...Word[]]): z.ZodType<Word, string> {
  const word = z.enum(words, { error: `must be one of ${words.join(', ')}` });
  return z.preprocess((value: string) => `${value}`.trim().toLowerCase(), word);
}

/** A query parameter that may be repeated. */
export const repeated = z.preprocess(
  (value: string | string[]) => [value].flat(),
  z.array(z.string().trim()).max(100),
);
