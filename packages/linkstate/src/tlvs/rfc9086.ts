/** Egress peer engineering (RFC 9086). */
import { ipv4, rowsOf, u32 } from '../codec/index.ts';
import { peerSidFlags } from '../flags.ts';
import type { LinkAttributes, NodeDescriptors } from '../model/index.ts';
import { adjacencySid } from './rfc9085.ts';

const { once } = rowsOf<NodeDescriptors>('RFC 9086');
const { repeats } = rowsOf<LinkAttributes>('RFC 9086');

export const nodeDescriptorRows = [
  once(516, 'BGP Router-ID', 'bgpRouterId', ipv4, 'bgp-router-id'),
  once(517, 'BGP Confederation Member', 'memberAs', u32, 'member-asn'),
];

const peerSid = adjacencySid(peerSidFlags);

export const linkRows = [
  repeats(1101, 'PeerNode SID', 'peerNodeSids', peerSid, 'peer-node-sid'),
  repeats(1102, 'PeerAdj SID', 'peerAdjacencySids', peerSid, 'peer-adj-sid'),
  repeats(1103, 'PeerSet SID', 'peerSetSids', peerSid, 'peer-set-sids'),
];
