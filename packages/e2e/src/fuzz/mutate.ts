import { pick, type Random } from '@bgpls/simulator';

/** Lengths, types and flags near the limits of one, two and four octets; also a NaN, and what XML and JSON escape. */
const INTERESTING = [
  '00',
  '01',
  '03',
  '04',
  '07',
  '10',
  '7f',
  '80',
  'ff',
  '0000',
  '0001',
  '00ff',
  '0100',
  '7fff',
  'ffff',
]
  .concat('00000000', 'ffffffff', '7fc00000', '7f800000', '3c26225c', 'eda080', 'efbfbf', '0a2a0a')
  .map((hex) => Buffer.from(hex, 'hex'));

type Mutation = (bytes: Buffer, at: number, random: Random, donor: Buffer) => Buffer;

function replace(bytes: Buffer, at: number, length: number, inserted: Buffer): Buffer {
  return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + length)]);
}

function overwrite(bytes: Buffer, at: number, written: Buffer): Buffer {
  return replace(bytes, at, written.length, written).subarray(0, bytes.length);
}

function slice(bytes: Buffer, random: Random): Buffer {
  const start = random(bytes.length + 1);
  return bytes.subarray(start, start + 1 + random(32));
}

const KEEPING_LENGTH: Mutation[] = [
  (bytes, at, random) => overwrite(bytes, at, Buffer.of((bytes[at] ?? 0) ^ (1 << random(8)))),
  (bytes, at, random) => overwrite(bytes, at, Buffer.of((bytes[at] ?? 0) + random(9) - 4)),
  (bytes, at, random) => overwrite(bytes, at, Buffer.of(random(256))),
  (bytes, at, random) => overwrite(bytes, at, pick(random, INTERESTING)),
  (bytes, at, random, donor) => overwrite(bytes, at, slice(donor, random)),
];

const MUTATIONS: Mutation[] = [
  ...KEEPING_LENGTH,
  ...KEEPING_LENGTH,
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, random) => replace(bytes, at, 1 + random(8), Buffer.alloc(0)),
  (bytes, at, random) => replace(bytes, at, 0, pick(random, INTERESTING)),
  (bytes, at, random) => replace(bytes, at, 0, slice(bytes, random)),
  (bytes, _at, _random, donor) => Buffer.concat([bytes, donor]),
];

/** One to four small changes. Some take bytes from the donor. The original is left as it is. */
export function mutate(original: Buffer, donor: Buffer, random: Random): Buffer {
  let bytes = original;
  for (let left = 1 + random(2) * random(4); left > 0; left--) {
    bytes = pick(random, MUTATIONS)(bytes, random(bytes.length + 1), random, donor);
  }
  return bytes;
}
