/** The subobjects of the ERO, RRO, IRO and XRO. */
import { type Field, ipv4, ipv6, opaque, optional, repeated, reserved, struct, uint } from './fields.ts';
import { type ItemOf, Table } from './table.ts';

/** What a segment leads to: a node, or the two ends of an adjacency (RFC 8664 section 4.3.2). */
export interface Nai {
  address: string;
  interfaceId?: number;
  remoteAddress?: string;
  remoteInterfaceId?: number;
}

interface SrHop {
  label?: number;
  /** In place of a label, an index into the SRGB. */
  index?: number;
  nai?: Nai;
}

function unnumbered(address: Field<string>): Field<Nai> {
  return struct({ address, interfaceId: uint(32), remoteAddress: address, remoteInterfaceId: uint(32) });
}

/** By NAI type, from 1. */
const NAIS: Field<Nai>[] = [
  struct({ address: ipv4 }),
  struct({ address: ipv6 }),
  struct({ address: ipv4, remoteAddress: ipv4 }),
  struct({ address: ipv6, remoteAddress: ipv6 }),
  unnumbered(ipv4),
  unnumbered(ipv6),
];

export function naiType({ address, remoteAddress, interfaceId }: Nai): number {
  const first = remoteAddress === undefined ? 1 : interfaceId === undefined ? 3 : 5;
  return first + Number(address.includes(':'));
}

const SrFlag = { noNai: 8, noSid: 4, label: 1 } as const;

/** RFC 8664 section 4.3.1. */
const srHop: Field<SrHop> = {
  read(reader) {
    const [type, flags] = [reader.bits(4), reader.bits(12)];
    const hop: SrHop = {};
    if (!(flags & SrFlag.noSid)) {
      const sid = reader.bits(32);
      if (flags & SrFlag.label) hop.label = sid >>> 12;
      else hop.index = sid;
    }
    if (!(flags & SrFlag.noNai) && type > 0)
      hop.nai = (NAIS[type - 1] ?? reader.fail(`has the unknown NAI type ${type}`)).read(reader);
    return hop;
  },
  write(writer, { label, index, nai }) {
    const type = nai ? naiType(nai) : 0;
    const sid = label === undefined ? index : label * 0x1000;
    const sidFlags = label !== undefined ? SrFlag.label : sid === undefined ? SrFlag.noSid : 0;
    writer.bits(4, type);
    writer.bits(12, sidFlags | (nai ? 0 : SrFlag.noNai));
    if (sid !== undefined) writer.bits(32, sid);
    if (nai) NAIS[type - 1]?.write(writer, nai);
  },
};

/** RFC 9603 section 4.3.1. What follows the SID is kept as it came. */
const srv6Hop: Field<{ flags: number; behavior: number; sid?: string; value: string }> = {
  read(reader) {
    const [flags, behavior] = [reader.bits(16), reader.bits(32) % 0x1_0000];
    return {
      flags,
      behavior,
      ...(flags % 2 === 0 && { sid: ipv6.read(reader) }),
      value: opaque.read(reader),
    };
  },
  write(writer, { flags, behavior, sid, value }) {
    writer.bits(16, flags);
    writer.bits(32, behavior);
    if (sid !== undefined) ipv6.write(writer, sid);
    opaque.write(writer, value);
  },
};

/** What an exclusion stands for (RFC 5521 section 2.1.1). In an RRO that octet holds flags. */
export const Exclusion = { interface: 0, node: 1, srlgs: 2 } as const;
const attribute = optional(8);

// RFC 3209 section 4.3.3 and RFC 3477 section 4
const COMMON = {
  ipv4Prefix: { code: 1, body: struct({ address: ipv4, length: uint(8), attribute }) },
  ipv6Prefix: { code: 2, body: struct({ address: ipv6, length: uint(8), attribute }) },
  unnumbered: { code: 4, body: struct({ _: reserved(8), attribute, routerId: ipv4, interfaceId: uint(32) }) },
};
const ROUTE = {
  ...COMMON,
  sr: { code: 36, formerly: [5, 6], body: srHop },
  srv6: { code: 40, body: srv6Hop },
};
// RFC 5521 gives the SRLG 34 in its table, and 5 in its figure.
const EXCLUDED = {
  ...COMMON,
  srlg: { code: 34, formerly: [5], body: struct({ srlg: uint(32), _: reserved(8), attribute }) },
};

/** In an XRO, `loose` is the X flag: the exclusion is only desired. */
type Subobject<Item> = Item & { loose?: boolean };
export type Hop = Subobject<ItemOf<typeof ROUTE>>;
export type ExcludedHop = Subobject<ItemOf<typeof EXCLUDED>>;

function subobjects<R extends typeof COMMON>(rows: R): Field<Subobject<ItemOf<R>>[]> {
  const table = new Table('subobject', rows);
  return repeated({
    read(reader) {
      const [loose, code, length] = [reader.bits(1), reader.bits(7), reader.bits(8)];
      if (length < 2) reader.fail(`has a subobject of length ${length}`);
      return { ...table.decode(code, reader.octets(length - 2)), ...(loose === 1 && { loose: true }) };
    },
    write(writer, hop) {
      const { code, bytes } = table.encode(hop);
      writer.bits(8, code + (hop.loose ? 0x80 : 0));
      writer.bits(8, bytes.length + 2);
      writer.octets(bytes);
    },
  });
}

export const hops: Field<Hop[]> = subobjects(ROUTE);
export const excludedHops: Field<ExcludedHop[]> = subobjects(EXCLUDED);

/** The label stack of a route, if every hop of it has a label. */
export function labelsOf(route: readonly Hop[]): number[] | undefined {
  const labels = route.flatMap((hop) => (hop.kind === 'sr' ? (hop.label ?? []) : []));
  return labels.length === route.length ? labels : undefined;
}

export function labelHops(labels: readonly number[]): Hop[] {
  return labels.map((label) => ({ kind: 'sr', label }));
}
