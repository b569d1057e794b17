// How single values of the decoded model read in the tree. A value that is not listed here is printed as it is.
import { formatBandwidth, formatDelay } from '@bgpls/api/format';
import {
  adjacencySidFlags,
  bindingSidFlags,
  candidatePathFlags,
  formatIsisArea,
  igpFlags,
  mplsProtocolFlags,
  nodeFlags,
  peerSidFlags,
  prefixAttributeFlags,
  prefixSidFlags,
  protocolName,
  rangeFlags,
  srCapabilityFlags,
  srv6EndXFlags,
  standardApplications,
} from '@bgpls/linkstate';
import { terminalText } from '@bgpls/runtime/base';

type Format<Value> = (value: Value, protocolId: number) => string;
type FlagNames<Value> = (flags: Value, protocolId: number) => Partial<Record<string, boolean>>;

const PERCENT_PER_LOSS_UNIT = 0.000003;

const ACRONYMS =
  'ABR AFI AIGP AS ASBR BGP ERO ID IGP IPv4 IPv6 L2 LAN LDP LFA LS LSP MED MPLS MSD NSSA OSPF PHP RSVP SAFI';
const SPELLINGS = new Map([
  ...`${ACRONYMS} SID SR SRGB SRLG SRMS SRv6 TE X`
    .split(' ')
    .flatMap((word) => [
      [word.toLowerCase(), word] as const,
      [`${word.toLowerCase()}s`, `${word}s`] as const,
    ]),
  ['isis', 'IS-IS'],
  ['asns', 'ASNs'],
]);

/** `ipv4InterfaceAddress` as `IPv4 interface address`. */
export function label(key: string): string {
  const words = key.split(/(?=[A-Z])/).map((word) => word.toLowerCase());
  return words.map((word) => SPELLINGS.get(word) ?? word).join(' ');
}

function hex(value: number | string): string {
  return `0x${value.toString(16).padStart(2, '0')}`;
}

function withNames<Value extends number | string>(names: FlagNames<Value>): Format<Value> {
  return (flags, protocolId) => {
    const set = Object.entries(names(flags, protocolId)).flatMap(([name, isSet]) =>
      isSet ? label(name) : [],
    );
    return flags === '' ? 'none' : hex(flags) + (set.length > 0 ? ` (${set.join(', ')})` : '');
  };
}

function each<Value>(keys: string, format: Format<Value>): [string, Format<Value>][] {
  return keys.split(' ').map((key) => [key, format]);
}

/** By `parent.key`, or by `key` alone. */
const NUMBERS = new Map<string, Format<number>>([
  ['protocolId', protocolName],
  ['communities', (value) => `${value >>> 16}:${value & 0xffff}`],
  ['loss.value', (value) => `${Number((value * PERCENT_PER_LOSS_UNIT).toFixed(6))} %`],
  ['nodeFlags', withNames(nodeFlags)],
  ['igpFlags', withNames(igpFlags)],
  ['mplsProtocols', withNames(mplsProtocolFlags)],
  ['prefixSids.flags', withNames(prefixSidFlags)],
  ['ranges.flags', withNames(rangeFlags)],
  ['bindingSids.flags', withNames(bindingSidFlags)],
  ['srCapabilities.flags', withNames(srCapabilityFlags)],
  ['candidatePathState.flags', withNames(candidatePathFlags)],
  ...each('adjacencySids.flags lanAdjacencySids.flags', withNames(adjacencySidFlags)),
  ...each('peerNodeSids.flags peerAdjacencySids.flags peerSetSids.flags', withNames(peerSidFlags)),
  ...each('srv6EndXSids.flags srv6LanEndXSids.flags srv6BgpPeerNodes.flags', withNames(srv6EndXFlags)),
  ...each<number>('flags srv6CapabilityFlags linkProtection adminGroup extendedAdminGroup', hex),
  ...each<number>('excludeAny includeAny includeAll', hex),
  ...each('delay.value delayRange.min delayRange.max delayVariation', formatDelay),
  ...each<number>('holdTime restartTime', (seconds) => `${seconds} s`),
]);

const TEXTS = new Map<string, Format<string>>([
  ['isisAreas', formatIsisArea],
  ['prefixAttributeFlags', withNames(prefixAttributeFlags)],
  ['standardApplications', withNames(standardApplications)],
]);

export function formatValue(value: unknown, key: string, parent: string, protocolId: number): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') {
    if (/bandwidth$/i.test(key)) return formatBandwidth(value * 8);
    return (NUMBERS.get(`${parent}.${key}`) ?? NUMBERS.get(key))?.(value, protocolId) ?? String(value);
  }
  const text = Buffer.isBuffer(value) ? value.toString('hex') : String(value);
  return TEXTS.get(key)?.(text, protocolId) ?? (terminalText(text) || 'none');
}
