import { z } from 'zod';
import {
  Assumption,
  NodeRef,
  oneOf,
  repeated,
  TopologyQuery,
  topologyAnswer,
  wholeNumber,
} from './common.ts';
import { parseBandwidth, parseDelay } from './format.ts';
import {
  PATH_PARAMETER_ROWS,
  type PathParameter,
  type PathParameterName,
  type PathParameters,
  parameterHelp,
} from './path-parameters.ts';
import { Link } from './topology.ts';

/** Numbers in a repeated parameter, or in one with commas or spaces between them. */
function numberList(max: number): z.ZodType<number[], string | (string | number)[]> {
  const split = (value: string | (string | number)[]): unknown => `${value}`.split(/[\s,]+/).filter(Boolean);
  return z.preprocess(split, z.array(wholeNumber(0, max)).max(1000));
}

function quantity(parse: (text: string) => number | undefined, error: string): z.ZodType {
  return z.preprocess((text) => parse(`${text}`), z.number({ error }));
}

function schemaOf(row: PathParameter): z.ZodType {
  switch (row.kind) {
    case 'choice':
      return oneOf(...(Object.keys(row.choices) as [string]));
    case 'number':
      return wholeNumber(row.min, row.max);
    case 'numbers':
      return numberList(row.max);
    case 'bandwidth':
      return quantity(parseBandwidth, 'must be in bit/s, as in 500M or 10G');
    case 'delay':
      return quantity(parseDelay, 'must be in microseconds, or have a unit, as in 20ms');
    default:
      return repeated;
  }
}

/** A caller may give any value as text, as a form or a command line has it. */
type ParameterShape = {
  [Name in PathParameterName]: z.ZodOptional<
    z.ZodType<
      NonNullable<PathParameters[Name]>,
      NonNullable<PathParameters[Name]> | string | readonly string[]
    >
  >;
};

const parameterShape = Object.fromEntries(
  PATH_PARAMETER_ROWS.map(([name, row]) => [name, schemaOf(row).optional().describe(parameterHelp(row))]),
) as ParameterShape;

export const PathQuery = TopologyQuery.extend({
  from: z.string().trim().min(1).describe('A host name, router ID, system ID, address or node ID.'),
  to: z.string().trim().min(1),
  ...parameterShape,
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
    segmentsCause: z
      .object({
        kind: z.enum(['no-sid', 'no-srgb', 'msd', 'endpoint-msd']),
        node: NodeRef,
        needed: z.number().optional(),
        limit: z.number().optional(),
      })
      .optional()
      .describe('The same, for a program.'),
    assumptions: z.array(Assumption).optional(),
    stale: z.boolean(),
  })
  .meta({ id: 'Path' });
export type Path = z.infer<typeof Path>;

export const Paths = topologyAnswer
  .extend({
    metric: z.enum(['igp', 'te', 'delay', 'hops']),
    paths: z.array(Path),
    noPath: z
      .object({
        constraint: z.string(),
        message: z.string(),
        best: z
          .number()
          .optional()
          .describe("For a bandwidth or a bound: the best that any path offers, in the parameter's unit."),
      })
      .optional(),
    morePaths: z.boolean().describe('There are more equal-cost paths than `maxPaths`.'),
    cutShort: z.boolean().describe('The search for a disjoint pair, or within bounds, reached its limit.'),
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

export const ChecksQuery = TopologyQuery.extend({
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
