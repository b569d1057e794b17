/** One row for each ordinary path attribute: its flags, what a fault in it costs, and its codec. */
import { formatIpv4, ipv4ToNumber } from '../address.ts';
import { uint32 } from '../header.ts';
import { isConfederation, readAsPath, writeAs, writeAsPath } from './as-path.ts';
import { readAigp, readPrefixSid, writeAigp, writePrefixSid } from './attribute-values.ts';
import type { Aggregator, AsPathSegment, PathAttributes } from './model.ts';

export const AttributeFlag = {
  optional: 0x80,
  transitive: 0x40,
  partial: 0x20,
  extendedLength: 0x10,
} as const;

export const AttributeType = {
  origin: 1,
  asPath: 2,
  mpReach: 14,
  mpUnreach: 15,
  linkState: 29,
  /** What routers used for the link-state attribute before IANA gave it 29. */
  earlyLinkState: 99,
} as const;

/** What rows read into. The AS4 attributes wait here until all are read, as they may come in any order. */
export interface PathDraft {
  readonly asWidth: 2 | 4;
  readonly path: PathAttributes;
  as4Path: AsPathSegment[] | undefined;
  as4Aggregator: Aggregator | undefined;
}

export interface AttributeRow {
  type: number;
  name: string;
  /** The optional and transitive bits that it must have. */
  flags: number;
  onError: 'treat-as-withdraw' | 'attribute-discard';
  /** Discarded when it comes over eBGP. */
  internal: boolean;
  /** False, with the draft untouched, if the value is malformed. */
  read(bytes: Buffer, start: number, end: number, draft: PathDraft): boolean;
  /** Undefined if the path has no such attribute. */
  write(path: PathAttributes, asWidth: 2 | 4): Buffer | undefined;
}

type Codec = Pick<AttributeRow, 'read' | 'write'>;
type Reader<Value> = (bytes: Buffer, start: number, end: number, asWidth: 2 | 4) => Value | undefined;

const WELL_KNOWN = AttributeFlag.transitive;
const OPTIONAL = AttributeFlag.optional;
const OPTIONAL_TRANSITIVE = AttributeFlag.optional | AttributeFlag.transitive;
const WITHDRAW = 'treat-as-withdraw';
const DISCARD = 'attribute-discard';
const ORIGINS = ['igp', 'egp', 'incomplete'] as const;

function member<Key extends keyof PathAttributes>(
  key: Key,
  read: Reader<PathAttributes[Key]>,
  write: (value: NonNullable<PathAttributes[Key]>, asWidth: 2 | 4) => Buffer | undefined,
): Codec {
  return {
    read(bytes, start, end, draft) {
      const value = read(bytes, start, end, draft.asWidth);
      if (value !== undefined) draft.path[key] = value;
      return value !== undefined;
    },
    write(path, asWidth) {
      const value = path[key];
      return value === undefined ? undefined : write(value, asWidth);
    },
  };
}

function sized<Value>(size: number, read: (bytes: Buffer, at: number) => Value | undefined): Reader<Value> {
  return (bytes, start, end) => (end - start === size ? read(bytes, start) : undefined);
}

/** One or more values of one size. */
function several<Value>(size: number, read: (bytes: Buffer, at: number) => Value): Reader<Value[]> {
  return (bytes, start, end) => {
    if (end === start || (end - start) % size !== 0) return undefined;
    const values = [];
    for (let at = start; at < end; at += size) values.push(read(bytes, at));
    return values;
  };
}

function each<Value>(write: (value: Value) => Buffer): (values: Value[]) => Buffer | undefined {
  return (values) => (values.length > 0 ? Buffer.concat(values.map(write)) : undefined);
}

const readNumber = (bytes: Buffer, at: number): number => bytes.readUInt32BE(at);
const writeIpv4 = (address: string): Buffer => uint32(ipv4ToNumber(address));

const readAggregator: Reader<Aggregator> = (bytes, start, end, asWidth) =>
  end - start === asWidth + 4
    ? { as: bytes.readUIntBE(start, asWidth), address: formatIpv4(bytes, start + asWidth) }
    : undefined;

const writeAggregator = ({ as, address }: Aggregator, asWidth: 2 | 4): Buffer =>
  Buffer.concat([writeAs(as, asWidth), writeIpv4(address)]);

const origin = member(
  'origin',
  sized(1, (bytes, at) => ORIGINS[bytes.readUInt8(at)]),
  (value) => Buffer.of(ORIGINS.indexOf(value)),
);

/** Checked but not used: link-state routes have their next hop in MP_REACH_NLRI (RFC 4760 section 3). */
const nextHop: Codec = { read: (_bytes, start, end) => end - start === 4, write: () => undefined };

const atomicAggregate = member(
  'atomicAggregate',
  sized(0, () => true),
  (present) => (present ? Buffer.alloc(0) : undefined),
);

const extendedCommunities = member(
  'extendedCommunities',
  several(8, (bytes, at) => bytes.toString('hex', at, at + 8)),
  each((community) => Buffer.from(community, 'hex')),
);

const largeCommunities = member(
  'largeCommunities',
  several(12, (bytes, at) => [at, at + 4, at + 8].map((part) => readNumber(bytes, part)).join(':')),
  each((community) => Buffer.concat(community.split(':').map((part) => uint32(Number(part))))),
);

const as4Path: Codec = {
  read(bytes, start, end, draft) {
    if (draft.asWidth === 2 && end > start) draft.as4Path = readAsPath(bytes, start, end, 4);
    return draft.as4Path !== undefined;
  },
  write({ asPath }, asWidth) {
    const segments = asPath.filter((segment) => !isConfederation(segment));
    const needed = asWidth === 2 && segments.some(({ asns }) => asns.some((as) => as > 0xffff));
    return needed ? writeAsPath(segments, 4) : undefined;
  },
};

const as4Aggregator: Codec = {
  read(bytes, start, end, draft) {
    if (draft.asWidth === 2) draft.as4Aggregator = readAggregator(bytes, start, end, 4);
    return draft.as4Aggregator !== undefined;
  },
  write: ({ aggregator }, asWidth) =>
    asWidth === 2 && aggregator && aggregator.as > 0xffff ? writeAggregator(aggregator, 4) : undefined,
};

const aigp: Codec = {
  read(bytes, start, end, { path }) {
    const value = readAigp(bytes.subarray(start, end));
    if (value?.metric !== undefined) path.aigp = value.metric;
    return value !== undefined;
  },
  write: (path) => (path.aigp === undefined ? undefined : writeAigp(path.aigp)),
};

const prefixSid = member(
  'prefixSid',
  (bytes, start, end) => readPrefixSid(bytes.subarray(start, end)),
  writePrefixSid,
);

function row(
  type: number,
  name: string,
  flags: number,
  onError: AttributeRow['onError'],
  codec: Codec,
): AttributeRow {
  return { type, name, flags, onError, internal: false, read: codec.read, write: codec.write };
}

const internal = (attribute: AttributeRow): AttributeRow => ({ ...attribute, internal: true });

/** The actions are those of RFC 7606 section 7, and of the RFC that defines the attribute for the later ones. */
export const ATTRIBUTE_ROWS: readonly AttributeRow[] = [
  row(1, 'ORIGIN', WELL_KNOWN, WITHDRAW, origin),
  row(2, 'AS_PATH', WELL_KNOWN, WITHDRAW, member('asPath', readAsPath, writeAsPath)),
  row(3, 'NEXT_HOP', WELL_KNOWN, WITHDRAW, nextHop),
  row(4, 'MULTI_EXIT_DISC', OPTIONAL, WITHDRAW, member('med', sized(4, readNumber), uint32)),
  internal(row(5, 'LOCAL_PREF', WELL_KNOWN, WITHDRAW, member('localPref', sized(4, readNumber), uint32))),
  row(6, 'ATOMIC_AGGREGATE', WELL_KNOWN, DISCARD, atomicAggregate),
  row(7, 'AGGREGATOR', OPTIONAL_TRANSITIVE, DISCARD, member('aggregator', readAggregator, writeAggregator)),
  row(
    8,
    'COMMUNITIES',
    OPTIONAL_TRANSITIVE,
    WITHDRAW,
    member('communities', several(4, readNumber), each(uint32)),
  ),
  internal(
    row(9, 'ORIGINATOR_ID', OPTIONAL, WITHDRAW, member('originatorId', sized(4, formatIpv4), writeIpv4)),
  ),
  internal(
    row(
      10,
      'CLUSTER_LIST',
      OPTIONAL,
      WITHDRAW,
      member('clusterList', several(4, formatIpv4), each(writeIpv4)),
    ),
  ),
  row(16, 'EXTENDED_COMMUNITIES', OPTIONAL_TRANSITIVE, WITHDRAW, extendedCommunities),
  row(17, 'AS4_PATH', OPTIONAL_TRANSITIVE, DISCARD, as4Path),
  row(18, 'AS4_AGGREGATOR', OPTIONAL_TRANSITIVE, DISCARD, as4Aggregator),
  row(26, 'AIGP', OPTIONAL, DISCARD, aigp),
  row(32, 'LARGE_COMMUNITY', OPTIONAL_TRANSITIVE, WITHDRAW, largeCommunities),
  row(40, 'BGP_PREFIX_SID', OPTIONAL_TRANSITIVE, DISCARD, prefixSid),
];
