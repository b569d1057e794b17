import { z } from 'zod';
import { time } from './common.ts';

export const Peer = z
  .object({
    speaker: z.string(),
    address: z.string(),
    description: z.string().optional(),
    as: z.number(),
    localAs: z.number().describe('The AS that the collector gives to this peer.'),
    external: z.boolean().describe('The session is eBGP.'),
    enabled: z.boolean(),
    passive: z.boolean(),
    port: z.number().optional().describe('The port that the collector dials.'),
    localAddress: z.string().optional().describe('The address that the collector dials from, if one is set.'),
    configuredHoldTime: z.number().optional().describe('Offered, in seconds.'),
    maxRoutes: z.number().optional().describe('One more ends the session.'),
    hasPassword: z.boolean().describe('It has a TCP MD5 key.'),
    peerGroup: z.string().optional(),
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
    lastError: z
      .object({
        time,
        message: z.string(),
        advice: z.string().optional().describe('What to do about it.'),
        offeredAs: z.number().optional().describe('The AS that the peer has, if that was refused.'),
      })
      .optional()
      .describe('Why there is no session. It goes when one comes up, or the settings change.'),
    lastDown: z.object({ time, message: z.string() }).optional().describe('How the last session ended.'),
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

export const Peers = z
  .object({
    peers: z.array(Peer),
    listeners: z
      .array(z.object({ instance: z.string(), addresses: z.array(z.string()), port: z.number() }))
      .describe('What a router should dial, as each session instance sees itself: before any NAT.'),
    refused: z
      .array(
        z.object({
          address: z.string(),
          localAddress: z.string().describe('The address that it dialled.'),
          time: time.describe('Of its last attempt.'),
          attempts: z.number(),
        }),
      )
      .describe('Up to 20 addresses that connected in the last 10 minutes and are no peers, newest first.'),
  })
  .meta({ id: 'Peers' });
export type Peers = z.infer<typeof Peers>;

/** The configuration checks the value, and words a refusal for people. */
export const numeric = z.union([z.number(), z.string()], { error: 'must be a number, or one as text' });

const peerSettings = {
  address: z.string(),
  as: numeric.nullish().describe("The peer's AS, plain or dotted. By default the speaker's, for iBGP."),
  passive: z.boolean().nullish().describe('Wait for the peer to connect.'),
  port: numeric.nullish().describe("The peer's port. By default 179."),
  localAddress: z.string().nullish().describe('The address to dial from.'),
  holdTime: numeric.nullish().describe('0, or 3 to 65535 seconds. By default 90.'),
  maxRoutes: numeric.nullish().describe('One more ends the session. By default 2,000,000.'),
  password: z.string().nullish().describe('The TCP MD5 key.'),
  description: z.string().nullish(),
  localAs: numeric.optional().describe("The speaker's AS, while it has no other peer. At first it is `as`."),
  routerId: z.string().optional().describe("The speaker's router ID, while it has no other peer."),
};

export const NewPeer = z
  .strictObject({
    ...peerSettings,
    speaker: z.string().optional().describe('May be left out when there is at most one speaker.'),
  })
  .meta({ id: 'NewPeer' });

export const PeerChange = z
  .strictObject({ ...peerSettings, speaker: z.string().trim().optional(), enabled: z.boolean().optional() })
  .meta({ id: 'PeerChange', description: 'What is left out is kept. Null gives a setting its default.' });

export const PeerRef = z.object({ speaker: z.string(), address: z.string() }).meta({ id: 'PeerRef' });
export type PeerRef = z.infer<typeof PeerRef>;

const identity = z.object({ as: z.number(), routerId: z.string() });

export const ChangedPeer = PeerRef.extend({
  changedSpeaker: identity.optional().describe("The speaker's new identity, if that changed too."),
}).meta({ id: 'ChangedPeer' });
export type ChangedPeer = z.infer<typeof ChangedPeer>;

export const AddedPeer = ChangedPeer.extend({ createdSpeaker: identity.optional() }).meta({
  id: 'AddedPeer',
});
export type AddedPeer = z.infer<typeof AddedPeer>;
