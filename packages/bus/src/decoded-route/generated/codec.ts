// Generated from linkstate.proto by scripts/generate-route-codec.ts. Do not edit.
import type * as bgp from '@bgpls/bgp';
import type * as linkstate from '@bgpls/linkstate';
import type { ProtoReader } from '../proto-reader.ts';
import type { ProtoWriter } from '../proto-writer.ts';

const OriginNames = ['igp', 'egp', 'incomplete'] as const;
const AsPathSegmentTypeNames = ['sequence', 'set', 'confed-sequence', 'confed-set'] as const;

export function writeDecodedRoute(writer: ProtoWriter, value: linkstate.DecodedRoute): void {
  {
    const start = writer.uint32(10).open();
    writeNlri(writer, value.nlri);
    writer.close(start);
  }
  {
    const start = writer.uint32(18).open();
    writePathAttributes(writer, value.path);
    writer.close(start);
  }
  if (value.linkState !== undefined) {
    const start = writer.uint32(26).open();
    writeLinkStateAttributes(writer, value.linkState);
    writer.close(start);
  }
}

export function readDecodedRoute(reader: ProtoReader, end: number): linkstate.DecodedRoute {
  const value: linkstate.DecodedRoute = { nlri: undefined as never, path: undefined as never };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 10: value.nlri = readNlri(reader, reader.delimited()); break;
      case 18: value.path = readPathAttributes(reader, reader.delimited()); break;
      case 26: value.linkState = readLinkStateAttributes(reader, reader.delimited()); break;
      default: reader.skip(tag);
    }
  }
  value.nlri ??= readNlri(reader, end);
  value.path ??= readPathAttributes(reader, end);
  return value;
}

function writeRawTlv(writer: ProtoWriter, value: bgp.RawTlv): void {
  writer.uint32(8).uint32(value.code);
  writer.uint32(18).bytes(value.value);
}

function readRawTlv(reader: ProtoReader, end: number): bgp.RawTlv {
  const value: bgp.RawTlv = { code: 0, value: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.code = reader.uint32(); break;
      case 18: value.value = reader.bytes(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeUndecodedTlv(writer: ProtoWriter, value: linkstate.UndecodedTlv): void {
  writer.uint32(8).uint32(value.code);
  writer.uint32(18).bytes(value.value);
  writer.uint32(26).string(value.reason);
}

function readUndecodedTlv(reader: ProtoReader, end: number): linkstate.UndecodedTlv {
  const value: linkstate.UndecodedTlv = { code: 0, value: '', reason: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.code = reader.uint32(); break;
      case 18: value.value = reader.bytes(); break;
      case 26: value.reason = reader.string(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeNlri(writer: ProtoWriter, value: linkstate.Nlri): void {
  if (value.kind === 'node') {
    const start = writer.uint32(10).open();
    writeNodeNlri(writer, value);
    writer.close(start);
  }
  if (value.kind === 'link') {
    const start = writer.uint32(18).open();
    writeLinkNlri(writer, value);
    writer.close(start);
  }
  if (value.kind === 'prefix') {
    const start = writer.uint32(26).open();
    writePrefixNlri(writer, value);
    writer.close(start);
  }
  if (value.kind === 'srv6-sid') {
    const start = writer.uint32(34).open();
    writeSrv6SidNlri(writer, value);
    writer.close(start);
  }
  if (value.kind === 'sr-policy') {
    const start = writer.uint32(42).open();
    writeSrPolicyNlri(writer, value);
    writer.close(start);
  }
  if (value.kind === 'te-lsp') {
    const start = writer.uint32(50).open();
    writeTeLspNlri(writer, value);
    writer.close(start);
  }
  if (value.kind === 'unknown') {
    const start = writer.uint32(58).open();
    writeUnknownNlri(writer, value);
    writer.close(start);
  }
}

function readNlri(reader: ProtoReader, end: number): linkstate.Nlri {
  let value: linkstate.Nlri | undefined;
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 10: value = readNodeNlri(reader, reader.delimited()); break;
      case 18: value = readLinkNlri(reader, reader.delimited()); break;
      case 26: value = readPrefixNlri(reader, reader.delimited()); break;
      case 34: value = readSrv6SidNlri(reader, reader.delimited()); break;
      case 42: value = readSrPolicyNlri(reader, reader.delimited()); break;
      case 50: value = readTeLspNlri(reader, reader.delimited()); break;
      case 58: value = readUnknownNlri(reader, reader.delimited()); break;
      default: reader.skip(tag);
    }
  }
  return value ?? readUnknownNlri(reader, end);
}

function writeNodeDescriptors(writer: ProtoWriter, value: linkstate.NodeDescriptors): void {
  if (value.as !== undefined) {
    writer.uint32(8).uint32(value.as);
  }
  if (value.bgpLsId !== undefined) {
    writer.uint32(16).uint32(value.bgpLsId);
  }
  if (value.ospfAreaId !== undefined) {
    writer.uint32(26).string(value.ospfAreaId);
  }
  if (value.igpRouterId !== undefined) {
    writer.uint32(34).string(value.igpRouterId);
  }
  if (value.bgpRouterId !== undefined) {
    writer.uint32(42).string(value.bgpRouterId);
  }
  if (value.memberAs !== undefined) {
    writer.uint32(48).uint32(value.memberAs);
  }
  if (value.ipv4RouterId !== undefined) {
    writer.uint32(58).string(value.ipv4RouterId);
  }
  if (value.ipv6RouterId !== undefined) {
    writer.uint32(66).string(value.ipv6RouterId);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readNodeDescriptors(reader: ProtoReader, end: number): linkstate.NodeDescriptors {
  const value: linkstate.NodeDescriptors = {  };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.as = reader.uint32(); break;
      case 16: value.bgpLsId = reader.uint32(); break;
      case 26: value.ospfAreaId = reader.string(); break;
      case 34: value.igpRouterId = reader.string(); break;
      case 42: value.bgpRouterId = reader.string(); break;
      case 48: value.memberAs = reader.uint32(); break;
      case 58: value.ipv4RouterId = reader.string(); break;
      case 66: value.ipv6RouterId = reader.string(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeLinkIdentifiers(writer: ProtoWriter, value: linkstate.LinkIdentifiers): void {
  writer.uint32(8).uint32(value.local);
  writer.uint32(16).uint32(value.remote);
}

function readLinkIdentifiers(reader: ProtoReader, end: number): linkstate.LinkIdentifiers {
  const value: linkstate.LinkIdentifiers = { local: 0, remote: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.local = reader.uint32(); break;
      case 16: value.remote = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeNodeNlri(writer: ProtoWriter, value: linkstate.NodeNlri): void {
  writer.uint32(8).uint32(value.protocolId);
  writer.uint32(16).uint64(value.identifier);
  {
    const start = writer.uint32(26).open();
    writeNodeDescriptors(writer, value.local);
    writer.close(start);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readNodeNlri(reader: ProtoReader, end: number): linkstate.NodeNlri {
  const value: linkstate.NodeNlri = { kind: 'node', protocolId: 0, identifier: '0', local: undefined as never };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: value.identifier = reader.uint64(); break;
      case 26: value.local = readNodeDescriptors(reader, reader.delimited()); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  value.local ??= readNodeDescriptors(reader, end);
  return value;
}

function writeLinkNlri(writer: ProtoWriter, value: linkstate.LinkNlri): void {
  writer.uint32(8).uint32(value.protocolId);
  writer.uint32(16).uint64(value.identifier);
  {
    const start = writer.uint32(26).open();
    writeNodeDescriptors(writer, value.local);
    writer.close(start);
  }
  {
    const start = writer.uint32(34).open();
    writeNodeDescriptors(writer, value.remote);
    writer.close(start);
  }
  if (value.linkIds !== undefined) {
    const start = writer.uint32(42).open();
    writeLinkIdentifiers(writer, value.linkIds);
    writer.close(start);
  }
  if (value.ipv4InterfaceAddress !== undefined) {
    writer.uint32(50).string(value.ipv4InterfaceAddress);
  }
  if (value.ipv4NeighborAddress !== undefined) {
    writer.uint32(58).string(value.ipv4NeighborAddress);
  }
  if (value.ipv6InterfaceAddress !== undefined) {
    writer.uint32(66).string(value.ipv6InterfaceAddress);
  }
  if (value.ipv6NeighborAddress !== undefined) {
    writer.uint32(74).string(value.ipv6NeighborAddress);
  }
  if (value.multiTopologyId !== undefined) {
    writer.uint32(80).uint32(value.multiTopologyId);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readLinkNlri(reader: ProtoReader, end: number): linkstate.LinkNlri {
  const value: linkstate.LinkNlri = { kind: 'link', protocolId: 0, identifier: '0', local: undefined as never, remote: undefined as never };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: value.identifier = reader.uint64(); break;
      case 26: value.local = readNodeDescriptors(reader, reader.delimited()); break;
      case 34: value.remote = readNodeDescriptors(reader, reader.delimited()); break;
      case 42: value.linkIds = readLinkIdentifiers(reader, reader.delimited()); break;
      case 50: value.ipv4InterfaceAddress = reader.string(); break;
      case 58: value.ipv4NeighborAddress = reader.string(); break;
      case 66: value.ipv6InterfaceAddress = reader.string(); break;
      case 74: value.ipv6NeighborAddress = reader.string(); break;
      case 80: value.multiTopologyId = reader.uint32(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  value.local ??= readNodeDescriptors(reader, end);
  value.remote ??= readNodeDescriptors(reader, end);
  return value;
}

function writePrefixNlri(writer: ProtoWriter, value: linkstate.PrefixNlri): void {
  writer.uint32(8).uint32(value.protocolId);
  writer.uint32(16).uint64(value.identifier);
  {
    const start = writer.uint32(26).open();
    writeNodeDescriptors(writer, value.local);
    writer.close(start);
  }
  writer.uint32(32).uint32(value.ipVersion);
  if (value.multiTopologyId !== undefined) {
    writer.uint32(40).uint32(value.multiTopologyId);
  }
  if (value.ospfRouteType !== undefined) {
    writer.uint32(48).uint32(value.ospfRouteType);
  }
  if (value.prefix !== undefined) {
    writer.uint32(58).string(value.prefix);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readPrefixNlri(reader: ProtoReader, end: number): linkstate.PrefixNlri {
  const value: linkstate.PrefixNlri = { kind: 'prefix', protocolId: 0, identifier: '0', local: undefined as never, ipVersion: 4 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: value.identifier = reader.uint64(); break;
      case 26: value.local = readNodeDescriptors(reader, reader.delimited()); break;
      case 32: value.ipVersion = reader.uint32() as 4 | 6; break;
      case 40: value.multiTopologyId = reader.uint32(); break;
      case 48: value.ospfRouteType = reader.uint32(); break;
      case 58: value.prefix = reader.string(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  value.local ??= readNodeDescriptors(reader, end);
  return value;
}

function writeSrv6SidNlri(writer: ProtoWriter, value: linkstate.Srv6SidNlri): void {
  writer.uint32(8).uint32(value.protocolId);
  writer.uint32(16).uint64(value.identifier);
  {
    const start = writer.uint32(26).open();
    writeNodeDescriptors(writer, value.local);
    writer.close(start);
  }
  if (value.multiTopologyId !== undefined) {
    writer.uint32(32).uint32(value.multiTopologyId);
  }
  if (value.sid !== undefined) {
    writer.uint32(42).string(value.sid);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readSrv6SidNlri(reader: ProtoReader, end: number): linkstate.Srv6SidNlri {
  const value: linkstate.Srv6SidNlri = { kind: 'srv6-sid', protocolId: 0, identifier: '0', local: undefined as never };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: value.identifier = reader.uint64(); break;
      case 26: value.local = readNodeDescriptors(reader, reader.delimited()); break;
      case 32: value.multiTopologyId = reader.uint32(); break;
      case 42: value.sid = reader.string(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  value.local ??= readNodeDescriptors(reader, end);
  return value;
}

function writeCandidatePathDescriptor(writer: ProtoWriter, value: linkstate.CandidatePathDescriptor): void {
  writer.uint32(8).uint32(value.protocolOrigin);
  writer.uint32(18).string(value.endpoint);
  writer.uint32(24).uint32(value.color);
  writer.uint32(32).uint32(value.originatorAs);
  writer.uint32(42).string(value.originatorAddress);
  writer.uint32(48).uint32(value.discriminator);
}

function readCandidatePathDescriptor(reader: ProtoReader, end: number): linkstate.CandidatePathDescriptor {
  const value: linkstate.CandidatePathDescriptor = { protocolOrigin: 0, endpoint: '', color: 0, originatorAs: 0, originatorAddress: '', discriminator: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolOrigin = reader.uint32(); break;
      case 18: value.endpoint = reader.string(); break;
      case 24: value.color = reader.uint32(); break;
      case 32: value.originatorAs = reader.uint32(); break;
      case 42: value.originatorAddress = reader.string(); break;
      case 48: value.discriminator = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSrPolicyNlri(writer: ProtoWriter, value: linkstate.SrPolicyNlri): void {
  writer.uint32(8).uint32(value.protocolId);
  writer.uint32(16).uint64(value.identifier);
  {
    const start = writer.uint32(26).open();
    writeNodeDescriptors(writer, value.local);
    writer.close(start);
  }
  if (value.candidatePath !== undefined) {
    const start = writer.uint32(34).open();
    writeCandidatePathDescriptor(writer, value.candidatePath);
    writer.close(start);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readSrPolicyNlri(reader: ProtoReader, end: number): linkstate.SrPolicyNlri {
  const value: linkstate.SrPolicyNlri = { kind: 'sr-policy', protocolId: 0, identifier: '0', local: undefined as never };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: value.identifier = reader.uint64(); break;
      case 26: value.local = readNodeDescriptors(reader, reader.delimited()); break;
      case 34: value.candidatePath = readCandidatePathDescriptor(reader, reader.delimited()); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  value.local ??= readNodeDescriptors(reader, end);
  return value;
}

function writeTeLspNlri(writer: ProtoWriter, value: linkstate.TeLspNlri): void {
  writer.uint32(8).uint32(value.protocolId);
  writer.uint32(16).uint64(value.identifier);
  writer.uint32(26).string(value.sender);
  writer.uint32(32).uint32(value.tunnelId);
  writer.uint32(40).uint32(value.lspId);
  writer.uint32(50).string(value.endpoint);
}

function readTeLspNlri(reader: ProtoReader, end: number): linkstate.TeLspNlri {
  const value: linkstate.TeLspNlri = { kind: 'te-lsp', protocolId: 0, identifier: '0', sender: '', tunnelId: 0, lspId: 0, endpoint: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: value.identifier = reader.uint64(); break;
      case 26: value.sender = reader.string(); break;
      case 32: value.tunnelId = reader.uint32(); break;
      case 40: value.lspId = reader.uint32(); break;
      case 50: value.endpoint = reader.string(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeInterAsLink(writer: ProtoWriter, value: linkstate.InterAsLink): void {
  writer.uint32(8).uint32(value.protocolId);
  writer.uint32(16).uint64(value.identifier);
  {
    const start = writer.uint32(26).open();
    writeNodeDescriptors(writer, value.local);
    writer.close(start);
  }
  if (value.linkIds !== undefined) {
    const start = writer.uint32(34).open();
    writeLinkIdentifiers(writer, value.linkIds);
    writer.close(start);
  }
  if (value.ipv4InterfaceAddress !== undefined) {
    writer.uint32(42).string(value.ipv4InterfaceAddress);
  }
  if (value.ipv4NeighborAddress !== undefined) {
    writer.uint32(50).string(value.ipv4NeighborAddress);
  }
  if (value.ipv6InterfaceAddress !== undefined) {
    writer.uint32(58).string(value.ipv6InterfaceAddress);
  }
  if (value.ipv6NeighborAddress !== undefined) {
    writer.uint32(66).string(value.ipv6NeighborAddress);
  }
  if (value.multiTopologyId !== undefined) {
    writer.uint32(72).uint32(value.multiTopologyId);
  }
  if (value.remoteAs !== undefined) {
    writer.uint32(80).uint32(value.remoteAs);
  }
  if (value.remoteIpv4AsbrId !== undefined) {
    writer.uint32(90).string(value.remoteIpv4AsbrId);
  }
  if (value.remoteIpv6AsbrId !== undefined) {
    writer.uint32(98).string(value.remoteIpv6AsbrId);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readInterAsLink(reader: ProtoReader, end: number): linkstate.InterAsLink {
  const value: linkstate.InterAsLink = { protocolId: 0, identifier: '0', local: undefined as never };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: value.identifier = reader.uint64(); break;
      case 26: value.local = readNodeDescriptors(reader, reader.delimited()); break;
      case 34: value.linkIds = readLinkIdentifiers(reader, reader.delimited()); break;
      case 42: value.ipv4InterfaceAddress = reader.string(); break;
      case 50: value.ipv4NeighborAddress = reader.string(); break;
      case 58: value.ipv6InterfaceAddress = reader.string(); break;
      case 66: value.ipv6NeighborAddress = reader.string(); break;
      case 72: value.multiTopologyId = reader.uint32(); break;
      case 80: value.remoteAs = reader.uint32(); break;
      case 90: value.remoteIpv4AsbrId = reader.string(); break;
      case 98: value.remoteIpv6AsbrId = reader.string(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  value.local ??= readNodeDescriptors(reader, end);
  return value;
}

function writeUnknownNlri(writer: ProtoWriter, value: linkstate.UnknownNlri): void {
  writer.uint32(8).uint32(value.type);
  writer.uint32(18).bytes(value.value);
  if (value.interAsLink !== undefined) {
    const start = writer.uint32(26).open();
    writeInterAsLink(writer, value.interAsLink);
    writer.close(start);
  }
}

function readUnknownNlri(reader: ProtoReader, end: number): linkstate.UnknownNlri {
  const value: linkstate.UnknownNlri = { kind: 'unknown', type: 0, value: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.type = reader.uint32(); break;
      case 18: value.value = reader.bytes(); break;
      case 26: value.interAsLink = readInterAsLink(reader, reader.delimited()); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writePathAttributes(writer: ProtoWriter, value: linkstate.PathAttributes): void {
  writer.uint32(8).uint32(OriginNames.indexOf(value.origin));
  {
    for (const item of value.asPath) {
      const start = writer.uint32(18).open();
      writeAsPathSegment(writer, item);
      writer.close(start);
    }
  }
  if (value.nextHop !== undefined) {
    writer.uint32(26).string(value.nextHop);
  }
  if (value.linkLocalNextHop !== undefined) {
    writer.uint32(34).string(value.linkLocalNextHop);
  }
  if (value.med !== undefined) {
    writer.uint32(40).uint32(value.med);
  }
  if (value.localPref !== undefined) {
    writer.uint32(48).uint32(value.localPref);
  }
  if (value.atomicAggregate !== undefined) {
    writer.uint32(56).bool(value.atomicAggregate);
  }
  if (value.aggregator !== undefined) {
    const start = writer.uint32(66).open();
    writeAggregator(writer, value.aggregator);
    writer.close(start);
  }
  if (value.communities !== undefined) {
    const start = writer.uint32(74).open();
    for (const item of value.communities) writer.uint32(item);
    writer.close(start);
  }
  if (value.originatorId !== undefined) {
    writer.uint32(82).string(value.originatorId);
  }
  if (value.clusterList !== undefined) {
    for (const item of value.clusterList) {
      writer.uint32(90).string(item);
    }
  }
  if (value.extendedCommunities !== undefined) {
    for (const item of value.extendedCommunities) {
      writer.uint32(98).bytes(item);
    }
  }
  if (value.largeCommunities !== undefined) {
    for (const item of value.largeCommunities) {
      writer.uint32(106).string(item);
    }
  }
  if (value.aigp !== undefined) {
    writer.uint32(112).uint64(value.aigp);
  }
  if (value.prefixSid !== undefined) {
    const start = writer.uint32(122).open();
    writeBgpPrefixSid(writer, value.prefixSid);
    writer.close(start);
  }
  if (value.unrecognized !== undefined) {
    for (const item of value.unrecognized) {
      const start = writer.uint32(130).open();
      writeUnrecognizedAttribute(writer, item);
      writer.close(start);
    }
  }
}

function readPathAttributes(reader: ProtoReader, end: number): linkstate.PathAttributes {
  const value: linkstate.PathAttributes = { origin: OriginNames[0], asPath: [] };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.origin = reader.named(OriginNames); break;
      case 18: if (value.asPath) value.asPath.push(readAsPathSegment(reader, reader.delimited())); else value.asPath = [readAsPathSegment(reader, reader.delimited())]; break;
      case 26: value.nextHop = reader.string(); break;
      case 34: value.linkLocalNextHop = reader.string(); break;
      case 40: value.med = reader.uint32(); break;
      case 48: value.localPref = reader.uint32(); break;
      case 56: value.atomicAggregate = reader.bool(); break;
      case 66: value.aggregator = readAggregator(reader, reader.delimited()); break;
      case 72: if (value.communities) value.communities.push(reader.uint32()); else value.communities = [reader.uint32()]; break;
      case 74: for (const last = reader.delimited(); reader.before(last); ) { if (value.communities) value.communities.push(reader.uint32()); else value.communities = [reader.uint32()]; } break;
      case 82: value.originatorId = reader.string(); break;
      case 90: if (value.clusterList) value.clusterList.push(reader.string()); else value.clusterList = [reader.string()]; break;
      case 98: if (value.extendedCommunities) value.extendedCommunities.push(reader.bytes()); else value.extendedCommunities = [reader.bytes()]; break;
      case 106: if (value.largeCommunities) value.largeCommunities.push(reader.string()); else value.largeCommunities = [reader.string()]; break;
      case 112: value.aigp = reader.uint64(); break;
      case 122: value.prefixSid = readBgpPrefixSid(reader, reader.delimited()); break;
      case 130: if (value.unrecognized) value.unrecognized.push(readUnrecognizedAttribute(reader, reader.delimited())); else value.unrecognized = [readUnrecognizedAttribute(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeAsPathSegment(writer: ProtoWriter, value: bgp.AsPathSegment): void {
  writer.uint32(8).uint32(AsPathSegmentTypeNames.indexOf(value.type));
  {
    const start = writer.uint32(18).open();
    for (const item of value.asns) writer.uint32(item);
    writer.close(start);
  }
}

function readAsPathSegment(reader: ProtoReader, end: number): bgp.AsPathSegment {
  const value: bgp.AsPathSegment = { type: AsPathSegmentTypeNames[0], asns: [] };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.type = reader.named(AsPathSegmentTypeNames); break;
      case 16: if (value.asns) value.asns.push(reader.uint32()); else value.asns = [reader.uint32()]; break;
      case 18: for (const last = reader.delimited(); reader.before(last); ) { if (value.asns) value.asns.push(reader.uint32()); else value.asns = [reader.uint32()]; } break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeAggregator(writer: ProtoWriter, value: bgp.Aggregator): void {
  writer.uint32(8).uint32(value.as);
  writer.uint32(18).string(value.address);
}

function readAggregator(reader: ProtoReader, end: number): bgp.Aggregator {
  const value: bgp.Aggregator = { as: 0, address: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.as = reader.uint32(); break;
      case 18: value.address = reader.string(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeLabelBlock(writer: ProtoWriter, value: bgp.LabelBlock): void {
  writer.uint32(8).uint32(value.base);
  writer.uint32(16).uint32(value.size);
}

function readLabelBlock(reader: ProtoReader, end: number): bgp.LabelBlock {
  const value: bgp.LabelBlock = { base: 0, size: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.base = reader.uint32(); break;
      case 16: value.size = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeBgpPrefixSid(writer: ProtoWriter, value: bgp.BgpPrefixSid): void {
  if (value.labelIndex !== undefined) {
    writer.uint32(8).uint32(value.labelIndex);
  }
  if (value.originatorSrgb !== undefined) {
    for (const item of value.originatorSrgb) {
      const start = writer.uint32(18).open();
      writeLabelBlock(writer, item);
      writer.close(start);
    }
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(26).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
}

function readBgpPrefixSid(reader: ProtoReader, end: number): bgp.BgpPrefixSid {
  const value: bgp.BgpPrefixSid = {  };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.labelIndex = reader.uint32(); break;
      case 18: if (value.originatorSrgb) value.originatorSrgb.push(readLabelBlock(reader, reader.delimited())); else value.originatorSrgb = [readLabelBlock(reader, reader.delimited())]; break;
      case 26: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeUnrecognizedAttribute(writer: ProtoWriter, value: bgp.UnrecognizedAttribute): void {
  writer.uint32(8).uint32(value.type);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(26).bytes(value.value);
}

function readUnrecognizedAttribute(reader: ProtoReader, end: number): bgp.UnrecognizedAttribute {
  const value: bgp.UnrecognizedAttribute = { type: 0, flags: 0, value: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.type = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 26: value.value = reader.bytes(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeLinkStateAttributes(writer: ProtoWriter, value: linkstate.LinkStateAttributes): void {
  if (value.adminGroup !== undefined) {
    writer.uint32(8).uint32(value.adminGroup);
  }
  if (value.maxBandwidth !== undefined) {
    writer.uint32(21).float(value.maxBandwidth);
  }
  if (value.maxReservableBandwidth !== undefined) {
    writer.uint32(29).float(value.maxReservableBandwidth);
  }
  if (value.unreservedBandwidth !== undefined) {
    const start = writer.uint32(34).open();
    for (const item of value.unreservedBandwidth) writer.float(item);
    writer.close(start);
  }
  if (value.teMetric !== undefined) {
    writer.uint32(40).uint32(value.teMetric);
  }
  if (value.linkProtection !== undefined) {
    writer.uint32(48).uint32(value.linkProtection);
  }
  if (value.srlgs !== undefined) {
    const start = writer.uint32(58).open();
    for (const item of value.srlgs) writer.uint32(item);
    writer.close(start);
  }
  if (value.delay !== undefined) {
    const start = writer.uint32(66).open();
    writeMeasurement(writer, value.delay);
    writer.close(start);
  }
  if (value.delayRange !== undefined) {
    const start = writer.uint32(74).open();
    writeDelayRange(writer, value.delayRange);
    writer.close(start);
  }
  if (value.delayVariation !== undefined) {
    writer.uint32(80).uint32(value.delayVariation);
  }
  if (value.loss !== undefined) {
    const start = writer.uint32(90).open();
    writeMeasurement(writer, value.loss);
    writer.close(start);
  }
  if (value.residualBandwidth !== undefined) {
    writer.uint32(101).float(value.residualBandwidth);
  }
  if (value.availableBandwidth !== undefined) {
    writer.uint32(109).float(value.availableBandwidth);
  }
  if (value.utilizedBandwidth !== undefined) {
    writer.uint32(117).float(value.utilizedBandwidth);
  }
  if (value.extendedAdminGroup !== undefined) {
    const start = writer.uint32(122).open();
    for (const item of value.extendedAdminGroup) writer.uint32(item);
    writer.close(start);
  }
  if (value.adjacencySids !== undefined) {
    for (const item of value.adjacencySids) {
      const start = writer.uint32(130).open();
      writeAdjacencySid(writer, item);
      writer.close(start);
    }
  }
  if (value.lanAdjacencySids !== undefined) {
    for (const item of value.lanAdjacencySids) {
      const start = writer.uint32(138).open();
      writeLanAdjacencySid(writer, item);
      writer.close(start);
    }
  }
  if (value.srv6EndXSids !== undefined) {
    for (const item of value.srv6EndXSids) {
      const start = writer.uint32(146).open();
      writeSrv6EndXSid(writer, item);
      writer.close(start);
    }
  }
  if (value.srv6LanEndXSids !== undefined) {
    for (const item of value.srv6LanEndXSids) {
      const start = writer.uint32(154).open();
      writeSrv6LanEndXSid(writer, item);
      writer.close(start);
    }
  }
  if (value.applicationAttributes !== undefined) {
    for (const item of value.applicationAttributes) {
      const start = writer.uint32(162).open();
      writeApplicationAttributes(writer, item);
      writer.close(start);
    }
  }
  if (value.linkIds !== undefined) {
    const start = writer.uint32(170).open();
    writeLinkIdentifiers(writer, value.linkIds);
    writer.close(start);
  }
  if (value.linkMsds !== undefined) {
    for (const item of value.linkMsds) {
      const start = writer.uint32(178).open();
      writeMsd(writer, item);
      writer.close(start);
    }
  }
  if (value.remoteIpv4RouterIds !== undefined) {
    for (const item of value.remoteIpv4RouterIds) {
      writer.uint32(186).string(item);
    }
  }
  if (value.remoteIpv6RouterIds !== undefined) {
    for (const item of value.remoteIpv6RouterIds) {
      writer.uint32(194).string(item);
    }
  }
  if (value.mplsProtocols !== undefined) {
    writer.uint32(200).uint32(value.mplsProtocols);
  }
  if (value.igpMetric !== undefined) {
    writer.uint32(208).uint32(value.igpMetric);
  }
  if (value.opaqueLink !== undefined) {
    for (const item of value.opaqueLink) {
      writer.uint32(218).bytes(item);
    }
  }
  if (value.linkName !== undefined) {
    writer.uint32(226).string(value.linkName);
  }
  if (value.peerNodeSids !== undefined) {
    for (const item of value.peerNodeSids) {
      const start = writer.uint32(234).open();
      writeAdjacencySid(writer, item);
      writer.close(start);
    }
  }
  if (value.peerAdjacencySids !== undefined) {
    for (const item of value.peerAdjacencySids) {
      const start = writer.uint32(242).open();
      writeAdjacencySid(writer, item);
      writer.close(start);
    }
  }
  if (value.peerSetSids !== undefined) {
    for (const item of value.peerSetSids) {
      const start = writer.uint32(250).open();
      writeAdjacencySid(writer, item);
      writer.close(start);
    }
  }
  if (value.l2BundleMembers !== undefined) {
    for (const item of value.l2BundleMembers) {
      const start = writer.uint32(258).open();
      writeL2BundleMember(writer, item);
      writer.close(start);
    }
  }
  if (value.topologies !== undefined) {
    for (const item of value.topologies) {
      const start = writer.uint32(802).open();
      writeNodeTopology(writer, item);
      writer.close(start);
    }
  }
  if (value.nodeMsds !== undefined) {
    for (const item of value.nodeMsds) {
      const start = writer.uint32(810).open();
      writeMsd(writer, item);
      writer.close(start);
    }
  }
  if (value.nodeFlags !== undefined) {
    writer.uint32(816).uint32(value.nodeFlags);
  }
  if (value.opaqueNode !== undefined) {
    for (const item of value.opaqueNode) {
      writer.uint32(826).bytes(item);
    }
  }
  if (value.nodeName !== undefined) {
    writer.uint32(834).string(value.nodeName);
  }
  if (value.isisAreas !== undefined) {
    for (const item of value.isisAreas) {
      writer.uint32(842).bytes(item);
    }
  }
  if (value.localIpv4RouterIds !== undefined) {
    for (const item of value.localIpv4RouterIds) {
      writer.uint32(850).string(item);
    }
  }
  if (value.localIpv6RouterIds !== undefined) {
    for (const item of value.localIpv6RouterIds) {
      writer.uint32(858).string(item);
    }
  }
  if (value.srCapabilities !== undefined) {
    const start = writer.uint32(866).open();
    writeSidBlock(writer, value.srCapabilities);
    writer.close(start);
  }
  if (value.srAlgorithms !== undefined) {
    const start = writer.uint32(874).open();
    for (const item of value.srAlgorithms) writer.uint32(item);
    writer.close(start);
  }
  if (value.srLocalBlock !== undefined) {
    const start = writer.uint32(882).open();
    writeSidBlock(writer, value.srLocalBlock);
    writer.close(start);
  }
  if (value.srmsPreference !== undefined) {
    writer.uint32(888).uint32(value.srmsPreference);
  }
  if (value.srv6CapabilityFlags !== undefined) {
    writer.uint32(896).uint32(value.srv6CapabilityFlags);
  }
  if (value.flexAlgoDefinitions !== undefined) {
    for (const item of value.flexAlgoDefinitions) {
      const start = writer.uint32(906).open();
      writeFlexAlgoDefinition(writer, item);
      writer.close(start);
    }
  }
  if (value.flexAlgoPrefixMetrics !== undefined) {
    for (const item of value.flexAlgoPrefixMetrics) {
      const start = writer.uint32(1602).open();
      writeFlexAlgoPrefixMetric(writer, item);
      writer.close(start);
    }
  }
  if (value.igpFlags !== undefined) {
    writer.uint32(1608).uint32(value.igpFlags);
  }
  if (value.routeTags !== undefined) {
    const start = writer.uint32(1618).open();
    for (const item of value.routeTags) writer.uint32(item);
    writer.close(start);
  }
  if (value.extendedRouteTags !== undefined) {
    const start = writer.uint32(1626).open();
    for (const item of value.extendedRouteTags) writer.uint64(item);
    writer.close(start);
  }
  if (value.prefixMetric !== undefined) {
    writer.uint32(1632).uint32(value.prefixMetric);
  }
  if (value.ospfForwardingAddress !== undefined) {
    writer.uint32(1642).string(value.ospfForwardingAddress);
  }
  if (value.opaquePrefix !== undefined) {
    for (const item of value.opaquePrefix) {
      writer.uint32(1650).bytes(item);
    }
  }
  if (value.prefixSids !== undefined) {
    for (const item of value.prefixSids) {
      const start = writer.uint32(1658).open();
      writePrefixSid(writer, item);
      writer.close(start);
    }
  }
  if (value.ranges !== undefined) {
    for (const item of value.ranges) {
      const start = writer.uint32(1666).open();
      writePrefixRange(writer, item);
      writer.close(start);
    }
  }
  if (value.bindingSids !== undefined) {
    for (const item of value.bindingSids) {
      const start = writer.uint32(1674).open();
      writeBindingSid(writer, item);
      writer.close(start);
    }
  }
  if (value.srv6Locators !== undefined) {
    for (const item of value.srv6Locators) {
      const start = writer.uint32(1682).open();
      writeSrv6Locator(writer, item);
      writer.close(start);
    }
  }
  if (value.ipv6PrefixSids !== undefined) {
    for (const item of value.ipv6PrefixSids) {
      const start = writer.uint32(1690).open();
      writeIpv6PrefixSid(writer, item);
      writer.close(start);
    }
  }
  if (value.prefixAttributeFlags !== undefined) {
    writer.uint32(1698).bytes(value.prefixAttributeFlags);
  }
  if (value.sourceRouterIds !== undefined) {
    for (const item of value.sourceRouterIds) {
      writer.uint32(1706).string(item);
    }
  }
  if (value.sourceOspfRouterIds !== undefined) {
    for (const item of value.sourceOspfRouterIds) {
      writer.uint32(1714).string(item);
    }
  }
  if (value.srv6EndpointBehavior !== undefined) {
    const start = writer.uint32(2402).open();
    writeSrv6EndpointBehavior(writer, value.srv6EndpointBehavior);
    writer.close(start);
  }
  if (value.srv6BgpPeerNodes !== undefined) {
    for (const item of value.srv6BgpPeerNodes) {
      const start = writer.uint32(2410).open();
      writeSrv6BgpPeerNode(writer, item);
      writer.close(start);
    }
  }
  if (value.srv6SidStructure !== undefined) {
    const start = writer.uint32(2418).open();
    writeSrv6SidStructure(writer, value.srv6SidStructure);
    writer.close(start);
  }
  if (value.policyBindingSid !== undefined) {
    const start = writer.uint32(3202).open();
    writePolicyBindingSid(writer, value.policyBindingSid);
    writer.close(start);
  }
  if (value.candidatePathState !== undefined) {
    const start = writer.uint32(3210).open();
    writeCandidatePathState(writer, value.candidatePathState);
    writer.close(start);
  }
  if (value.candidatePathName !== undefined) {
    writer.uint32(3218).string(value.candidatePathName);
  }
  if (value.candidatePathConstraints !== undefined) {
    const start = writer.uint32(3226).open();
    writeCandidatePathConstraints(writer, value.candidatePathConstraints);
    writer.close(start);
  }
  if (value.segmentLists !== undefined) {
    for (const item of value.segmentLists) {
      const start = writer.uint32(3234).open();
      writeSegmentList(writer, item);
      writer.close(start);
    }
  }
  if (value.policySrv6BindingSids !== undefined) {
    for (const item of value.policySrv6BindingSids) {
      const start = writer.uint32(3242).open();
      writePolicySrv6BindingSid(writer, item);
      writer.close(start);
    }
  }
  if (value.policyName !== undefined) {
    writer.uint32(3250).string(value.policyName);
  }
  if (value.producerAs !== undefined) {
    writer.uint32(3256).uint32(value.producerAs);
  }
  if (value.producerBgpRouterId !== undefined) {
    writer.uint32(3266).string(value.producerBgpRouterId);
  }
  if (value.producerMemberAs !== undefined) {
    writer.uint32(3272).uint32(value.producerMemberAs);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readLinkStateAttributes(reader: ProtoReader, end: number): linkstate.LinkStateAttributes {
  const value: linkstate.LinkStateAttributes = {  };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.adminGroup = reader.uint32(); break;
      case 21: value.maxBandwidth = reader.float(); break;
      case 29: value.maxReservableBandwidth = reader.float(); break;
      case 37: if (value.unreservedBandwidth) value.unreservedBandwidth.push(reader.float()); else value.unreservedBandwidth = [reader.float()]; break;
      case 34: for (const last = reader.delimited(); reader.before(last); ) { if (value.unreservedBandwidth) value.unreservedBandwidth.push(reader.float()); else value.unreservedBandwidth = [reader.float()]; } break;
      case 40: value.teMetric = reader.uint32(); break;
      case 48: value.linkProtection = reader.uint32(); break;
      case 56: if (value.srlgs) value.srlgs.push(reader.uint32()); else value.srlgs = [reader.uint32()]; break;
      case 58: for (const last = reader.delimited(); reader.before(last); ) { if (value.srlgs) value.srlgs.push(reader.uint32()); else value.srlgs = [reader.uint32()]; } break;
      case 66: value.delay = readMeasurement(reader, reader.delimited()); break;
      case 74: value.delayRange = readDelayRange(reader, reader.delimited()); break;
      case 80: value.delayVariation = reader.uint32(); break;
      case 90: value.loss = readMeasurement(reader, reader.delimited()); break;
      case 101: value.residualBandwidth = reader.float(); break;
      case 109: value.availableBandwidth = reader.float(); break;
      case 117: value.utilizedBandwidth = reader.float(); break;
      case 120: if (value.extendedAdminGroup) value.extendedAdminGroup.push(reader.uint32()); else value.extendedAdminGroup = [reader.uint32()]; break;
      case 122: for (const last = reader.delimited(); reader.before(last); ) { if (value.extendedAdminGroup) value.extendedAdminGroup.push(reader.uint32()); else value.extendedAdminGroup = [reader.uint32()]; } break;
      case 130: if (value.adjacencySids) value.adjacencySids.push(readAdjacencySid(reader, reader.delimited())); else value.adjacencySids = [readAdjacencySid(reader, reader.delimited())]; break;
      case 138: if (value.lanAdjacencySids) value.lanAdjacencySids.push(readLanAdjacencySid(reader, reader.delimited())); else value.lanAdjacencySids = [readLanAdjacencySid(reader, reader.delimited())]; break;
      case 146: if (value.srv6EndXSids) value.srv6EndXSids.push(readSrv6EndXSid(reader, reader.delimited())); else value.srv6EndXSids = [readSrv6EndXSid(reader, reader.delimited())]; break;
      case 154: if (value.srv6LanEndXSids) value.srv6LanEndXSids.push(readSrv6LanEndXSid(reader, reader.delimited())); else value.srv6LanEndXSids = [readSrv6LanEndXSid(reader, reader.delimited())]; break;
      case 162: if (value.applicationAttributes) value.applicationAttributes.push(readApplicationAttributes(reader, reader.delimited())); else value.applicationAttributes = [readApplicationAttributes(reader, reader.delimited())]; break;
      case 170: value.linkIds = readLinkIdentifiers(reader, reader.delimited()); break;
      case 178: if (value.linkMsds) value.linkMsds.push(readMsd(reader, reader.delimited())); else value.linkMsds = [readMsd(reader, reader.delimited())]; break;
      case 186: if (value.remoteIpv4RouterIds) value.remoteIpv4RouterIds.push(reader.string()); else value.remoteIpv4RouterIds = [reader.string()]; break;
      case 194: if (value.remoteIpv6RouterIds) value.remoteIpv6RouterIds.push(reader.string()); else value.remoteIpv6RouterIds = [reader.string()]; break;
      case 200: value.mplsProtocols = reader.uint32(); break;
      case 208: value.igpMetric = reader.uint32(); break;
      case 218: if (value.opaqueLink) value.opaqueLink.push(reader.bytes()); else value.opaqueLink = [reader.bytes()]; break;
      case 226: value.linkName = reader.string(); break;
      case 234: if (value.peerNodeSids) value.peerNodeSids.push(readAdjacencySid(reader, reader.delimited())); else value.peerNodeSids = [readAdjacencySid(reader, reader.delimited())]; break;
      case 242: if (value.peerAdjacencySids) value.peerAdjacencySids.push(readAdjacencySid(reader, reader.delimited())); else value.peerAdjacencySids = [readAdjacencySid(reader, reader.delimited())]; break;
      case 250: if (value.peerSetSids) value.peerSetSids.push(readAdjacencySid(reader, reader.delimited())); else value.peerSetSids = [readAdjacencySid(reader, reader.delimited())]; break;
      case 258: if (value.l2BundleMembers) value.l2BundleMembers.push(readL2BundleMember(reader, reader.delimited())); else value.l2BundleMembers = [readL2BundleMember(reader, reader.delimited())]; break;
      case 802: if (value.topologies) value.topologies.push(readNodeTopology(reader, reader.delimited())); else value.topologies = [readNodeTopology(reader, reader.delimited())]; break;
      case 810: if (value.nodeMsds) value.nodeMsds.push(readMsd(reader, reader.delimited())); else value.nodeMsds = [readMsd(reader, reader.delimited())]; break;
      case 816: value.nodeFlags = reader.uint32(); break;
      case 826: if (value.opaqueNode) value.opaqueNode.push(reader.bytes()); else value.opaqueNode = [reader.bytes()]; break;
      case 834: value.nodeName = reader.string(); break;
      case 842: if (value.isisAreas) value.isisAreas.push(reader.bytes()); else value.isisAreas = [reader.bytes()]; break;
      case 850: if (value.localIpv4RouterIds) value.localIpv4RouterIds.push(reader.string()); else value.localIpv4RouterIds = [reader.string()]; break;
      case 858: if (value.localIpv6RouterIds) value.localIpv6RouterIds.push(reader.string()); else value.localIpv6RouterIds = [reader.string()]; break;
      case 866: value.srCapabilities = readSidBlock(reader, reader.delimited()); break;
      case 872: if (value.srAlgorithms) value.srAlgorithms.push(reader.uint32()); else value.srAlgorithms = [reader.uint32()]; break;
      case 874: for (const last = reader.delimited(); reader.before(last); ) { if (value.srAlgorithms) value.srAlgorithms.push(reader.uint32()); else value.srAlgorithms = [reader.uint32()]; } break;
      case 882: value.srLocalBlock = readSidBlock(reader, reader.delimited()); break;
      case 888: value.srmsPreference = reader.uint32(); break;
      case 896: value.srv6CapabilityFlags = reader.uint32(); break;
      case 906: if (value.flexAlgoDefinitions) value.flexAlgoDefinitions.push(readFlexAlgoDefinition(reader, reader.delimited())); else value.flexAlgoDefinitions = [readFlexAlgoDefinition(reader, reader.delimited())]; break;
      case 1602: if (value.flexAlgoPrefixMetrics) value.flexAlgoPrefixMetrics.push(readFlexAlgoPrefixMetric(reader, reader.delimited())); else value.flexAlgoPrefixMetrics = [readFlexAlgoPrefixMetric(reader, reader.delimited())]; break;
      case 1608: value.igpFlags = reader.uint32(); break;
      case 1616: if (value.routeTags) value.routeTags.push(reader.uint32()); else value.routeTags = [reader.uint32()]; break;
      case 1618: for (const last = reader.delimited(); reader.before(last); ) { if (value.routeTags) value.routeTags.push(reader.uint32()); else value.routeTags = [reader.uint32()]; } break;
      case 1624: if (value.extendedRouteTags) value.extendedRouteTags.push(reader.uint64()); else value.extendedRouteTags = [reader.uint64()]; break;
      case 1626: for (const last = reader.delimited(); reader.before(last); ) { if (value.extendedRouteTags) value.extendedRouteTags.push(reader.uint64()); else value.extendedRouteTags = [reader.uint64()]; } break;
      case 1632: value.prefixMetric = reader.uint32(); break;
      case 1642: value.ospfForwardingAddress = reader.string(); break;
      case 1650: if (value.opaquePrefix) value.opaquePrefix.push(reader.bytes()); else value.opaquePrefix = [reader.bytes()]; break;
      case 1658: if (value.prefixSids) value.prefixSids.push(readPrefixSid(reader, reader.delimited())); else value.prefixSids = [readPrefixSid(reader, reader.delimited())]; break;
      case 1666: if (value.ranges) value.ranges.push(readPrefixRange(reader, reader.delimited())); else value.ranges = [readPrefixRange(reader, reader.delimited())]; break;
      case 1674: if (value.bindingSids) value.bindingSids.push(readBindingSid(reader, reader.delimited())); else value.bindingSids = [readBindingSid(reader, reader.delimited())]; break;
      case 1682: if (value.srv6Locators) value.srv6Locators.push(readSrv6Locator(reader, reader.delimited())); else value.srv6Locators = [readSrv6Locator(reader, reader.delimited())]; break;
      case 1690: if (value.ipv6PrefixSids) value.ipv6PrefixSids.push(readIpv6PrefixSid(reader, reader.delimited())); else value.ipv6PrefixSids = [readIpv6PrefixSid(reader, reader.delimited())]; break;
      case 1698: value.prefixAttributeFlags = reader.bytes(); break;
      case 1706: if (value.sourceRouterIds) value.sourceRouterIds.push(reader.string()); else value.sourceRouterIds = [reader.string()]; break;
      case 1714: if (value.sourceOspfRouterIds) value.sourceOspfRouterIds.push(reader.string()); else value.sourceOspfRouterIds = [reader.string()]; break;
      case 2402: value.srv6EndpointBehavior = readSrv6EndpointBehavior(reader, reader.delimited()); break;
      case 2410: if (value.srv6BgpPeerNodes) value.srv6BgpPeerNodes.push(readSrv6BgpPeerNode(reader, reader.delimited())); else value.srv6BgpPeerNodes = [readSrv6BgpPeerNode(reader, reader.delimited())]; break;
      case 2418: value.srv6SidStructure = readSrv6SidStructure(reader, reader.delimited()); break;
      case 3202: value.policyBindingSid = readPolicyBindingSid(reader, reader.delimited()); break;
      case 3210: value.candidatePathState = readCandidatePathState(reader, reader.delimited()); break;
      case 3218: value.candidatePathName = reader.string(); break;
      case 3226: value.candidatePathConstraints = readCandidatePathConstraints(reader, reader.delimited()); break;
      case 3234: if (value.segmentLists) value.segmentLists.push(readSegmentList(reader, reader.delimited())); else value.segmentLists = [readSegmentList(reader, reader.delimited())]; break;
      case 3242: if (value.policySrv6BindingSids) value.policySrv6BindingSids.push(readPolicySrv6BindingSid(reader, reader.delimited())); else value.policySrv6BindingSids = [readPolicySrv6BindingSid(reader, reader.delimited())]; break;
      case 3250: value.policyName = reader.string(); break;
      case 3256: value.producerAs = reader.uint32(); break;
      case 3266: value.producerBgpRouterId = reader.string(); break;
      case 3272: value.producerMemberAs = reader.uint32(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSid(writer: ProtoWriter, value: linkstate.Sid): void {
  if (value.label !== undefined) {
    writer.uint32(8).uint32(value.label);
  }
  if (value.index !== undefined) {
    writer.uint32(16).uint32(value.index);
  }
  if (value.ipv6Sid !== undefined) {
    writer.uint32(26).string(value.ipv6Sid);
  }
}

function readSid(reader: ProtoReader, end: number): linkstate.Sid {
  const value: linkstate.Sid = {  };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.label = reader.uint32(); break;
      case 16: value.index = reader.uint32(); break;
      case 26: value.ipv6Sid = reader.string(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeMsd(writer: ProtoWriter, value: linkstate.Msd): void {
  writer.uint32(8).uint32(value.type);
  writer.uint32(16).uint32(value.value);
}

function readMsd(reader: ProtoReader, end: number): linkstate.Msd {
  const value: linkstate.Msd = { type: 0, value: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.type = reader.uint32(); break;
      case 16: value.value = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeNodeTopology(writer: ProtoWriter, value: linkstate.NodeTopology): void {
  writer.uint32(8).uint32(value.id);
  writer.uint32(16).uint32(value.flags);
}

function readNodeTopology(reader: ProtoReader, end: number): linkstate.NodeTopology {
  const value: linkstate.NodeTopology = { id: 0, flags: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.id = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSidRange(writer: ProtoWriter, value: linkstate.SidRange): void {
  if (value.label !== undefined) {
    writer.uint32(8).uint32(value.label);
  }
  if (value.index !== undefined) {
    writer.uint32(16).uint32(value.index);
  }
  if (value.ipv6Sid !== undefined) {
    writer.uint32(26).string(value.ipv6Sid);
  }
  writer.uint32(32).uint32(value.size);
}

function readSidRange(reader: ProtoReader, end: number): linkstate.SidRange {
  const value: linkstate.SidRange = { size: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.label = reader.uint32(); break;
      case 16: value.index = reader.uint32(); break;
      case 26: value.ipv6Sid = reader.string(); break;
      case 32: value.size = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSidBlock(writer: ProtoWriter, value: linkstate.SidBlock): void {
  writer.uint32(8).uint32(value.flags);
  {
    for (const item of value.ranges) {
      const start = writer.uint32(18).open();
      writeSidRange(writer, item);
      writer.close(start);
    }
  }
}

function readSidBlock(reader: ProtoReader, end: number): linkstate.SidBlock {
  const value: linkstate.SidBlock = { flags: 0, ranges: [] };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 18: if (value.ranges) value.ranges.push(readSidRange(reader, reader.delimited())); else value.ranges = [readSidRange(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeFlexAlgoUnsupported(writer: ProtoWriter, value: linkstate.FlexAlgoUnsupported): void {
  writer.uint32(8).uint32(value.protocolId);
  {
    const start = writer.uint32(18).open();
    for (const item of value.types) writer.uint32(item);
    writer.close(start);
  }
}

function readFlexAlgoUnsupported(reader: ProtoReader, end: number): linkstate.FlexAlgoUnsupported {
  const value: linkstate.FlexAlgoUnsupported = { protocolId: 0, types: [] };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.protocolId = reader.uint32(); break;
      case 16: if (value.types) value.types.push(reader.uint32()); else value.types = [reader.uint32()]; break;
      case 18: for (const last = reader.delimited(); reader.before(last); ) { if (value.types) value.types.push(reader.uint32()); else value.types = [reader.uint32()]; } break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeFlexAlgoDefinition(writer: ProtoWriter, value: linkstate.FlexAlgoDefinition): void {
  writer.uint32(8).uint32(value.algorithm);
  writer.uint32(16).uint32(value.metricType);
  writer.uint32(24).uint32(value.calculationType);
  writer.uint32(32).uint32(value.priority);
  if (value.excludeAny !== undefined) {
    const start = writer.uint32(42).open();
    for (const item of value.excludeAny) writer.uint32(item);
    writer.close(start);
  }
  if (value.includeAny !== undefined) {
    const start = writer.uint32(50).open();
    for (const item of value.includeAny) writer.uint32(item);
    writer.close(start);
  }
  if (value.includeAll !== undefined) {
    const start = writer.uint32(58).open();
    for (const item of value.includeAll) writer.uint32(item);
    writer.close(start);
  }
  if (value.flags !== undefined) {
    writer.uint32(66).bytes(value.flags);
  }
  if (value.excludeSrlgs !== undefined) {
    const start = writer.uint32(74).open();
    for (const item of value.excludeSrlgs) writer.uint32(item);
    writer.close(start);
  }
  if (value.unsupported !== undefined) {
    const start = writer.uint32(82).open();
    writeFlexAlgoUnsupported(writer, value.unsupported);
    writer.close(start);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readFlexAlgoDefinition(reader: ProtoReader, end: number): linkstate.FlexAlgoDefinition {
  const value: linkstate.FlexAlgoDefinition = { algorithm: 0, metricType: 0, calculationType: 0, priority: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.algorithm = reader.uint32(); break;
      case 16: value.metricType = reader.uint32(); break;
      case 24: value.calculationType = reader.uint32(); break;
      case 32: value.priority = reader.uint32(); break;
      case 40: if (value.excludeAny) value.excludeAny.push(reader.uint32()); else value.excludeAny = [reader.uint32()]; break;
      case 42: for (const last = reader.delimited(); reader.before(last); ) { if (value.excludeAny) value.excludeAny.push(reader.uint32()); else value.excludeAny = [reader.uint32()]; } break;
      case 48: if (value.includeAny) value.includeAny.push(reader.uint32()); else value.includeAny = [reader.uint32()]; break;
      case 50: for (const last = reader.delimited(); reader.before(last); ) { if (value.includeAny) value.includeAny.push(reader.uint32()); else value.includeAny = [reader.uint32()]; } break;
      case 56: if (value.includeAll) value.includeAll.push(reader.uint32()); else value.includeAll = [reader.uint32()]; break;
      case 58: for (const last = reader.delimited(); reader.before(last); ) { if (value.includeAll) value.includeAll.push(reader.uint32()); else value.includeAll = [reader.uint32()]; } break;
      case 66: value.flags = reader.bytes(); break;
      case 72: if (value.excludeSrlgs) value.excludeSrlgs.push(reader.uint32()); else value.excludeSrlgs = [reader.uint32()]; break;
      case 74: for (const last = reader.delimited(); reader.before(last); ) { if (value.excludeSrlgs) value.excludeSrlgs.push(reader.uint32()); else value.excludeSrlgs = [reader.uint32()]; } break;
      case 82: value.unsupported = readFlexAlgoUnsupported(reader, reader.delimited()); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeAdjacencySid(writer: ProtoWriter, value: linkstate.AdjacencySid): void {
  if (value.label !== undefined) {
    writer.uint32(8).uint32(value.label);
  }
  if (value.index !== undefined) {
    writer.uint32(16).uint32(value.index);
  }
  if (value.ipv6Sid !== undefined) {
    writer.uint32(26).string(value.ipv6Sid);
  }
  writer.uint32(32).uint32(value.flags);
  writer.uint32(40).uint32(value.weight);
}

function readAdjacencySid(reader: ProtoReader, end: number): linkstate.AdjacencySid {
  const value: linkstate.AdjacencySid = { flags: 0, weight: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.label = reader.uint32(); break;
      case 16: value.index = reader.uint32(); break;
      case 26: value.ipv6Sid = reader.string(); break;
      case 32: value.flags = reader.uint32(); break;
      case 40: value.weight = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeLanAdjacencySid(writer: ProtoWriter, value: linkstate.LanAdjacencySid): void {
  if (value.label !== undefined) {
    writer.uint32(8).uint32(value.label);
  }
  if (value.index !== undefined) {
    writer.uint32(16).uint32(value.index);
  }
  if (value.ipv6Sid !== undefined) {
    writer.uint32(26).string(value.ipv6Sid);
  }
  writer.uint32(32).uint32(value.flags);
  writer.uint32(40).uint32(value.weight);
  writer.uint32(50).string(value.neighbor);
}

function readLanAdjacencySid(reader: ProtoReader, end: number): linkstate.LanAdjacencySid {
  const value: linkstate.LanAdjacencySid = { flags: 0, weight: 0, neighbor: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.label = reader.uint32(); break;
      case 16: value.index = reader.uint32(); break;
      case 26: value.ipv6Sid = reader.string(); break;
      case 32: value.flags = reader.uint32(); break;
      case 40: value.weight = reader.uint32(); break;
      case 50: value.neighbor = reader.string(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSrv6EndXSid(writer: ProtoWriter, value: linkstate.Srv6EndXSid): void {
  writer.uint32(8).uint32(value.behavior);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(24).uint32(value.algorithm);
  writer.uint32(32).uint32(value.weight);
  writer.uint32(42).string(value.sid);
  if (value.structure !== undefined) {
    const start = writer.uint32(50).open();
    writeSrv6SidStructure(writer, value.structure);
    writer.close(start);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readSrv6EndXSid(reader: ProtoReader, end: number): linkstate.Srv6EndXSid {
  const value: linkstate.Srv6EndXSid = { behavior: 0, flags: 0, algorithm: 0, weight: 0, sid: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.behavior = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.algorithm = reader.uint32(); break;
      case 32: value.weight = reader.uint32(); break;
      case 42: value.sid = reader.string(); break;
      case 50: value.structure = readSrv6SidStructure(reader, reader.delimited()); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSrv6LanEndXSid(writer: ProtoWriter, value: linkstate.Srv6LanEndXSid): void {
  writer.uint32(8).uint32(value.behavior);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(24).uint32(value.algorithm);
  writer.uint32(32).uint32(value.weight);
  writer.uint32(42).string(value.sid);
  if (value.structure !== undefined) {
    const start = writer.uint32(50).open();
    writeSrv6SidStructure(writer, value.structure);
    writer.close(start);
  }
  writer.uint32(58).string(value.neighbor);
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readSrv6LanEndXSid(reader: ProtoReader, end: number): linkstate.Srv6LanEndXSid {
  const value: linkstate.Srv6LanEndXSid = { behavior: 0, flags: 0, algorithm: 0, weight: 0, sid: '', neighbor: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.behavior = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.algorithm = reader.uint32(); break;
      case 32: value.weight = reader.uint32(); break;
      case 42: value.sid = reader.string(); break;
      case 50: value.structure = readSrv6SidStructure(reader, reader.delimited()); break;
      case 58: value.neighbor = reader.string(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSrv6SidStructure(writer: ProtoWriter, value: linkstate.Srv6SidStructure): void {
  writer.uint32(8).uint32(value.locatorBlock);
  writer.uint32(16).uint32(value.locatorNode);
  writer.uint32(24).uint32(value.function);
  writer.uint32(32).uint32(value.argument);
}

function readSrv6SidStructure(reader: ProtoReader, end: number): linkstate.Srv6SidStructure {
  const value: linkstate.Srv6SidStructure = { locatorBlock: 0, locatorNode: 0, function: 0, argument: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.locatorBlock = reader.uint32(); break;
      case 16: value.locatorNode = reader.uint32(); break;
      case 24: value.function = reader.uint32(); break;
      case 32: value.argument = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSrv6EndpointBehavior(writer: ProtoWriter, value: linkstate.Srv6EndpointBehavior): void {
  writer.uint32(8).uint32(value.behavior);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(24).uint32(value.algorithm);
}

function readSrv6EndpointBehavior(reader: ProtoReader, end: number): linkstate.Srv6EndpointBehavior {
  const value: linkstate.Srv6EndpointBehavior = { behavior: 0, flags: 0, algorithm: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.behavior = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.algorithm = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSrv6BgpPeerNode(writer: ProtoWriter, value: linkstate.Srv6BgpPeerNode): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(16).uint32(value.weight);
  writer.uint32(24).uint32(value.peerAs);
  writer.uint32(34).string(value.peerBgpId);
}

function readSrv6BgpPeerNode(reader: ProtoReader, end: number): linkstate.Srv6BgpPeerNode {
  const value: linkstate.Srv6BgpPeerNode = { flags: 0, weight: 0, peerAs: 0, peerBgpId: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 16: value.weight = reader.uint32(); break;
      case 24: value.peerAs = reader.uint32(); break;
      case 34: value.peerBgpId = reader.string(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeMeasurement(writer: ProtoWriter, value: linkstate.Measurement): void {
  writer.uint32(8).bool(value.anomalous);
  writer.uint32(16).uint32(value.value);
}

function readMeasurement(reader: ProtoReader, end: number): linkstate.Measurement {
  const value: linkstate.Measurement = { anomalous: false, value: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.anomalous = reader.bool(); break;
      case 16: value.value = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeDelayRange(writer: ProtoWriter, value: linkstate.DelayRange): void {
  writer.uint32(8).bool(value.anomalous);
  writer.uint32(16).uint32(value.min);
  writer.uint32(24).uint32(value.max);
}

function readDelayRange(reader: ProtoReader, end: number): linkstate.DelayRange {
  const value: linkstate.DelayRange = { anomalous: false, min: 0, max: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.anomalous = reader.bool(); break;
      case 16: value.min = reader.uint32(); break;
      case 24: value.max = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeApplicationAttributes(writer: ProtoWriter, value: linkstate.ApplicationAttributes): void {
  if (value.adminGroup !== undefined) {
    writer.uint32(8).uint32(value.adminGroup);
  }
  if (value.maxBandwidth !== undefined) {
    writer.uint32(21).float(value.maxBandwidth);
  }
  if (value.maxReservableBandwidth !== undefined) {
    writer.uint32(29).float(value.maxReservableBandwidth);
  }
  if (value.unreservedBandwidth !== undefined) {
    const start = writer.uint32(34).open();
    for (const item of value.unreservedBandwidth) writer.float(item);
    writer.close(start);
  }
  if (value.teMetric !== undefined) {
    writer.uint32(40).uint32(value.teMetric);
  }
  if (value.linkProtection !== undefined) {
    writer.uint32(48).uint32(value.linkProtection);
  }
  if (value.srlgs !== undefined) {
    const start = writer.uint32(58).open();
    for (const item of value.srlgs) writer.uint32(item);
    writer.close(start);
  }
  if (value.delay !== undefined) {
    const start = writer.uint32(66).open();
    writeMeasurement(writer, value.delay);
    writer.close(start);
  }
  if (value.delayRange !== undefined) {
    const start = writer.uint32(74).open();
    writeDelayRange(writer, value.delayRange);
    writer.close(start);
  }
  if (value.delayVariation !== undefined) {
    writer.uint32(80).uint32(value.delayVariation);
  }
  if (value.loss !== undefined) {
    const start = writer.uint32(90).open();
    writeMeasurement(writer, value.loss);
    writer.close(start);
  }
  if (value.residualBandwidth !== undefined) {
    writer.uint32(101).float(value.residualBandwidth);
  }
  if (value.availableBandwidth !== undefined) {
    writer.uint32(109).float(value.availableBandwidth);
  }
  if (value.utilizedBandwidth !== undefined) {
    writer.uint32(117).float(value.utilizedBandwidth);
  }
  if (value.extendedAdminGroup !== undefined) {
    const start = writer.uint32(122).open();
    for (const item of value.extendedAdminGroup) writer.uint32(item);
    writer.close(start);
  }
  writer.uint32(802).bytes(value.standardApplications);
  writer.uint32(810).bytes(value.userApplications);
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readApplicationAttributes(reader: ProtoReader, end: number): linkstate.ApplicationAttributes {
  const value: linkstate.ApplicationAttributes = { standardApplications: '', userApplications: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.adminGroup = reader.uint32(); break;
      case 21: value.maxBandwidth = reader.float(); break;
      case 29: value.maxReservableBandwidth = reader.float(); break;
      case 37: if (value.unreservedBandwidth) value.unreservedBandwidth.push(reader.float()); else value.unreservedBandwidth = [reader.float()]; break;
      case 34: for (const last = reader.delimited(); reader.before(last); ) { if (value.unreservedBandwidth) value.unreservedBandwidth.push(reader.float()); else value.unreservedBandwidth = [reader.float()]; } break;
      case 40: value.teMetric = reader.uint32(); break;
      case 48: value.linkProtection = reader.uint32(); break;
      case 56: if (value.srlgs) value.srlgs.push(reader.uint32()); else value.srlgs = [reader.uint32()]; break;
      case 58: for (const last = reader.delimited(); reader.before(last); ) { if (value.srlgs) value.srlgs.push(reader.uint32()); else value.srlgs = [reader.uint32()]; } break;
      case 66: value.delay = readMeasurement(reader, reader.delimited()); break;
      case 74: value.delayRange = readDelayRange(reader, reader.delimited()); break;
      case 80: value.delayVariation = reader.uint32(); break;
      case 90: value.loss = readMeasurement(reader, reader.delimited()); break;
      case 101: value.residualBandwidth = reader.float(); break;
      case 109: value.availableBandwidth = reader.float(); break;
      case 117: value.utilizedBandwidth = reader.float(); break;
      case 120: if (value.extendedAdminGroup) value.extendedAdminGroup.push(reader.uint32()); else value.extendedAdminGroup = [reader.uint32()]; break;
      case 122: for (const last = reader.delimited(); reader.before(last); ) { if (value.extendedAdminGroup) value.extendedAdminGroup.push(reader.uint32()); else value.extendedAdminGroup = [reader.uint32()]; } break;
      case 802: value.standardApplications = reader.bytes(); break;
      case 810: value.userApplications = reader.bytes(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeL2BundleMember(writer: ProtoWriter, value: linkstate.L2BundleMember): void {
  if (value.adminGroup !== undefined) {
    writer.uint32(8).uint32(value.adminGroup);
  }
  if (value.maxBandwidth !== undefined) {
    writer.uint32(21).float(value.maxBandwidth);
  }
  if (value.maxReservableBandwidth !== undefined) {
    writer.uint32(29).float(value.maxReservableBandwidth);
  }
  if (value.unreservedBandwidth !== undefined) {
    const start = writer.uint32(34).open();
    for (const item of value.unreservedBandwidth) writer.float(item);
    writer.close(start);
  }
  if (value.teMetric !== undefined) {
    writer.uint32(40).uint32(value.teMetric);
  }
  if (value.linkProtection !== undefined) {
    writer.uint32(48).uint32(value.linkProtection);
  }
  if (value.srlgs !== undefined) {
    const start = writer.uint32(58).open();
    for (const item of value.srlgs) writer.uint32(item);
    writer.close(start);
  }
  if (value.delay !== undefined) {
    const start = writer.uint32(66).open();
    writeMeasurement(writer, value.delay);
    writer.close(start);
  }
  if (value.delayRange !== undefined) {
    const start = writer.uint32(74).open();
    writeDelayRange(writer, value.delayRange);
    writer.close(start);
  }
  if (value.delayVariation !== undefined) {
    writer.uint32(80).uint32(value.delayVariation);
  }
  if (value.loss !== undefined) {
    const start = writer.uint32(90).open();
    writeMeasurement(writer, value.loss);
    writer.close(start);
  }
  if (value.residualBandwidth !== undefined) {
    writer.uint32(101).float(value.residualBandwidth);
  }
  if (value.availableBandwidth !== undefined) {
    writer.uint32(109).float(value.availableBandwidth);
  }
  if (value.utilizedBandwidth !== undefined) {
    writer.uint32(117).float(value.utilizedBandwidth);
  }
  if (value.extendedAdminGroup !== undefined) {
    const start = writer.uint32(122).open();
    for (const item of value.extendedAdminGroup) writer.uint32(item);
    writer.close(start);
  }
  if (value.adjacencySids !== undefined) {
    for (const item of value.adjacencySids) {
      const start = writer.uint32(130).open();
      writeAdjacencySid(writer, item);
      writer.close(start);
    }
  }
  if (value.lanAdjacencySids !== undefined) {
    for (const item of value.lanAdjacencySids) {
      const start = writer.uint32(138).open();
      writeLanAdjacencySid(writer, item);
      writer.close(start);
    }
  }
  if (value.srv6EndXSids !== undefined) {
    for (const item of value.srv6EndXSids) {
      const start = writer.uint32(146).open();
      writeSrv6EndXSid(writer, item);
      writer.close(start);
    }
  }
  if (value.srv6LanEndXSids !== undefined) {
    for (const item of value.srv6LanEndXSids) {
      const start = writer.uint32(154).open();
      writeSrv6LanEndXSid(writer, item);
      writer.close(start);
    }
  }
  if (value.applicationAttributes !== undefined) {
    for (const item of value.applicationAttributes) {
      const start = writer.uint32(162).open();
      writeApplicationAttributes(writer, item);
      writer.close(start);
    }
  }
  writer.uint32(800).uint32(value.descriptor);
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readL2BundleMember(reader: ProtoReader, end: number): linkstate.L2BundleMember {
  const value: linkstate.L2BundleMember = { descriptor: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.adminGroup = reader.uint32(); break;
      case 21: value.maxBandwidth = reader.float(); break;
      case 29: value.maxReservableBandwidth = reader.float(); break;
      case 37: if (value.unreservedBandwidth) value.unreservedBandwidth.push(reader.float()); else value.unreservedBandwidth = [reader.float()]; break;
      case 34: for (const last = reader.delimited(); reader.before(last); ) { if (value.unreservedBandwidth) value.unreservedBandwidth.push(reader.float()); else value.unreservedBandwidth = [reader.float()]; } break;
      case 40: value.teMetric = reader.uint32(); break;
      case 48: value.linkProtection = reader.uint32(); break;
      case 56: if (value.srlgs) value.srlgs.push(reader.uint32()); else value.srlgs = [reader.uint32()]; break;
      case 58: for (const last = reader.delimited(); reader.before(last); ) { if (value.srlgs) value.srlgs.push(reader.uint32()); else value.srlgs = [reader.uint32()]; } break;
      case 66: value.delay = readMeasurement(reader, reader.delimited()); break;
      case 74: value.delayRange = readDelayRange(reader, reader.delimited()); break;
      case 80: value.delayVariation = reader.uint32(); break;
      case 90: value.loss = readMeasurement(reader, reader.delimited()); break;
      case 101: value.residualBandwidth = reader.float(); break;
      case 109: value.availableBandwidth = reader.float(); break;
      case 117: value.utilizedBandwidth = reader.float(); break;
      case 120: if (value.extendedAdminGroup) value.extendedAdminGroup.push(reader.uint32()); else value.extendedAdminGroup = [reader.uint32()]; break;
      case 122: for (const last = reader.delimited(); reader.before(last); ) { if (value.extendedAdminGroup) value.extendedAdminGroup.push(reader.uint32()); else value.extendedAdminGroup = [reader.uint32()]; } break;
      case 130: if (value.adjacencySids) value.adjacencySids.push(readAdjacencySid(reader, reader.delimited())); else value.adjacencySids = [readAdjacencySid(reader, reader.delimited())]; break;
      case 138: if (value.lanAdjacencySids) value.lanAdjacencySids.push(readLanAdjacencySid(reader, reader.delimited())); else value.lanAdjacencySids = [readLanAdjacencySid(reader, reader.delimited())]; break;
      case 146: if (value.srv6EndXSids) value.srv6EndXSids.push(readSrv6EndXSid(reader, reader.delimited())); else value.srv6EndXSids = [readSrv6EndXSid(reader, reader.delimited())]; break;
      case 154: if (value.srv6LanEndXSids) value.srv6LanEndXSids.push(readSrv6LanEndXSid(reader, reader.delimited())); else value.srv6LanEndXSids = [readSrv6LanEndXSid(reader, reader.delimited())]; break;
      case 162: if (value.applicationAttributes) value.applicationAttributes.push(readApplicationAttributes(reader, reader.delimited())); else value.applicationAttributes = [readApplicationAttributes(reader, reader.delimited())]; break;
      case 800: value.descriptor = reader.uint32(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writePrefixSid(writer: ProtoWriter, value: linkstate.PrefixSid): void {
  if (value.label !== undefined) {
    writer.uint32(8).uint32(value.label);
  }
  if (value.index !== undefined) {
    writer.uint32(16).uint32(value.index);
  }
  if (value.ipv6Sid !== undefined) {
    writer.uint32(26).string(value.ipv6Sid);
  }
  writer.uint32(32).uint32(value.flags);
  writer.uint32(40).uint32(value.algorithm);
}

function readPrefixSid(reader: ProtoReader, end: number): linkstate.PrefixSid {
  const value: linkstate.PrefixSid = { flags: 0, algorithm: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.label = reader.uint32(); break;
      case 16: value.index = reader.uint32(); break;
      case 26: value.ipv6Sid = reader.string(); break;
      case 32: value.flags = reader.uint32(); break;
      case 40: value.algorithm = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeIpv6PrefixSid(writer: ProtoWriter, value: linkstate.Ipv6PrefixSid): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(16).uint32(value.algorithm);
}

function readIpv6PrefixSid(reader: ProtoReader, end: number): linkstate.Ipv6PrefixSid {
  const value: linkstate.Ipv6PrefixSid = { flags: 0, algorithm: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 16: value.algorithm = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeEroHop(writer: ProtoWriter, value: linkstate.EroHop): void {
  writer.uint32(8).bool(value.backup);
  writer.uint32(16).bool(value.loose);
  writer.uint32(26).string(value.address);
  if (value.interfaceId !== undefined) {
    writer.uint32(32).uint32(value.interfaceId);
  }
}

function readEroHop(reader: ProtoReader, end: number): linkstate.EroHop {
  const value: linkstate.EroHop = { backup: false, loose: false, address: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.backup = reader.bool(); break;
      case 16: value.loose = reader.bool(); break;
      case 26: value.address = reader.string(); break;
      case 32: value.interfaceId = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeBindingSid(writer: ProtoWriter, value: linkstate.BindingSid): void {
  writer.uint32(8).uint32(value.weight);
  writer.uint32(16).uint32(value.flags);
  if (value.prefixSids !== undefined) {
    for (const item of value.prefixSids) {
      const start = writer.uint32(26).open();
      writePrefixSid(writer, item);
      writer.close(start);
    }
  }
  if (value.ipv6PrefixSids !== undefined) {
    for (const item of value.ipv6PrefixSids) {
      const start = writer.uint32(34).open();
      writeIpv6PrefixSid(writer, item);
      writer.close(start);
    }
  }
  if (value.sids !== undefined) {
    for (const item of value.sids) {
      const start = writer.uint32(42).open();
      writeSid(writer, item);
      writer.close(start);
    }
  }
  if (value.eroMetric !== undefined) {
    writer.uint32(48).uint32(value.eroMetric);
  }
  if (value.eroHops !== undefined) {
    for (const item of value.eroHops) {
      const start = writer.uint32(58).open();
      writeEroHop(writer, item);
      writer.close(start);
    }
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readBindingSid(reader: ProtoReader, end: number): linkstate.BindingSid {
  const value: linkstate.BindingSid = { weight: 0, flags: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.weight = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 26: if (value.prefixSids) value.prefixSids.push(readPrefixSid(reader, reader.delimited())); else value.prefixSids = [readPrefixSid(reader, reader.delimited())]; break;
      case 34: if (value.ipv6PrefixSids) value.ipv6PrefixSids.push(readIpv6PrefixSid(reader, reader.delimited())); else value.ipv6PrefixSids = [readIpv6PrefixSid(reader, reader.delimited())]; break;
      case 42: if (value.sids) value.sids.push(readSid(reader, reader.delimited())); else value.sids = [readSid(reader, reader.delimited())]; break;
      case 48: value.eroMetric = reader.uint32(); break;
      case 58: if (value.eroHops) value.eroHops.push(readEroHop(reader, reader.delimited())); else value.eroHops = [readEroHop(reader, reader.delimited())]; break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writePrefixRange(writer: ProtoWriter, value: linkstate.PrefixRange): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(16).uint32(value.size);
  if (value.prefixSids !== undefined) {
    for (const item of value.prefixSids) {
      const start = writer.uint32(26).open();
      writePrefixSid(writer, item);
      writer.close(start);
    }
  }
  if (value.ipv6PrefixSids !== undefined) {
    for (const item of value.ipv6PrefixSids) {
      const start = writer.uint32(34).open();
      writeIpv6PrefixSid(writer, item);
      writer.close(start);
    }
  }
  if (value.sids !== undefined) {
    for (const item of value.sids) {
      const start = writer.uint32(42).open();
      writeSid(writer, item);
      writer.close(start);
    }
  }
  if (value.bindingSids !== undefined) {
    for (const item of value.bindingSids) {
      const start = writer.uint32(50).open();
      writeBindingSid(writer, item);
      writer.close(start);
    }
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readPrefixRange(reader: ProtoReader, end: number): linkstate.PrefixRange {
  const value: linkstate.PrefixRange = { flags: 0, size: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 16: value.size = reader.uint32(); break;
      case 26: if (value.prefixSids) value.prefixSids.push(readPrefixSid(reader, reader.delimited())); else value.prefixSids = [readPrefixSid(reader, reader.delimited())]; break;
      case 34: if (value.ipv6PrefixSids) value.ipv6PrefixSids.push(readIpv6PrefixSid(reader, reader.delimited())); else value.ipv6PrefixSids = [readIpv6PrefixSid(reader, reader.delimited())]; break;
      case 42: if (value.sids) value.sids.push(readSid(reader, reader.delimited())); else value.sids = [readSid(reader, reader.delimited())]; break;
      case 50: if (value.bindingSids) value.bindingSids.push(readBindingSid(reader, reader.delimited())); else value.bindingSids = [readBindingSid(reader, reader.delimited())]; break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeFlexAlgoPrefixMetric(writer: ProtoWriter, value: linkstate.FlexAlgoPrefixMetric): void {
  writer.uint32(8).uint32(value.algorithm);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(24).uint32(value.metric);
}

function readFlexAlgoPrefixMetric(reader: ProtoReader, end: number): linkstate.FlexAlgoPrefixMetric {
  const value: linkstate.FlexAlgoPrefixMetric = { algorithm: 0, flags: 0, metric: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.algorithm = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.metric = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSrv6Locator(writer: ProtoWriter, value: linkstate.Srv6Locator): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(16).uint32(value.algorithm);
  writer.uint32(24).uint32(value.metric);
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readSrv6Locator(reader: ProtoReader, end: number): linkstate.Srv6Locator {
  const value: linkstate.Srv6Locator = { flags: 0, algorithm: 0, metric: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 16: value.algorithm = reader.uint32(); break;
      case 24: value.metric = reader.uint32(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writePolicyBindingSid(writer: ProtoWriter, value: linkstate.PolicyBindingSid): void {
  writer.uint32(8).uint32(value.flags);
  if (value.label !== undefined) {
    writer.uint32(16).uint32(value.label);
  }
  if (value.specifiedLabel !== undefined) {
    writer.uint32(24).uint32(value.specifiedLabel);
  }
  if (value.sid !== undefined) {
    writer.uint32(34).string(value.sid);
  }
  if (value.specifiedSid !== undefined) {
    writer.uint32(42).string(value.specifiedSid);
  }
}

function readPolicyBindingSid(reader: ProtoReader, end: number): linkstate.PolicyBindingSid {
  const value: linkstate.PolicyBindingSid = { flags: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 16: value.label = reader.uint32(); break;
      case 24: value.specifiedLabel = reader.uint32(); break;
      case 34: value.sid = reader.string(); break;
      case 42: value.specifiedSid = reader.string(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writePolicySrv6BindingSid(writer: ProtoWriter, value: linkstate.PolicySrv6BindingSid): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(18).string(value.sid);
  writer.uint32(26).string(value.specifiedSid);
  if (value.endpointBehavior !== undefined) {
    const start = writer.uint32(34).open();
    writeSrv6EndpointBehavior(writer, value.endpointBehavior);
    writer.close(start);
  }
  if (value.structure !== undefined) {
    const start = writer.uint32(42).open();
    writeSrv6SidStructure(writer, value.structure);
    writer.close(start);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readPolicySrv6BindingSid(reader: ProtoReader, end: number): linkstate.PolicySrv6BindingSid {
  const value: linkstate.PolicySrv6BindingSid = { flags: 0, sid: '', specifiedSid: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 18: value.sid = reader.string(); break;
      case 26: value.specifiedSid = reader.string(); break;
      case 34: value.endpointBehavior = readSrv6EndpointBehavior(reader, reader.delimited()); break;
      case 42: value.structure = readSrv6SidStructure(reader, reader.delimited()); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeCandidatePathState(writer: ProtoWriter, value: linkstate.CandidatePathState): void {
  writer.uint32(8).uint32(value.priority);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(24).uint32(value.preference);
}

function readCandidatePathState(reader: ProtoReader, end: number): linkstate.CandidatePathState {
  const value: linkstate.CandidatePathState = { priority: 0, flags: 0, preference: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.priority = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.preference = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeAffinityConstraint(writer: ProtoWriter, value: linkstate.AffinityConstraint): void {
  if (value.excludeAny !== undefined) {
    const start = writer.uint32(10).open();
    for (const item of value.excludeAny) writer.uint32(item);
    writer.close(start);
  }
  if (value.includeAny !== undefined) {
    const start = writer.uint32(18).open();
    for (const item of value.includeAny) writer.uint32(item);
    writer.close(start);
  }
  if (value.includeAll !== undefined) {
    const start = writer.uint32(26).open();
    for (const item of value.includeAll) writer.uint32(item);
    writer.close(start);
  }
}

function readAffinityConstraint(reader: ProtoReader, end: number): linkstate.AffinityConstraint {
  const value: linkstate.AffinityConstraint = {  };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: if (value.excludeAny) value.excludeAny.push(reader.uint32()); else value.excludeAny = [reader.uint32()]; break;
      case 10: for (const last = reader.delimited(); reader.before(last); ) { if (value.excludeAny) value.excludeAny.push(reader.uint32()); else value.excludeAny = [reader.uint32()]; } break;
      case 16: if (value.includeAny) value.includeAny.push(reader.uint32()); else value.includeAny = [reader.uint32()]; break;
      case 18: for (const last = reader.delimited(); reader.before(last); ) { if (value.includeAny) value.includeAny.push(reader.uint32()); else value.includeAny = [reader.uint32()]; } break;
      case 24: if (value.includeAll) value.includeAll.push(reader.uint32()); else value.includeAll = [reader.uint32()]; break;
      case 26: for (const last = reader.delimited(); reader.before(last); ) { if (value.includeAll) value.includeAll.push(reader.uint32()); else value.includeAll = [reader.uint32()]; } break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeDisjointGroupConstraint(writer: ProtoWriter, value: linkstate.DisjointGroupConstraint): void {
  writer.uint32(8).uint32(value.requestFlags);
  writer.uint32(16).uint32(value.statusFlags);
  writer.uint32(26).bytes(value.groupId);
}

function readDisjointGroupConstraint(reader: ProtoReader, end: number): linkstate.DisjointGroupConstraint {
  const value: linkstate.DisjointGroupConstraint = { requestFlags: 0, statusFlags: 0, groupId: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.requestFlags = reader.uint32(); break;
      case 16: value.statusFlags = reader.uint32(); break;
      case 26: value.groupId = reader.bytes(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeBidirectionalGroupConstraint(writer: ProtoWriter, value: linkstate.BidirectionalGroupConstraint): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(18).bytes(value.groupId);
}

function readBidirectionalGroupConstraint(reader: ProtoReader, end: number): linkstate.BidirectionalGroupConstraint {
  const value: linkstate.BidirectionalGroupConstraint = { flags: 0, groupId: '' };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 18: value.groupId = reader.bytes(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeMetricConstraint(writer: ProtoWriter, value: linkstate.MetricConstraint): void {
  writer.uint32(8).uint32(value.metricType);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(24).uint32(value.margin);
  writer.uint32(32).uint32(value.bound);
}

function readMetricConstraint(reader: ProtoReader, end: number): linkstate.MetricConstraint {
  const value: linkstate.MetricConstraint = { metricType: 0, flags: 0, margin: 0, bound: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.metricType = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.margin = reader.uint32(); break;
      case 32: value.bound = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeCandidatePathConstraints(writer: ProtoWriter, value: linkstate.CandidatePathConstraints): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(16).uint32(value.multiTopologyId);
  writer.uint32(24).uint32(value.algorithm);
  if (value.affinity !== undefined) {
    const start = writer.uint32(34).open();
    writeAffinityConstraint(writer, value.affinity);
    writer.close(start);
  }
  if (value.excludeSrlgs !== undefined) {
    const start = writer.uint32(42).open();
    for (const item of value.excludeSrlgs) writer.uint32(item);
    writer.close(start);
  }
  if (value.bandwidth !== undefined) {
    writer.uint32(53).float(value.bandwidth);
  }
  if (value.disjointGroup !== undefined) {
    const start = writer.uint32(58).open();
    writeDisjointGroupConstraint(writer, value.disjointGroup);
    writer.close(start);
  }
  if (value.bidirectionalGroup !== undefined) {
    const start = writer.uint32(66).open();
    writeBidirectionalGroupConstraint(writer, value.bidirectionalGroup);
    writer.close(start);
  }
  if (value.metrics !== undefined) {
    for (const item of value.metrics) {
      const start = writer.uint32(74).open();
      writeMetricConstraint(writer, item);
      writer.close(start);
    }
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readCandidatePathConstraints(reader: ProtoReader, end: number): linkstate.CandidatePathConstraints {
  const value: linkstate.CandidatePathConstraints = { flags: 0, multiTopologyId: 0, algorithm: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 16: value.multiTopologyId = reader.uint32(); break;
      case 24: value.algorithm = reader.uint32(); break;
      case 34: value.affinity = readAffinityConstraint(reader, reader.delimited()); break;
      case 40: if (value.excludeSrlgs) value.excludeSrlgs.push(reader.uint32()); else value.excludeSrlgs = [reader.uint32()]; break;
      case 42: for (const last = reader.delimited(); reader.before(last); ) { if (value.excludeSrlgs) value.excludeSrlgs.push(reader.uint32()); else value.excludeSrlgs = [reader.uint32()]; } break;
      case 53: value.bandwidth = reader.float(); break;
      case 58: value.disjointGroup = readDisjointGroupConstraint(reader, reader.delimited()); break;
      case 66: value.bidirectionalGroup = readBidirectionalGroupConstraint(reader, reader.delimited()); break;
      case 74: if (value.metrics) value.metrics.push(readMetricConstraint(reader, reader.delimited())); else value.metrics = [readMetricConstraint(reader, reader.delimited())]; break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writePolicySegment(writer: ProtoWriter, value: linkstate.PolicySegment): void {
  writer.uint32(8).uint32(value.type);
  writer.uint32(16).uint32(value.flags);
  if (value.label !== undefined) {
    writer.uint32(24).uint32(value.label);
  }
  if (value.sid !== undefined) {
    writer.uint32(34).string(value.sid);
  }
  if (value.algorithm !== undefined) {
    writer.uint32(40).uint32(value.algorithm);
  }
  if (value.localAddress !== undefined) {
    writer.uint32(50).string(value.localAddress);
  }
  if (value.localInterfaceId !== undefined) {
    writer.uint32(56).uint32(value.localInterfaceId);
  }
  if (value.remoteAddress !== undefined) {
    writer.uint32(66).string(value.remoteAddress);
  }
  if (value.remoteInterfaceId !== undefined) {
    writer.uint32(72).uint32(value.remoteInterfaceId);
  }
  if (value.endpointBehavior !== undefined) {
    const start = writer.uint32(82).open();
    writeSrv6EndpointBehavior(writer, value.endpointBehavior);
    writer.close(start);
  }
  if (value.structure !== undefined) {
    const start = writer.uint32(90).open();
    writeSrv6SidStructure(writer, value.structure);
    writer.close(start);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readPolicySegment(reader: ProtoReader, end: number): linkstate.PolicySegment {
  const value: linkstate.PolicySegment = { type: 0, flags: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.type = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.label = reader.uint32(); break;
      case 34: value.sid = reader.string(); break;
      case 40: value.algorithm = reader.uint32(); break;
      case 50: value.localAddress = reader.string(); break;
      case 56: value.localInterfaceId = reader.uint32(); break;
      case 66: value.remoteAddress = reader.string(); break;
      case 72: value.remoteInterfaceId = reader.uint32(); break;
      case 82: value.endpointBehavior = readSrv6EndpointBehavior(reader, reader.delimited()); break;
      case 90: value.structure = readSrv6SidStructure(reader, reader.delimited()); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSegmentListMetric(writer: ProtoWriter, value: linkstate.SegmentListMetric): void {
  writer.uint32(8).uint32(value.metricType);
  writer.uint32(16).uint32(value.flags);
  writer.uint32(24).uint32(value.margin);
  writer.uint32(32).uint32(value.bound);
  writer.uint32(40).uint32(value.value);
}

function readSegmentListMetric(reader: ProtoReader, end: number): linkstate.SegmentListMetric {
  const value: linkstate.SegmentListMetric = { metricType: 0, flags: 0, margin: 0, bound: 0, value: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.metricType = reader.uint32(); break;
      case 16: value.flags = reader.uint32(); break;
      case 24: value.margin = reader.uint32(); break;
      case 32: value.bound = reader.uint32(); break;
      case 40: value.value = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return value;
}

function writeSegmentList(writer: ProtoWriter, value: linkstate.SegmentList): void {
  writer.uint32(8).uint32(value.flags);
  writer.uint32(16).uint32(value.multiTopologyId);
  writer.uint32(24).uint32(value.algorithm);
  writer.uint32(32).uint32(value.weight);
  if (value.segments !== undefined) {
    for (const item of value.segments) {
      const start = writer.uint32(42).open();
      writePolicySegment(writer, item);
      writer.close(start);
    }
  }
  if (value.metrics !== undefined) {
    for (const item of value.metrics) {
      const start = writer.uint32(50).open();
      writeSegmentListMetric(writer, item);
      writer.close(start);
    }
  }
  if (value.bandwidth !== undefined) {
    writer.uint32(61).float(value.bandwidth);
  }
  if (value.identifier !== undefined) {
    writer.uint32(64).uint32(value.identifier);
  }
  if (value.unknown !== undefined) {
    for (const item of value.unknown) {
      const start = writer.uint32(8002).open();
      writeRawTlv(writer, item);
      writer.close(start);
    }
  }
  if (value.undecoded !== undefined) {
    for (const item of value.undecoded) {
      const start = writer.uint32(8010).open();
      writeUndecodedTlv(writer, item);
      writer.close(start);
    }
  }
}

function readSegmentList(reader: ProtoReader, end: number): linkstate.SegmentList {
  const value: linkstate.SegmentList = { flags: 0, multiTopologyId: 0, algorithm: 0, weight: 0 };
  while (reader.before(end)) {
    const tag = reader.uint32();
    switch (tag) {
      case 8: value.flags = reader.uint32(); break;
      case 16: value.multiTopologyId = reader.uint32(); break;
      case 24: value.algorithm = reader.uint32(); break;
      case 32: value.weight = reader.uint32(); break;
      case 42: if (value.segments) value.segments.push(readPolicySegment(reader, reader.delimited())); else value.segments = [readPolicySegment(reader, reader.delimited())]; break;
      case 50: if (value.metrics) value.metrics.push(readSegmentListMetric(reader, reader.delimited())); else value.metrics = [readSegmentListMetric(reader, reader.delimited())]; break;
      case 61: value.bandwidth = reader.float(); break;
      case 64: value.identifier = reader.uint32(); break;
      case 8002: if (value.unknown) value.unknown.push(readRawTlv(reader, reader.delimited())); else value.unknown = [readRawTlv(reader, reader.delimited())]; break;
      case 8010: if (value.undecoded) value.undecoded.push(readUndecodedTlv(reader, reader.delimited())); else value.undecoded = [readUndecodedTlv(reader, reader.delimited())]; break;
      default: reader.skip(tag);
    }
  }
  return value;
}
