import {
  decode,
  type Field,
  flag,
  float,
  ipv4,
  ipv6,
  MalformedError,
  opaque,
  optional,
  repeated,
  reserved,
  struct,
  uint,
} from './fields.ts';
import { excludedHops, hops } from './hops.ts';
import { type ItemOf, Table } from './table.ts';
import { type CiscoTlv, ciscoTlvs, tlvs } from './tlvs.ts';

export const CISCO = 9;
/** RFC 5440 section 7.8, RFC 8664 section 4.5 and RFC 8233 section 3.1. */
export const MetricType = {
  igp: 1,
  te: 2,
  hops: 3,
  sidDepth: 11,
  delay: 12,
  delayVariation: 13,
  loss: 14,
} as const;
/** RFC 9862 section 4, and what the vendors had before it. */
export const AssociationType = { srPolicy: 6, cisco: 0x14, juniper: 0xffe1 } as const;
/** The values of an LSP object's `operational` (RFC 8231 section 7.3). */
export const OPERATIONAL_STATES = ['down', 'up', 'active', 'going-down', 'going-up'] as const;

/** An object's code is its class and its type. */
function code(objectClass: number, type = 1): number {
  return objectClass * 16 + type;
}

const vendorInformation: Field<{ enterprise: number; tlvs?: CiscoTlv[]; value?: string }> = {
  read(reader) {
    const [enterprise, bytes] = [reader.bits(32), reader.octets(reader.left)];
    try {
      if (enterprise === CISCO) return { enterprise, tlvs: decode(ciscoTlvs, bytes, 'it') ?? [] };
    } catch (error) {
      // The layout is the vendor's to choose, so another one is no fault.
      if (!(error instanceof MalformedError)) throw error;
    }
    return { enterprise, value: bytes.toString('hex') };
  },
  write(writer, information) {
    writer.bits(32, information.enterprise);
    ciscoTlvs.write(writer, information.tlvs);
    opaque.write(writer, information.value ?? '');
  },
};

const bandwidth = struct({ octetsPerSecond: float });
const association = { _: reserved(31), remove: flag, associationType: uint(16), id: uint(16) };
const typeAndValue = struct({ _: reserved(16), type: uint(8), value: uint(8), tlvs });

const OBJECTS = {
  // RFC 5440 section 7
  open: {
    code: code(1),
    body: struct({
      version: uint(3),
      _: reserved(5),
      keepalive: uint(8),
      deadTimer: uint(8),
      sessionId: uint(8),
      tlvs,
    }),
  },
  rp: {
    code: code(2),
    body: struct({
      otherFlags: optional(24),
      supplyObjective: flag,
      vspt: flag,
      loose: flag,
      bidirectional: flag,
      reoptimization: flag,
      priority: optional(3),
      requestId: uint(32),
      tlvs,
    }),
  },
  noPath: {
    code: code(3),
    body: struct({ nature: uint(8), listsConstraints: flag, _: reserved(23), tlvs }),
  },
  ipv4EndPoints: { code: code(4), body: struct({ source: ipv4, destination: ipv4 }) },
  ipv6EndPoints: { code: code(4, 2), body: struct({ source: ipv6, destination: ipv6 }) },
  bandwidth: { code: code(5), body: bandwidth },
  existingBandwidth: { code: code(5, 2), body: bandwidth },
  /** IOS XR reports it beside the requested one. */
  ciscoBandwidth: { code: code(5, 5), body: struct({ value: opaque }) },
  metric: {
    code: code(6),
    body: struct({ _: reserved(22), computed: flag, bound: flag, metricType: uint(8), value: float }),
  },
  ero: { code: code(7), body: struct({ hops }) },
  rro: { code: code(8), body: struct({ hops }) },
  lspa: {
    code: code(9),
    body: struct({
      excludeAny: uint(32),
      includeAny: uint(32),
      includeAll: uint(32),
      setupPriority: uint(8),
      holdingPriority: uint(8),
      _flags: reserved(6),
      // RFC 9488 section 5
      enforcesProtection: flag,
      localProtection: flag,
      _: reserved(8),
      tlvs,
    }),
  },
  iro: { code: code(10), body: struct({ hops }) },
  svec: {
    code: code(11),
    body: struct({
      _: reserved(29),
      srlgDiverse: flag,
      nodeDiverse: flag,
      linkDiverse: flag,
      requestIds: repeated(uint(32)),
    }),
  },
  notification: { code: code(12), body: typeAndValue },
  error: { code: code(13), body: typeAndValue },
  loadBalancing: {
    code: code(14),
    body: struct({ _: reserved(24), maxPaths: uint(8), minBandwidth: float }),
  },
  close: { code: code(15), body: struct({ _: reserved(24), reason: uint(8), tlvs }) },
  // RFC 5521 section 2.1.1
  xro: { code: code(17), body: struct({ _: reserved(31), failed: flag, hops: excludedHops }) },
  // RFC 5541 section 3.1
  objectiveFunction: { code: code(21), body: struct({ objective: uint(16), _: reserved(16), tlvs }) },
  // RFC 8231 sections 7.2 and 7.3, with the flags of RFC 8281
  lsp: {
    code: code(32),
    body: struct({
      plspId: uint(20),
      _: reserved(4),
      create: flag,
      operational: optional(3),
      administrative: flag,
      remove: flag,
      sync: flag,
      delegate: flag,
      tlvs,
    }),
  },
  srp: { code: code(33), body: struct({ _: reserved(31), remove: flag, srpId: uint(32), tlvs }) },
  // RFC 7470 section 4
  vendorInformation: { code: code(34), body: vendorInformation },
  // RFC 8697 section 6.1
  ipv4Association: { code: code(40), body: struct({ ...association, source: ipv4, tlvs }) },
  ipv6Association: { code: code(40, 2), body: struct({ ...association, source: ipv6, tlvs }) },
};

/** `mandatory` is the P flag, and `ignored` the I flag (RFC 5440 section 7.2). */
export type PcepObject = ItemOf<typeof OBJECTS> & { mandatory?: boolean; ignored?: boolean };
export type ObjectOf<Kind extends PcepObject['kind']> = Extract<PcepObject, { kind: Kind }>;

const table = new Table('object', OBJECTS);

/** Whether an object that no row describes has a class which some row has. */
export function hasKnownClass(unknown: ObjectOf<'unknown'>): boolean {
  return Object.values(OBJECTS).some((row) => row.code >> 4 === unknown.code >> 4);
}

export const objects: Field<PcepObject[]> = repeated({
  read(reader) {
    const [objectCode, flags, length] = [reader.bits(12), reader.bits(4), reader.bits(16)];
    if (length < 4 || length % 4 !== 0) reader.fail(`has an object of length ${length}`);
    const object: PcepObject = table.decode(objectCode, reader.octets(length - 4));
    if (flags & 2) object.mandatory = true;
    if (flags & 1) object.ignored = true;
    return object;
  },
  write(writer, object) {
    const { code: objectCode, bytes } = table.encode(object);
    writer.bits(12, objectCode);
    writer.bits(4, (object.mandatory ? 2 : 0) | (object.ignored ? 1 : 0));
    writer.bits(16, 4 + bytes.length + (-bytes.length & 3));
    writer.octets(bytes);
    writer.pad();
  },
});

export function endPoints(source: string, destination: string): PcepObject {
  return {
    kind: source.includes(':') ? 'ipv6EndPoints' : 'ipv4EndPoints',
    mandatory: true,
    source,
    destination,
  };
}
