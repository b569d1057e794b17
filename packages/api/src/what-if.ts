import { z } from 'zod';
import { Finding } from './analysis.ts';
import {
  Assumption,
  type Endpoint,
  NodeRef,
  oneOf,
  TopologyQuery,
  topologyAnswer,
  wholeNumber,
} from './common.ts';
import { parseBandwidth } from './format.ts';
import { TableQuery, Unprotected } from './routing.ts';
import { scenarioShape } from './scenario.ts';

const MOST_DEMANDS = 100_000;
const DEMANDS_BODY_BYTES = 16 * 2 ** 20;

const bitsPerSecond = z.number().describe('In bit/s.');
const assumptions = z.array(Assumption);
const progress = z
  .preprocess(
    (value: boolean | string) => ({ true: true, false: false })[`${value}`.toLowerCase()] ?? value,
    z.boolean({ error: 'must be true or false' }),
  )
  .optional()
  .describe(
    'Answers in lines of JSON: `{"progress": {"done", "total"}}` now and then, and last the answer or an `error`.',
  );

const routerName = z.union([z.string().trim().min(1), z.number().transform(String)], {
  error: 'must name a router',
});

export const Demands = z
  .array(
    z.object({
      from: routerName,
      to: routerName,
      bandwidth: z.preprocess(
        (value: number | string) => (typeof value === 'string' ? parseBandwidth(value) : value),
        z
          .number({ error: 'must be in bit/s, as in 2500000 or "2.5G"' })
          .min(0, { error: 'must not be negative' }),
      ),
    }),
  )
  .max(MOST_DEMANDS);

const DemandsQuery = TopologyQuery.extend({
  demands: Demands.optional().describe('Each goes in one direction, to the loopback of `to`.'),
  file: z.base64().optional().describe('In place of `demands`: a CSV or JSON file, in base64.'),
  progress,
});

const Branch = z.object({
  hops: z.array(NodeRef),
  links: z.array(z.string()),
  value: z.number().describe('The IGP cost, or the delay in microseconds.'),
});

export const Rerouting = z
  .object({ before: Branch, after: Branch })
  .meta({ id: 'Rerouting', description: "The worst of a pair's equal-cost branches." });
export type Rerouting = z.infer<typeof Rerouting>;

export const Impact = topologyAnswer
  .extend({
    down: z
      .object({ nodes: z.array(NodeRef), links: z.array(z.string()) })
      .describe('What the scenario takes down.'),
    cutOff: z.object({ routers: z.array(NodeRef), prefixes: z.array(z.string()) }),
    reroutedPairs: z.number().describe('Ordered pairs of routers whose traffic takes other links.'),
    lostPairs: z
      .number()
      .describe('Ordered pairs of routers that stay up, and lose some or all of their traffic.'),
    worstCost: z.array(Rerouting),
    worstDelay: z.array(Rerouting),
    newFindings: z.array(Finding),
    policies: z
      .array(
        z.object({
          name: z.string(),
          headEnd: NodeRef,
          effect: z.enum(['moves', 'breaks']),
          reason: z.string(),
        }),
      )
      .describe("The PCE's paths that would lose a link, or no longer meet their constraints."),
    assumptions,
  })
  .meta({ id: 'Impact' });
export type Impact = z.infer<typeof Impact>;

export const Protection = topologyAnswer
  .extend({
    backup: z.enum(['link', 'node']),
    routers: z.array(
      z.object({
        node: NodeRef,
        repaired: z.number().describe('How many of its routes have a repair.'),
        ecmp: z.number().describe('How many have another equal-cost next hop.'),
        unprotected: z.number(),
        gaps: z.array(
          Unprotected.extend({ count: z.number(), prefixes: z.array(z.string()).describe('The first 20.') }),
        ),
      }),
    ),
    assumptions,
  })
  .meta({ id: 'Protection' });
export type Protection = z.infer<typeof Protection>;

const fullness = {
  load: bitsPerSecond.optional(),
  utilisation: z.number().optional().describe('1 is full.'),
};

export const LinkLoad = z
  .object({
    id: z.string(),
    from: NodeRef,
    to: NodeRef,
    localAddress: z.string().optional(),
    capacity: bitsPerSecond.optional(),
    ...fullness,
    before: z.object(fullness).optional().describe('Without the scenario.'),
  })
  .meta({ id: 'LinkLoad', description: 'One direction of a wire.' });
export type LinkLoad = z.infer<typeof LinkLoad>;

const demandPart = z.object({ from: NodeRef, to: NodeRef, bandwidth: bitsPerSecond, part: bitsPerSecond });

const demandsAnswer = topologyAnswer.extend({
  demands: z.number().optional().describe('How many were given.'),
  notes: z.array(z.string()).describe('How the file was read.'),
  assumptions,
});

export const Loads = demandsAnswer
  .extend({
    totalLinks: z.number(),
    links: z.array(LinkLoad).describe('The fullest first. Without demands, as the routers advertise them.'),
    totalUnrouted: z.number(),
    unrouted: z.array(
      demandPart.extend({
        at: NodeRef.optional().describe('Where it ends, unless one of its routers is down.'),
      }),
    ),
    behind: z
      .array(demandPart.extend({ link: z.string() }))
      .optional()
      .describe('The largest demands on `link`.'),
  })
  .meta({ id: 'Loads' });
export type Loads = z.infer<typeof Loads>;

const outcome = z.object({
  cutOff: z.number().describe('How many routers stay up but are parted from the rest.'),
  unrouted: bitsPerSecond,
  fullest: LinkLoad.optional(),
});

export const WorstFailures = demandsAnswer
  .extend({
    normal: outcome.describe('With no failure.'),
    tried: z.number(),
    failures: z
      .array(
        outcome.extend({
          kind: z.enum(['link', 'node', 'srlg']),
          id: z.string().describe('As a scenario takes it.'),
          title: z.string(),
        }),
      )
      .describe('The worst first.'),
  })
  .meta({ id: 'WorstFailures' });
export type WorstFailures = z.infer<typeof WorstFailures>;

/** Each may run for minutes, and ends when its caller leaves. */
export const whatIfEndpoints = {
  'GET /impact': {
    summary: 'What a failure or a change would cut off and move',
    input: TopologyQuery.extend({ ...scenarioShape, progress }),
    output: Impact,
  },
  'GET /protection': {
    summary: "Each router's coverage by TI-LFA",
    input: TableQuery.extend({
      node: TableQuery.shape.node.optional(),
      backup: oneOf('link', 'node').default('link'),
      progress,
    }),
    output: Protection,
  },
  'POST /load': {
    summary: 'The load that demands put on each link',
    input: DemandsQuery.extend({
      ...scenarioShape,
      link: z
        .string()
        .trim()
        .min(1)
        .optional()
        .describe('Also gives the demands on this link: an interface address, a link ID or A--B.'),
      limit: wholeNumber(1, 200_000).default(200_000),
    }),
    output: Loads,
    readOnly: true,
    bodyBytes: DEMANDS_BODY_BYTES,
  },
  'POST /failures': {
    summary: 'Every single failure, the worst first',
    input: DemandsQuery.extend({ limit: wholeNumber(1, 100_000).default(100) }),
    output: WorstFailures,
    readOnly: true,
    bodyBytes: DEMANDS_BODY_BYTES,
  },
} as const satisfies Record<string, Endpoint>;

export type WhatIfEndpointName = keyof typeof whatIfEndpoints;
