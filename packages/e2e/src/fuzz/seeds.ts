import { gzipSync } from 'node:zlib';
import {
  encodeKeepalive,
  encodeNotification,
  encodeOpen,
  encodeRouteRefresh,
  LINK_STATE_FAMILY,
  Notifications,
  type PathAttributes,
  withShutdownMessage,
} from '@bgpls/bgp';
import {
  inFragments,
  ipPacket,
  LAYOUTS,
  mrtRecord,
  pcapFile,
  pcapngFile,
  printed,
  segmentsOf,
  TUNNELS,
} from '@bgpls/capture/testing';
import {
  encodeAnnouncement,
  encodeEndOfRib,
  encodeLinkStateAttributes,
  encodeNlri,
  encodeWithdrawal,
  Protocol,
} from '@bgpls/linkstate';
import { Sampler } from '@bgpls/linkstate/testing';
import { generateNetwork } from '@bgpls/simulator';
import { corpusCases } from '@bgpls/testkit';
import { pcepFiles, pcepMessages } from './pcep.ts';

/** Sound inputs, to be damaged. */
export interface Seeds {
  updates: Buffer[];
  nlris: Buffer[];
  /** The TLVs of link-state attributes, each with its header. */
  tlvs: Buffer[];
  streams: Buffer[];
  files: Buffer[];
  /** Captures through tunnels, and in fragments. */
  tunnels: Buffer[];
  /** Messages and parts of them, in every layout of text. */
  pastes: Buffer[];
  pcep: Buffer[];
}

interface RouteSeed {
  nlri: Buffer;
  linkState: Buffer;
}

export const PLAIN_PATH: PathAttributes = { origin: 'igp', asPath: [], nextHop: '10.0.0.1' };

const FULL_PATH: PathAttributes = {
  origin: 'egp',
  asPath: [
    { type: 'sequence', asns: [65_001, 70_000] },
    { type: 'set', asns: [1] },
  ],
  nextHop: '2001:db8::1',
  linkLocalNextHop: 'fe80::1',
  med: 5,
  localPref: 100,
  atomicAggregate: true,
  aggregator: { as: 70_000, address: '10.0.0.2' },
  communities: [0xffff_ff01],
  originatorId: '10.0.0.3',
  clusterList: ['10.0.0.4'],
  extendedCommunities: ['0002fde800000001'],
  largeCommunities: ['1:2:3'],
  aigp: '9',
  prefixSid: { labelIndex: 7, originatorSrgb: [{ base: 16_000, size: 8000 }] },
  unrecognized: [{ type: 200, flags: 0xc0, value: '01' }],
};

const SAMPLED_ROUTES = 400;
/** Longer inputs are slower, and reach no other code. */
const MAX_LENGTH = 1000;

function splitTlvs(bytes: Buffer): Buffer[] {
  const tlvs: Buffer[] = [];
  for (let rest = bytes; rest.length > 0; rest = rest.subarray(4 + rest.readUInt16BE(2))) {
    tlvs.push(rest.subarray(0, 4 + rest.readUInt16BE(2)));
  }
  return tlvs;
}

/** At most a few of each type, so that rare types are damaged as often as common ones. */
function balanced(items: Buffer[]): Buffer[] {
  const counts = new Map<number, number>();
  return items.filter((item) => {
    const count = (counts.get(item.readUInt16BE(0)) ?? 0) + 1;
    counts.set(item.readUInt16BE(0), count);
    return count <= 20 && item.length <= MAX_LENGTH;
  });
}

function sessionMessages(): Buffer[] {
  const family = { ...LINK_STATE_FAMILY, send: true, receive: true, forwardingPreserved: true };
  const capabilities = {
    families: [LINK_STATE_FAMILY],
    fourOctetAs: 70_000,
    addPath: [family],
    gracefulRestart: { restarting: true, restartTime: 120, families: [family] },
  };
  const open = { as: 70_000, holdTime: 90, bgpId: '10.0.0.1', capabilities };
  const large = { ...capabilities, unknown: [{ code: 200, value: Buffer.alloc(250) }] };
  return [
    encodeOpen(open),
    encodeOpen({ ...open, capabilities: large }),
    encodeKeepalive(),
    encodeRouteRefresh({ ...LINK_STATE_FAMILY, subtype: 1 }),
    encodeNotification(withShutdownMessage(Notifications.administrativeShutdown, 'für später')),
    encodeEndOfRib(),
  ];
}

function dump(bytes: Buffer): string {
  const rows = bytes.toString('hex').match(/.{1,32}/g) ?? [];
  return rows
    .map((row, index) => `${index.toString(16).padStart(3, '0')}0  ${row.replace(/../g, '$& ')}\n`)
    .join('');
}

function captureFiles(messages: Buffer[]): Buffer[] {
  const stream = Buffer.concat(messages);
  const ipv4 = segmentsOf(stream, 90).map(ipPacket);
  const ipv6 = segmentsOf(stream, 90, {
    sequence: 2 ** 32 - 99,
    from: ['fc00::1', 179],
    to: ['fc00::2', 9],
  }).map(ipPacket);
  const behind = (header: string, packets: Buffer[]): Buffer[] =>
    packets.map((packet) => Buffer.concat([Buffer.from(header, 'hex'), packet]));
  const macs = '02'.repeat(12);
  const hex = messages.map((message) => message.toString('hex')).join('\n');
  return [
    stream,
    gzipSync(stream),
    ...[hex, dump(stream), ipv4.map(dump).join('\n')].map((text) => Buffer.from(text)),
    pcapFile(ipv4),
    pcapFile(behind(`${macs}8100006486dd`, ipv6), { linkType: 1, littleEndian: false }),
    pcapngFile(behind(`${macs}884703e811ff`, ipv4), { linkType: 1 }),
    pcapngFile(behind(`4d4743800000${macs}86dd`, ipv6), { linkType: 178, littleEndian: false }),
    Buffer.concat(messages.map((message, index) => mrtRecord(message, [4, 1, 9][index % 3]))),
  ];
}

function tunnelFiles(messages: Buffer[]): Buffer[] {
  const packets = segmentsOf(Buffer.concat(messages), 120).map(ipPacket);
  return [
    ...Object.values(TUNNELS).map((tunnel) => pcapFile(packets.map(tunnel))),
    ...([4, 6] as const).map((version) =>
      pcapFile(packets.flatMap((packet, id) => inFragments(packet, id, version))),
    ),
  ];
}

function pastesOf(update: Buffer, { nlri, linkState }: RouteSeed): Buffer[] {
  const reach = Buffer.concat([Buffer.from('400447040a00000100', 'hex'), nlri]);
  const parts = [
    ...[16, 19, 23].map((start) => update.subarray(start)),
    reach,
    nlri,
    nlri.subarray(4),
    linkState,
  ];
  return Object.values(LAYOUTS).flatMap((layout, index) =>
    [[update], [parts[index % parts.length] as Buffer]].map((items) => Buffer.from(printed(layout, items))),
  );
}

function updatesOf({ nlri, linkState }: RouteSeed, index: number): Buffer[] {
  const options = {
    twoOctetAs: index % 7 === 0,
    attribute99: index % 11 === 0,
    pathId: index % 13 === 0 ? 1 : undefined,
  };
  const path = index % 3 === 0 ? FULL_PATH : PLAIN_PATH;
  const announcement = encodeAnnouncement({ nlri: [nlri], path, linkState }, options);
  return index % 10 === 0 ? [announcement, encodeWithdrawal([nlri, nlri])] : [announcement];
}

function routeSeeds(): RouteSeed[] {
  const samplers = Array.from({ length: SAMPLED_ROUTES }, (_, seed) => new Sampler(seed));
  const simulated = Array.from(generateNetwork({ routers: 6 }).routes(), ({ nlri, linkState = {} }) => ({
    nlri: encodeNlri(nlri),
    linkState: encodeLinkStateAttributes(linkState, Protocol.isisLevel2),
  }));
  return [
    ...samplers.map((sampler) => ({ nlri: sampler.nlri(), linkState: sampler.linkState() })),
    ...simulated,
  ];
}

/** From the TLV table's sampler, the simulator, and the corpus where it is present. */
export function makeSeeds(): Seeds {
  const corpus = corpusCases().flatMap(({ messages }) => messages.slice(0, 12));
  const routes = routeSeeds();
  const updates = [...routes.flatMap(updatesOf), ...corpus].filter(({ length }) => length <= MAX_LENGTH);
  const session = sessionMessages();
  const [open, , keepalive] = session as [Buffer, Buffer, Buffer];
  const short = updates.filter(({ length }) => length > 100 && length < 200).slice(0, 3);
  return {
    updates,
    nlris: routes.map(({ nlri }) => nlri),
    tlvs: balanced(routes.flatMap(({ linkState }) => splitTlvs(linkState))),
    streams: [...session, Buffer.concat(session)],
    files: [...short.flatMap((update) => captureFiles([open, keepalive, update])), ...pcepFiles()],
    pcep: pcepMessages(),
    tunnels: tunnelFiles([keepalive, ...short.slice(0, 1)]),
    pastes: short.flatMap((update, index) => pastesOf(update, routes.at(-1 - index) as RouteSeed)),
  };
}
