import { ROUTE_TYPES, type RouteType } from '@bgpls/graph/route-types';
import { z } from 'zod';
import {
  Assumption,
  NodeRef,
  oneOf,
  pagedAnswer,
  TopologyQuery,
  topologyAnswer,
  wholeNumber,
} from './common.ts';
import { scenarioShape } from './scenario.ts';
import { ListQuery } from './topology.ts';

export const TableQuery = TopologyQuery.extend({
  ...scenarioShape,
  node: z.string().trim().min(1).describe('A host name, router ID, system ID, address or node ID.'),
  algorithm: wholeNumber(0, 255)
    .optional()
    .describe('By default 0: plain routing, with the SRv6 locators of every algorithm.'),
  topology: wholeNumber(0, 4095).optional().describe('The multi-topology ID. By default both 0 and 2.'),
});

export const RoutesQuery = TableQuery.extend({
  address: z
    .string()
    .trim()
    .min(1)
    .optional()
    .describe('Only the route that this address or prefix would take.'),
  backup: oneOf('link', 'node')
    .optional()
    .describe("Also each route's TI-LFA repair against the loss of its link or next hop."),
  limit: ListQuery.shape.limit,
  after: ListQuery.shape.after,
});

export const TraceQuery = TableQuery.extend({
  address: z.string().trim().min(1).describe("An address, or a router's name for its router ID."),
});

export const NextHop = z
  .object({
    node: NodeRef,
    address: z.string().optional().describe("The neighbour's address on the link."),
    link: z.string().describe('The ID of the link by which the router sends.'),
    localAddress: z.string().optional(),
    localId: z.number().optional(),
    labels: z
      .array(z.number())
      .optional()
      .describe(
        'Outermost first, where the prefix has a SID. 3 is implicit null, and 0 and 2 are explicit null.',
      ),
  })
  .meta({ id: 'NextHop' });
export type NextHop = z.infer<typeof NextHop>;

const chosenRoute = z.object({
  prefix: z.string(),
  type: z.enum(Object.keys(ROUTE_TYPES) as [RouteType]),
  metric: z.number().describe('For an OSPF type 2 external, the external metric alone.'),
  area: z.string(),
  stale: z.boolean(),
});

export const Unprotected = z.object({
  reason: z.enum(['no-other-path', 'destination', 'no-sid', 'msd']),
  message: z.string(),
});

export const RouterRoute = chosenRoute
  .extend({
    algorithm: z.number(),
    advertisers: z.array(NodeRef).describe('The routers whose advertisements it follows.'),
    nextHops: z.array(NextHop),
    backup: z
      .object({ metric: z.number(), nextHops: z.array(NextHop) })
      .optional()
      .describe('The metric is that after convergence.'),
    ecmp: z.boolean().optional().describe('In place of `backup`: another of its next hops takes over.'),
    unprotected: Unprotected.optional().describe('In place of `backup`: why there is none.'),
    connected: z
      .boolean()
      .optional()
      .describe(
        'The router is on this subnet, and sends there directly although OSPF finds this way cheaper.',
      ),
  })
  .meta({ id: 'RouterRoute' });
export type RouterRoute = z.infer<typeof RouterRoute>;

export const RoutePage = pagedAnswer
  .extend({ node: NodeRef, assumptions: z.array(Assumption), items: z.array(RouterRoute) })
  .meta({ id: 'RoutePage' });
export type RoutePage = z.infer<typeof RoutePage>;

export const Trace = topologyAnswer
  .extend({
    address: z.string(),
    outcome: z
      .enum(['loop', 'black-hole', 'unknown', 'leaves', 'delivered'])
      .describe('The worst that any branch meets.'),
    steps: z
      .array(
        z.object({
          node: NodeRef,
          depth: z.number().describe('The fewest hops by which the packet gets there.'),
          action: z
            .enum(['forwards', 'delivers', 'leaves', 'unknown', 'drops'])
            .describe('`leaves` is out of the IGP, and `unknown` into an area that the feed lacks.'),
          route: chosenRoute.optional(),
          nextHops: z.array(NextHop),
        }),
      )
      .describe('Each router once, the nearest first.'),
    loop: z.array(NodeRef).optional().describe('The routers of one loop, in order.'),
    cutShort: z.boolean().describe('More routers lie on the branches than a trace visits.'),
    assumptions: z.array(Assumption),
  })
  .meta({ id: 'Trace' });
export type Trace = z.infer<typeof Trace>;
