import type { BodyNode } from '@bgpls/restconf';
import { formatSegment, leaves, parseBody, parseLeaf, quote, RestconfError } from '@bgpls/restconf';
import { type ConfigDocument, neighborsOf, protocolsOf } from './document.ts';
import { createEdit, deleteEdit, type Edit } from './edit.ts';
import { LINKSTATE } from './openconfig.ts';
import { resolveTarget, type Step } from './target.ts';

/** The common settings of a link-state neighbour. They are validated as any RESTCONF body is. */
export interface NewPeer {
  /** May be left out while there is at most one. */
  speaker?: string;
  address: string;
  peerAs?: number | string;
  passive?: boolean;
  remotePort?: number | string;
  localAddress?: string;
  holdTime?: number | string;
  password?: string;
  description?: string;
  /** Used if the speaker does not exist yet. */
  createSpeaker?: { as: number | string; routerId: string };
}

export interface PeerEdit extends Edit {
  /** The speaker is known once the edit has been applied. */
  peer: { speaker: string; address: string };
}

/** The name in OpenDaylight's own example configuration, which its clients assume. */
const DEFAULT_SPEAKER = 'example-bgp-rib';
const PROTOCOLS = 'network-instances/network-instance=global-bgp/protocols';
const FAMILIES = { 'afi-safi': [{ 'afi-safi-name': LINKSTATE }] };

function target(text: string): Step[] {
  return resolveTarget({ flavour: 'rfc8040', text });
}

function neighborsPath(speaker: string): string {
  return `${PROTOCOLS}/${formatSegment('rfc8040', 'protocol', ['BGP', speaker])}/bgp/neighbors`;
}

/** Leaves out the containers in which nothing is set. */
function body(value: object): BodyNode[] {
  const json = JSON.stringify(value, (_member, inner: unknown) =>
    /^({"config":)?{}}?$/.test(JSON.stringify(inner) ?? '') ? undefined : inner,
  );
  return parseBody(Buffer.from(json));
}

function chooseSpeaker(document: ConfigDocument, wanted: string | undefined): string {
  const names = protocolsOf(document).map(({ name }) => name);
  if (wanted === undefined && names.length > 1) {
    throw new RestconfError('missing-element', `Name one of the speakers: ${names.map(quote).join(', ')}`);
  }
  return String(parseLeaf(leaves.name, wanted ?? names[0] ?? DEFAULT_SPEAKER, 'speaker'));
}

function speakerBody(name: string, { createSpeaker }: NewPeer): BodyNode[] {
  if (!createSpeaker) {
    throw new RestconfError(
      'missing-element',
      `There is no speaker ${quote(name)} yet: give its AS number and router ID to create it`,
    );
  }
  const global = {
    config: { as: createSpeaker.as, 'router-id': createSpeaker.routerId },
    'afi-safis': FAMILIES,
  };
  return body({ protocol: { identifier: 'BGP', name, bgp: { global } } });
}

function neighborBody(peer: NewPeer): BodyNode[] {
  const transport = {
    'passive-mode': peer.passive,
    'remote-port': peer.remotePort,
    'local-address': peer.localAddress,
  };
  return body({
    neighbor: {
      'neighbor-address': peer.address,
      config: { 'peer-as': peer.peerAs, 'auth-password': peer.password, description: peer.description },
      timers: { config: { 'hold-time': peer.holdTime } },
      transport: { config: transport },
      'afi-safis': FAMILIES,
    },
  });
}

function peerEdit(
  address: string,
  change: (document: ConfigDocument, canonical: string) => string,
): PeerEdit {
  const peer = { speaker: '', address: String(parseLeaf(leaves.address, address, 'address')) };
  return {
    peer,
    target: [],
    apply(document) {
      peer.speaker = change(document, peer.address);
      return { created: false };
    },
  };
}

export function addPeerEdit(peer: NewPeer): PeerEdit {
  return peerEdit(peer.address, (document) => {
    const speaker = chooseSpeaker(document, peer.speaker);
    if (!protocolsOf(document).some(({ name }) => name === speaker)) {
      createEdit(target(PROTOCOLS), speakerBody(speaker, peer)).apply(document);
    }
    createEdit(target(neighborsPath(speaker)), neighborBody(peer)).apply(document);
    return speaker;
  });
}

/** An address belongs to one speaker only, so that need not be named. */
export function removePeerEdit(address: string, speaker?: string): PeerEdit {
  return peerEdit(address, (document, canonical) => {
    const owner = protocolsOf(document)
      .filter(({ name }) => name === (speaker ?? name))
      .find((each) => neighborsOf(each).some((neighbor) => neighbor['neighbor-address'] === canonical));
    if (!owner) throw new RestconfError('data-missing', `There is no neighbor ${quote(canonical)}`);
    deleteEdit(target(`${neighborsPath(owner.name)}/neighbor=${canonical}`)).apply(document);
    return owner.name;
  });
}
