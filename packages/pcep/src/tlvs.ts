import {
  anyAddress,
  type Field,
  flag,
  ipv4,
  ipv6,
  opaque,
  repeated,
  reserved,
  struct,
  text,
  uint,
} from './fields.ts';
import { type ItemOf, tlvList } from './table.ts';

/** RFC 8408 section 7.2. */
export const SetupType = { rsvpTe: 0, srMpls: 1, srv6: 3 } as const;

/** RFC 8664 section 4.1.2. Before the RFC it stood in the OPEN object itself. */
const srCapability = {
  code: 26,
  body: struct({ _: reserved(22), resolvesNai: flag, unlimitedDepth: flag, msd: uint(8) }),
};

const setupTypes: Field<number[]> = {
  read(reader) {
    const types = [...reader.octets(reader.bits(8))];
    reader.skipPadding(types.length);
    return types;
  },
  write(writer, types) {
    writer.octets(Buffer.of(types.length, ...types));
    writer.pad();
  },
};

const name = struct({ name: text });
const preference = struct({ preference: uint(32) });
const colorAndEndpoint = struct({ color: uint(32), endpoint: anyAddress });
const candidatePathId = struct({
  origin: uint(8),
  _: reserved(24),
  asn: uint(32),
  originator: ipv6,
  discriminator: uint(32),
});

/** RFC 9604 section 4. Types 0 and 1 begin with a label. A TLV without a value asks the router for one. */
const binding: Field<{ bindingType: number; remove?: boolean; label?: number; value?: string }> = {
  read(reader) {
    const [bindingType, flags] = [reader.bits(8), reader.bits(24)];
    const head = { bindingType, ...(flags >= 0x80_0000 && { remove: true }) };
    if (reader.left === 0) return head;
    if (bindingType > 1) return { ...head, value: opaque.read(reader) };
    const label = reader.bits(20);
    reader.bits(bindingType === 1 || reader.left > 1 ? 12 : 4);
    return { ...head, label };
  },
  write(writer, { bindingType, remove, label, value = '' }) {
    writer.octets(Buffer.of(bindingType, remove ? 0x80 : 0, 0, 0));
    if (label === undefined) opaque.write(writer, value);
    else if (bindingType === 0) writer.bits(24, label * 0x10);
    else writer.bits(32, label * 0x1000);
  },
};

/** Its layout is the association type's. That of an SR Policy is a colour and an address (RFC 9862 section 4.4). */
const extendedAssociationId: Field<{ color: number; endpoint: string } | { value: string }> = {
  read: (reader) =>
    reader.left === 8 || reader.left === 20 ? colorAndEndpoint.read(reader) : { value: opaque.read(reader) },
  write: (writer, id) =>
    'value' in id ? opaque.write(writer, id.value) : colorAndEndpoint.write(writer, id),
};

/** Cisco's and FRR's forerunner of RFC 9604. Other types than 0 hold no label. */
const vendorBinding: Field<{ label: number } | { value: string }> = {
  read(reader) {
    const bytes = reader.octets(reader.left);
    const hasLabel = bytes.length === 6 && bytes.readUInt16BE() === 0;
    return hasLabel ? { label: bytes.readUInt32BE(2) >>> 12 } : { value: bytes.toString('hex') };
  },
  write(writer, sid) {
    if ('value' in sid) return opaque.write(writer, sid.value);
    writer.bits(16, 0);
    writer.bits(32, sid.label * 0x1000);
  },
};

const TLVS = {
  // RFC 5440 section 7.5
  noPathVector: {
    code: 1,
    body: struct({ _: reserved(29), unknownSource: flag, unknownDestination: flag, unavailable: flag }),
  },
  // RFC 7470 section 4
  vendorInformation: { code: 7, body: struct({ enterprise: uint(32), value: opaque }) },
  // RFC 8231 section 7, with the flags of RFC 8232 and RFC 8281
  statefulCapability: {
    code: 16,
    body: struct({
      _: reserved(26),
      triggeredInitialSync: flag,
      deltaSync: flag,
      triggeredResync: flag,
      instantiation: flag,
      includeDbVersion: flag,
      update: flag,
    }),
  },
  symbolicPathName: { code: 17, body: name },
  ipv4LspIdentifiers: {
    code: 18,
    body: struct({
      sender: ipv4,
      lspId: uint(16),
      tunnelId: uint(16),
      extendedTunnelId: ipv4,
      endpoint: ipv4,
    }),
  },
  ipv6LspIdentifiers: {
    code: 19,
    body: struct({
      sender: ipv6,
      lspId: uint(16),
      tunnelId: uint(16),
      extendedTunnelId: ipv6,
      endpoint: ipv6,
    }),
  },
  lspErrorCode: { code: 20, body: struct({ error: uint(32) }) },
  speakerEntityId: { code: 24, body: struct({ value: opaque }) },
  srCapability,
  // RFC 8408 sections 3 and 4
  pathSetupType: { code: 28, formerly: [27], body: struct({ _: reserved(24), setupType: uint(8) }) },
  pathSetupTypeCapability: {
    code: 34,
    body: struct({ _: reserved(24), setupTypes, tlvs: tlvList({ srCapability }) }),
  },
  // RFC 8697 sections 4.1 and 6.1.4
  extendedAssociationId: { code: 31, body: extendedAssociationId },
  associationTypes: { code: 35, body: struct({ types: repeated(uint(16)) }) },
  binding: { code: 55, body: binding },
  // RFC 9862 sections 4.5 and 5.1
  policyName: { code: 56, body: name },
  candidatePathId: { code: 57, body: candidatePathId },
  candidatePathName: { code: 58, body: name },
  preference: { code: 59, body: preference },
  srPolicyCapability: {
    code: 71,
    body: struct({
      _: reserved(27),
      stateless: flag,
      _unassigned: reserved(1),
      invalidation: flag,
      explicitNull: flag,
      computationPriority: flag,
    }),
  },
  // RFC 9863 section 3.2
  color: { code: 67, body: struct({ color: uint(32) }) },
  // The vendors' forms, from before those RFCs
  vendorBinding: { code: 65_505, body: vendorBinding },
  juniperAssociationId: { code: 65_507, body: colorAndEndpoint },
  juniperCandidatePathId: { code: 65_508, body: candidatePathId },
  juniperPreference: { code: 65_509, body: preference },
};

export type Tlv = ItemOf<typeof TLVS>;
export const tlvs: Field<Tlv[] | undefined> = tlvList(TLVS);

const CISCO_TLVS = {
  color: { code: 1, body: struct({ color: uint(32) }) },
  preference: { code: 3, body: preference },
};

/** What a VENDOR-INFORMATION object of Cisco's holds. */
export type CiscoTlv = ItemOf<typeof CISCO_TLVS>;
export const ciscoTlvs: Field<CiscoTlv[] | undefined> = tlvList(CISCO_TLVS);
