import { z } from 'zod';
import { NodeRef, oneOf, repeated, SpeakerQuery, topologyAnswer, wholeNumber } from './common.ts';
import { parseBandwidth } from './format.ts';
import { Link } from './topology.ts';

/** Numbers in a repeated parameter, or in one with commas or spaces between them. */
function numberList(max: number): z.ZodType<number[], string | (string | number)[]> {
  const split = (value: string | (string | number)[]): unknown => `${value}`.split(/[\s,]+/).filter(Boolean);
  return z.preprocess(split, z.array(wholeNumber(0, max)).max(1000));
}

const adminGroups = numberList(2047).optional().describe('Administrative groups, as bit numbers.');

export const PathQuery = SpeakerQuery.extend({
  from: z.string().trim().min(1).describe('A host name, router ID, system ID or node ID.'),
  to: z.string().trim().min(1),
  metric: oneOf('igp', 'te', 'delay', 'hops').optional(),
  bandwidth: z
    .preprocess(
      (text: string) => parseBandwidth(`${text}`),
      z.number({ error: 'must be in bit/s, as in 500M or 10G' }),
    )
    .optional()
    .describe('Bit/s that must be unreserved; k, M, G and T are understood.'),
  priority: wholeNumber(0, 7).optional(),
  excludeNodes: repeated.optional(),
  excludeLinks: repeated.optional().describe('Interface addresses, link IDs, or `A--B`.'),
  excludeSrlgs: numberList(2 ** 32 - 1).optional(),
  excludeAny: adminGroups,
  includeAny: adminGroups,
  includeAll: adminGroups,
  algorithm: wholeNumber(128, 255).optional().describe('A flexible algorithm.'),
  topology: wholeNumber(0, 4095).optional().describe('The multi-topology ID.'),
  maxPaths: wholeNumber(1, 64).optional().describe('How many equal-cost paths to give at most.'),
  disjoint: oneOf('link', 'srlg').optional().describe('Asks for a pair of paths.'),
  dataplane: oneOf('sr-mpls', 'srv6', 'none').optional(),
});

export const Path = z
  .object({
    cost: z.number(),
    hops: z.array(NodeRef).describe('The routers, with both ends.'),
    links: z.array(Link).describe('The link by which each router but the last leaves.'),
    segments: z
      .array(
        z.object({
          type: z.enum(['node', 'adjacency']),
          to: NodeRef,
          sid: z.union([z.number(), z.string()]),
        }),
      )
      .optional()
      .describe('The label stack from the top, or the SRv6 SID list.'),
    segmentsProblem: z.string().optional().describe('Why there are no segments.'),
    stale: z.boolean(),
  })
  .meta({ id: 'Path' });
export type Path = z.infer<typeof Path>;

export const Paths = topologyAnswer
  .extend({
    metric: z.enum(['igp', 'te', 'delay', 'hops']),
    paths: z.array(Path),
    noPath: z.object({ constraint: z.string(), message: z.string() }).optional(),
    morePaths: z.boolean().describe('There are more equal-cost paths than `maxPaths`.'),
    cutShort: z.boolean().describe('The search for a disjoint pair reached its limit.'),
  })
  .meta({ id: 'Paths' });
export type Paths = z.infer<typeof Paths>;

export const Finding = z
  .object({
    check: z.string().describe('Such as `one-way-link` or `critical-router`.'),
    severity: z.enum(['error', 'warning']),
    message: z.string(),
    nodes: z.array(NodeRef),
    links: z.array(z.string()),
  })
  .meta({ id: 'Finding' });
export type Finding = z.infer<typeof Finding>;

export const ChecksQuery = SpeakerQuery.extend({
  limit: wholeNumber(1, 100_000).default(1000).describe('The most findings to give for each check.'),
});

export const Checks = topologyAnswer
  .extend({
    checks: z
      .array(z.object({ check: z.string(), title: z.string(), errors: z.number(), warnings: z.number() }))
      .describe('Every check, with its full counts.'),
    findings: z.array(Finding),
  })
  .meta({ id: 'Checks' });
export type Checks = z.infer<typeof Checks>;
