import { z } from 'zod';

export const Status = z
  .object({
    user: z.object({ name: z.string(), role: z.enum(['admin', 'read-only']) }),
    sessionInstances: z.array(z.string()).describe('Those that are running. With none, no peer can connect.'),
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
