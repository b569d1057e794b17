/** SRv6 (RFC 9514), under the names of OpenDaylight's 2024 model. */
import {
  type Srv6BgpPeerNode,
  type Srv6EndpointBehavior,
  type Srv6EndXSid,
  type Srv6LanEndXSid,
  type Srv6Locator,
  type Srv6SidAttributes,
  type Srv6SidStructure,
  srv6EndXFlags,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { addressBinary } from './binary.ts';
import { afterFirst, extras, ifPresent, unreadTlvs } from './members.ts';
import { neighborLeaf } from './sids.ts';

const LOCATOR_UP_DOWN = 0x80;

export function sidStructure(structure: Srv6SidStructure): DataObject {
  return {
    'locator-block-length': structure.locatorBlock,
    'locator-node-length': structure.locatorNode,
    'function-length': structure.function,
    'argument-length': structure.argument,
  };
}

export function endpointBehavior({ behavior, flags, algorithm }: Srv6EndpointBehavior): DataObject {
  return { 'endpoint-behavior': behavior, flags, algo: algorithm };
}

export function endXSid(sid: Srv6EndXSid | Srv6LanEndXSid): DataObject {
  return {
    'endpoint-behavior': sid.behavior,
    flags: srv6EndXFlags(sid.flags),
    algo: sid.algorithm,
    weight: sid.weight,
    ...('neighbor' in sid ? neighborLeaf(sid.neighbor) : undefined),
    sid: addressBinary(sid.sid),
    'srv6-sid-structure': ifPresent(sid.structure, sidStructure),
    ...unreadTlvs(sid),
  };
}

export function srv6Locator(locator: Srv6Locator): DataObject {
  return {
    flags: { 'up-down': (locator.flags & LOCATOR_UP_DOWN) !== 0 },
    algo: locator.algorithm,
    metric: locator.metric,
    ...unreadTlvs(locator),
  };
}

function bgpPeerNode(peer: Srv6BgpPeerNode): DataObject {
  return {
    flags: srv6EndXFlags(peer.flags),
    weight: peer.weight,
    'peer-as-number': peer.peerAs,
    'peer-bgp-id': peer.peerBgpId,
  };
}

export function srv6SidAttributes(sid: Srv6SidAttributes): DataObject {
  return {
    'srv6-endpoint-behavior': ifPresent(sid.srv6EndpointBehavior, endpointBehavior),
    'srv6-bgp-peer-node': ifPresent(sid.srv6BgpPeerNodes?.[0], bgpPeerNode),
    'srv6-sid-structure': ifPresent(sid.srv6SidStructure, sidStructure),
    ...extras({ 'additional-srv6-bgp-peer-node': afterFirst(sid.srv6BgpPeerNodes)?.map(bgpPeerNode) }),
  };
}
