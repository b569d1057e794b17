import { z } from 'zod';

export const Status = z
  .object({
    user: z.object({ name: z.string(), role: z.enum(['admin', 'read-only']) }),
    sessionInstances: z.array(z.string()).describe('Those that are running. With none, no peer can connect.'),
    health: z
      .array(
        z.object({
          service: z.string(),
          instance: z.string().optional().describe('Absent when the service has no instance.'),
          check: z.string().describe('As in `/readyz` and the metric `bgpls_problem`.'),
          severity: z.enum(['error', 'warning']).describe('With an error, the instance cannot do its job.'),
          message: z.string(),
        }),
      )
      .describe('What is wrong with the collector or its servers. Empty when all is well.'),
    speakers: z.array(
      z.object({
        name: z.string(),
        as: z.number(),
        routerId: z.string(),
        routes: z.number().describe('In the Loc-RIB.'),
        peers: z.number(),
        establishedPeers: z.number(),
      }),
    ),
  })
  .meta({ id: 'Status' });
export type Status = z.infer<typeof Status>;
