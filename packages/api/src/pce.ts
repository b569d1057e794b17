import {
  LABELS,
  MAX_SEGMENTS,
  POLICY_CONSTRAINT_ROWS,
  type PolicyConstraintName,
} from '@bgpls/graph/policy-parameters';
import { z } from 'zod';
import { Path, PathQuery } from './analysis.ts';
import { type Endpoint, NodeRef, SpeakerQuery, time, wholeNumber } from './common.ts';

const labels = z.array(z.number());
const name = z.string().trim().min(1);

export const PcepSession = z
  .object({
    address: z.string().describe('From which the router connects.'),
    instance: z.string().describe('The PCE instance that has the session.'),
    router: NodeRef.optional(),
    state: z.enum(['synchronizing', 'synchronized', 'stateless']),
    since: time,
    acts: z.boolean().describe('This instance is the one that may change paths on the router.'),
    update: z.boolean().describe('The router lets a PCE update paths.'),
    instantiation: z.boolean().describe('The router lets a PCE create paths.'),
    segmentRouting: z.boolean(),
    msd: z.number().optional(),
    keepalive: z.number(),
    deadTimer: z.number(),
    paths: z.number(),
    delegated: z.number(),
    troubled: z.number().describe('How many of its paths have a problem.'),
  })
  .meta({ id: 'PcepSession' });
export type PcepSession = z.infer<typeof PcepSession>;

const PceInstance = z.object({
  name: z.string(),
  speaker: z.string().optional(),
  holding: z.string().optional().describe('Present while it computes and moves nothing: the reason.'),
});

export const Pce = z
  .object({
    instances: z.array(PceInstance).describe('Empty if no PCE runs.'),
    sessions: z.array(PcepSession),
  })
  .meta({ id: 'Pce' });
export type Pce = z.infer<typeof Pce>;

const PolicyProblem = z.object({
  kind: z.enum([
    'no-pce',
    'no-session',
    'unsupported',
    'conflict',
    'not-delegated',
    'unknown-router',
    'no-path',
    'broken',
    'refused',
    'no-answer',
    'held',
    'down',
  ]),
  message: z.string(),
  error: z.object({ type: z.number(), value: z.number() }).optional().describe("Of the router's PCErr."),
});
export type PolicyProblem = z.infer<typeof PolicyProblem>;

const PolicyMove = z.object({
  at: time,
  cause: z.enum(['created', 'requested', 'configured', 'broken', 'better']),
  message: z.string(),
  before: labels,
  after: labels,
});
export type PolicyMove = z.infer<typeof PolicyMove>;

const ReportedHop = z.object({
  label: z.number().optional(),
  index: z.number().optional(),
  srv6Sid: z.string().optional(),
  prefix: z.string().optional().describe('Of an RSVP-TE hop.'),
  address: z.string().optional().describe("The segment's node, or the near end of its adjacency."),
  remoteAddress: z.string().optional(),
  loose: z.boolean().optional(),
});
export type ReportedHop = z.infer<typeof ReportedHop>;

const constraintMask = Object.fromEntries(POLICY_CONSTRAINT_ROWS.map(([key]) => [key, true]));
const Constraints = PathQuery.pick(constraintMask as Record<PolicyConstraintName, true>);

export const Policy = z
  .object({
    name: z.string(),
    origin: z.enum(['policy', 'router']).describe('Whose configuration has it: ours, or not.'),
    control: z
      .enum(['computed', 'explicit', 'none'])
      .describe('The PCE keeps it on the best path, keeps it on given labels, or only lists it.'),
    from: z.string().describe('The head end, as configured or reported.'),
    to: z.string(),
    headEnd: NodeRef.optional(),
    endpoint: NodeRef.optional(),
    pccAddress: z.string().optional().describe("That of the head end's session."),
    color: z.number().optional(),
    preference: z.number().optional(),
    bindingSid: z.number().optional(),
    constraints: Constraints,
    ignored: z.array(z.string()).describe('What was asked for as optional, or is not there to avoid.'),
    state: z
      .enum(['down', 'up', 'active', 'going-down', 'going-up', 'absent'])
      .describe('As the router reports it; `absent` if it does not.'),
    setupType: z.enum(['sr-mpls', 'rsvp-te', 'srv6', 'other']),
    wantedLabels: labels.optional(),
    reportedLabels: labels.optional(),
    hops: z.array(NodeRef).describe('Where the labels take traffic; one branch, if there are several.'),
    links: z.array(z.string()).describe('The IDs of the links of all branches.'),
    cost: z.number().optional(),
    movesAt: time.optional().describe('When the hold-down of a better path ends.'),
    lastMove: PolicyMove.optional(),
    problem: PolicyProblem.optional(),
    report: z
      .object({
        plspId: z.number(),
        delegated: z.boolean(),
        administrative: z.boolean(),
        created: z.boolean(),
        sync: z.boolean(),
        identifiers: z
          .object({
            sender: z.string(),
            endpoint: z.string(),
            lspId: z.number(),
            tunnelId: z.number(),
            extendedTunnelId: z.string(),
          })
          .optional(),
        route: z.array(ReportedHop),
      })
      .optional()
      .describe("The router's last report."),
  })
  .meta({ id: 'Policy', description: 'A configured policy, or a path that a router reports.' });
export type Policy = z.infer<typeof Policy>;

export const Policies = z
  .object({
    instances: Pce.shape.instances,
    policies: z.array(Policy),
    next: z.string().optional().describe('The `after` of the next page. Absent on the last one.'),
  })
  .meta({ id: 'Policies' });
export type Policies = z.infer<typeof Policies>;

const splitLabels = (value: string | (string | number)[]): unknown =>
  `${value}`.split(/[\s,/]+/).filter(Boolean);

const NewPolicy = SpeakerQuery.extend({
  from: name.describe('The head end: a host name, router ID, system ID, address or node ID.'),
  to: name,
  color: wholeNumber(1, 2 ** 32 - 1),
  name: name.optional().describe('By default bgpls-FROM-TO-COLOR.'),
  preference: wholeNumber(0, 2 ** 32 - 1)
    .optional()
    .describe('By default 100.'),
  bindingSid: wholeNumber(LABELS.min, LABELS.max).optional(),
  pccAddress: name
    .optional()
    .describe("The address of the head end's session, if the topology does not show it."),
  segments: z
    .preprocess(splitLabels, z.array(wholeNumber(LABELS.min, LABELS.max)).min(1).max(MAX_SEGMENTS))
    .optional()
    .describe('Labels from the top, in place of a computed path.'),
  ...Constraints.shape,
  dryRun: z.boolean().optional().describe('Store nothing.'),
}).meta({ id: 'NewPolicy' });

const AddedPolicy = z
  .object({
    name: z.string(),
    from: z.string(),
    stored: z.boolean(),
    labels: labels.optional().describe('What the head end would get now.'),
    path: Path.optional(),
    warnings: z.array(z.string()).describe('Why it would not be put on the router now.'),
  })
  .meta({ id: 'AddedPolicy' });
export type AddedPolicy = z.infer<typeof AddedPolicy>;

export const pceEndpoints = {
  'GET /pce': { summary: 'The PCE instances and their sessions', input: z.strictObject({}), output: Pce },
  'GET /policies': {
    summary: 'The policies, and all other paths that routers report over PCEP',
    input: z.strictObject({
      name: name.optional(),
      from: name.optional().describe("The head end: its name, its node ID or its session's address."),
      limit: wholeNumber(1, 10_000).default(1000),
      after: z.string().optional(),
    }),
    output: Policies,
  },
  'POST /policies': {
    summary: 'Add a policy, or try one',
    input: NewPolicy,
    output: AddedPolicy,
    status: 201,
  },
  'DELETE /policies': {
    summary: 'Remove a policy, also from its router',
    input: z.strictObject({
      name,
      from: name.optional().describe('Needed if several head ends have that name.'),
    }),
    output: z.object({ name: z.string(), from: z.string() }),
  },
} as const satisfies Record<string, Endpoint>;

/** What a PCE instance says of itself each second. `waiting` are the routers on which it would act, but may not. */
export type PceSummary = z.infer<typeof PceInstance> & { sessions: PcepSession[]; waiting: string[] };

/** A gateway asks an instance for the paths of one session, or without one for the policies that have none. */
export interface PceQuestion {
  address?: string;
  name?: string;
  after?: string;
}

/** In the order of their keys. */
export interface PceAnswer {
  items: [key: string, policy: Policy][];
  hasMore: boolean;
}
