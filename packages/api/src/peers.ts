import { z } from 'zod';
import { time, wholeNumber } from './common.ts';

export const Peer = z
  .object({
    speaker: z.string(),
    address: z.string(),
    description: z.string().optional(),
    as: z.number(),
    passive: z.boolean(),
    dynamic: z.boolean().describe('It came in through a prefix, and is not configured itself.'),
    state: z.enum(['idle', 'connect', 'active', 'opensent', 'openconfirm', 'established']),
    note: z.string().optional().describe('Why it is held idle, or why it sends no link-state routes.'),
    instance: z.string().optional().describe('The session instance that serves it.'),
    establishedAt: time.optional(),
    routerId: z.string().optional(),
    holdTime: z.number().optional().describe('Negotiated, in seconds.'),
    routes: z.number().describe('Received in the present session.'),
    updates: z.number(),
    faultyUpdates: z.number(),
    lastError: z.object({ time, message: z.string() }).optional(),
    faultyMessages: z
      .array(
        z.object({
          time,
          code: z.string(),
          action: z.string(),
          reason: z.string(),
          offset: z.number(),
          path: z.string(),
          hex: z.string(),
        }),
      )
      .describe('The last few, newest first.'),
    ignoredSettings: z.array(z.string()),
  })
  .meta({ id: 'Peer' });
export type Peer = z.infer<typeof Peer>;

export const Peers = z.object({ peers: z.array(Peer) }).meta({ id: 'Peers' });
export type Peers = z.infer<typeof Peers>;

const asNumber = z.union([z.number(), z.string()], { error: 'must be an AS number, plain or dotted' });

export const NewPeer = z
  .strictObject({
    address: z.string(),
    speaker: z.string().optional().describe('May be left out when there is at most one speaker.'),
    as: asNumber.optional().describe("The peer's AS. By default the speaker's, for iBGP."),
    passive: z.boolean().optional().describe('Wait for the peer to connect.'),
    port: wholeNumber(1, 65_535).optional().describe("The peer's port. By default 179."),
    localAddress: z.string().optional(),
    holdTime: wholeNumber(0, 65_535).optional(),
    password: z.string().optional().describe('The TCP MD5 key.'),
    description: z.string().optional(),
    localAs: asNumber.optional().describe('The AS of the speaker, if it must be created. By default `as`.'),
    routerId: z.string().optional().describe('The router ID of the speaker, if it must be created.'),
  })
  .meta({ id: 'NewPeer' });

export const PeerRef = z.object({ speaker: z.string(), address: z.string() }).meta({ id: 'PeerRef' });
export type PeerRef = z.infer<typeof PeerRef>;

export const AddedPeer = PeerRef.extend({
  createdSpeaker: z.object({ as: z.number(), routerId: z.string() }).optional(),
}).meta({ id: 'AddedPeer' });
export type AddedPeer = z.infer<typeof AddedPeer>;
