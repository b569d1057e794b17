import { isDeepStrictEqual } from 'node:util';
import { quote, RestconfError } from '@bgpls/restconf';
import { type ConfigDocument, neighborsOf, protocolsOf } from './document.ts';
import { type Given, read } from './given-values.ts';
import type { NeighborData, ProtocolData } from './openconfig.ts';
import { resolveConfig } from './resolve.ts';
import {
  asIsProvisional,
  createSpeaker,
  DEFAULT_SPEAKER,
  type Identity,
  identityOf,
  linkStateOnly,
  peerNamesOf,
  type ReportingEdit,
  reportingEdit,
  setIdentity,
  setProvisionalAs,
  settleAs,
} from './speakers.ts';

/** The common settings of a link-state neighbour. One left out is kept, and null or no text gives the default. */
export interface PeerChange {
  address: string;
  /** An address belongs to one speaker only, so this is needed only to add a peer where there are several. */
  speaker?: string;
  peerAs?: Given | null;
  passive?: boolean | null;
  remotePort?: Given | null;
  localAddress?: string | null;
  holdTime?: Given | null;
  maxPrefixes?: Given | null;
  password?: string | null;
  description?: string | null;
  enabled?: boolean;
  /** The speaker's identity, which only its sole peer may change. */
  localAs?: Given;
  routerId?: string;
  /** The peer has had a session, so the speaker's AS is no typing error. */
  hasWorked?: boolean;
}

export interface PeerOutcome {
  speaker: string;
  address: string;
  createdSpeaker?: Identity;
  changedSpeaker?: Identity;
}

/** Unspecified, multicast and broadcast addresses, in canonical text. */
const NO_HOST = /^(0\.0\.0\.0$|::$|2(2[4-9]|3\d)\.|ff[\da-f]{2}:|255\.255\.255\.255$)/;

type Subject = 'timers' | 'transport';

/** Where each setting is stored: its subject, if it is not in the neighbour's own `config`, and its leaf. */
const LEAVES = {
  peerAs: { leaf: 'peer-as', words: 'AS' },
  password: { leaf: 'auth-password', words: 'TCP MD5 key' },
  description: { leaf: 'description', words: 'description' },
  maxPrefixes: { leaf: 'bgpls:max-prefixes', words: 'route limit' },
  enabled: { leaf: 'bgpls:enabled', words: 'state' },
  holdTime: { subject: 'timers', leaf: 'hold-time', words: 'hold time' },
  passive: { subject: 'transport', leaf: 'passive-mode', words: 'passive mode' },
  remotePort: { subject: 'transport', leaf: 'remote-port', words: 'port' },
  localAddress: { subject: 'transport', leaf: 'local-address', words: 'local address' },
} satisfies Record<string, { subject?: Subject; leaf: string; words: string }>;

type Setting = keyof typeof LEAVES;
/** An undefined value stands for the default. */
type Settings = Map<Setting, Given | boolean | undefined>;

function readSettings(change: PeerChange): Settings {
  const settings: Settings = new Map();
  for (const name of Object.keys(LEAVES) as Setting[]) {
    const given = change[name];
    if (given === undefined) continue;
    if (given === null || given === '') settings.set(name, undefined);
    else if (typeof given === 'boolean') settings.set(name, given);
    else settings.set(name, read[name as Setting & keyof typeof read](given));
  }
  return settings;
}

/** Leaves no empty container behind. */
function writeSettings(neighbor: NeighborData, settings: Settings): void {
  for (const [name, value] of settings) {
    const { subject, leaf }: { subject?: Subject; leaf: string } = LEAVES[name];
    const config: Record<string, unknown> = {
      ...(subject ? neighbor[subject] : neighbor)?.config,
      [leaf]: value,
    };
    if (value === undefined) delete config[leaf];
    if (Object.keys(config).length === 0) delete neighbor[subject ?? 'config'];
    else Object.assign(neighbor, subject ? { [subject]: { config } } : { config });
  }
}

/** A peer group wins over its members. A change that it would undo must not pass for made. */
function checkEffect(document: ConfigDocument, { speaker, address }: PeerOutcome, settings: Settings): void {
  const { neighbors = [] } = resolveConfig(document).speakers.find(({ name }) => name === speaker) ?? {};
  const resolved = neighbors.find((each) => each.address === address);
  for (const [name, value] of settings) {
    if (value === undefined || resolved?.[name] === value) continue;
    const group = `the peer group ${quote(resolved?.peerGroup ?? '')}`;
    const reason =
      name === 'enabled'
        ? `${address} is held down by its speaker or its peer group`
        : `the ${LEAVES[name].words} of ${address} comes from ${group}`;
    throw new RestconfError('in-use', `${reason}, which is changed over RESTCONF`);
  }
}

/** While a speaker has one peer, that peer's settings may correct the speaker's too. */
function adjustSpeaker(speaker: ProtocolData, change: PeerChange, settings: Settings): Identity | undefined {
  const before = identityOf(speaker);
  const isSolePeer = peerNamesOf(speaker).length === 1;
  const peerAs = settings.get('peerAs');
  if (change.hasWorked || !isSolePeer) settleAs(speaker);
  if (asIsProvisional(speaker) && typeof peerAs === 'number') setProvisionalAs(speaker, peerAs);
  setIdentity(speaker, { as: change.localAs, routerId: change.routerId });
  const after = identityOf(speaker);
  if (isDeepStrictEqual(before, after)) return undefined;
  if (isSolePeer) return after;
  throw new RestconfError(
    'data-exists',
    `the speaker ${quote(speaker.name)} exists already, with AS ${before.as} and router ID ${before.routerId}; ` +
      'it has other peers, so edit the speaker itself',
  );
}

function speakerFor(document: ConfigDocument, wanted: string | undefined): string {
  const names = protocolsOf(document).map(({ name }) => name);
  if (wanted === undefined && names.length > 1) {
    const choice = names.map(quote).join(', ');
    throw new RestconfError('missing-element', `there are several speakers, so name one of ${choice}`);
  }
  return read.speaker(wanted ?? names[0] ?? DEFAULT_SPEAKER);
}

function findPeer(
  document: ConfigDocument,
  address: string,
  speakerName?: string,
): { speaker: ProtocolData; neighbor: NeighborData } | undefined {
  for (const speaker of protocolsOf(document)) {
    const neighbor = neighborsOf(speaker).find((each) => each['neighbor-address'] === address);
    if (neighbor && speaker.name === (speakerName ?? speaker.name)) return { speaker, neighbor };
  }
  return undefined;
}

function setNeighbors(speaker: ProtocolData, neighbor: NeighborData[]): void {
  const neighbors = neighbor.length > 0 ? { neighbor } : {};
  speaker['bgp-openconfig-extensions:bgp'] = { ...speaker['bgp-openconfig-extensions:bgp'], neighbors };
}

function firstSpeaker(
  document: ConfigDocument,
  name: string,
  { peerAs, localAs }: PeerChange,
  routerId: string,
): ProtocolData {
  const identity = { routerId: read.routerId(routerId) };
  if (localAs !== undefined)
    return createSpeaker(document, name, { ...identity, as: read.speakerAs(localAs) });
  if (!peerAs) {
    const message = "the first peer creates its speaker, so the peer's AS number is required";
    throw new RestconfError('invalid-value', message);
  }
  const as = read.peerAs(peerAs);
  const speaker = createSpeaker(document, name, { ...identity, as });
  setProvisionalAs(speaker, as);
  return speaker;
}

/** Creates the speaker too, if need be. */
export function addPeerEdit(peer: PeerChange, defaultRouterId: string): ReportingEdit<PeerOutcome> {
  const address = read.address(peer.address);
  if (NO_HOST.test(address))
    throw new RestconfError('invalid-value', `no router can have the address ${address}`);
  const settings = readSettings(peer);
  return reportingEdit((document) => {
    const name = speakerFor(document, peer.speaker);
    if (findPeer(document, address, name))
      throw new RestconfError('data-exists', `${address} is a peer already`);
    const existing = protocolsOf(document).find((each) => each.name === name);
    const speaker = existing ?? firstSpeaker(document, name, peer, peer.routerId ?? defaultRouterId);
    const neighbor = { 'neighbor-address': address, 'afi-safis': linkStateOnly() };
    writeSettings(neighbor, settings);
    setNeighbors(speaker, [...neighborsOf(speaker), neighbor]);
    return existing
      ? { speaker: name, address, changedSpeaker: adjustSpeaker(speaker, peer, settings) }
      : { speaker: name, address, createdSpeaker: identityOf(speaker) };
  });
}

function existingPeer(document: ConfigDocument, peer: PeerChange): NonNullable<ReturnType<typeof findPeer>> {
  const address = read.address(peer.address);
  const found = findPeer(document, address, peer.speaker);
  if (!found) throw new RestconfError('data-missing', `there is no peer ${address}`);
  return found;
}

export function changePeerEdit(change: PeerChange): ReportingEdit<PeerOutcome> {
  const settings = readSettings(change);
  return reportingEdit((document) => {
    const { speaker, neighbor } = existingPeer(document, change);
    writeSettings(neighbor, settings);
    const changedSpeaker = adjustSpeaker(speaker, change, settings);
    const outcome = { speaker: speaker.name, address: neighbor['neighbor-address'], changedSpeaker };
    checkEffect(document, outcome, settings);
    return outcome;
  });
}

export function removePeerEdit(
  peer: Pick<PeerChange, 'address' | 'speaker' | 'hasWorked'>,
): ReportingEdit<PeerOutcome> {
  return reportingEdit((document) => {
    const { speaker, neighbor } = existingPeer(document, peer);
    if (peer.hasWorked) settleAs(speaker);
    setNeighbors(
      speaker,
      neighborsOf(speaker).filter((each) => each !== neighbor),
    );
    return { speaker: speaker.name, address: neighbor['neighbor-address'] };
  });
}
