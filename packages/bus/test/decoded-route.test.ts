import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { decodeLinkStateAttributes, decodeNlri } from '@bgpls/linkstate';
import { Sampler } from '@bgpls/linkstate/testing';
import * as fc from 'fast-check';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { CODEC_FILE, PROTO_FILE, routeCodecSource } from '../scripts/generate-route-codec.ts';
import { decodeDecodedRoute, encodeDecodedRoute } from '../src/decoded-route/index.ts';

const root = protobuf.loadSync(fileURLToPath(PROTO_FILE)).resolveAll();
const DecodedRoute = root.lookupType('bgpls.v1.DecodedRoute');

const PLAIN_PATH = { origin: 'igp', asPath: [] };
const FULL_PATH = {
  origin: 'incomplete',
  asPath: ['confed-set', 'confed-sequence', 'sequence', 'set'].map((type) => ({
    type,
    asns: [0, 2 ** 32 - 1],
  })),
  nextHop: '2001:db8::1',
  linkLocalNextHop: 'fe80::1',
  med: 0,
  localPref: 100,
  atomicAggregate: true,
  aggregator: { as: 70_000, address: '10.0.0.1' },
  communities: [2 ** 31],
  originatorId: '10.0.0.2',
  clusterList: ['10.0.0.3', '10.0.0.4'],
  extendedCommunities: ['0002fde800000064'],
  largeCommunities: ['1:2:3'],
  aigp: '18446744073709551615',
  prefixSid: {
    labelIndex: 0,
    originatorSrgb: [{ base: 16_000, size: 8000 }],
    unknown: [{ code: 5, value: '' }],
  },
  unrecognized: [{ type: 200, flags: 0xc0, value: 'ab'.repeat(200) }],
};

function sampleRoute(seed: number) {
  const sampler = new Sampler(seed);
  const route = { nlri: decodeNlri(sampler.nlri()), path: seed % 8 === 0 ? FULL_PATH : PLAIN_PATH };
  if (seed % 10 === 0) return route;
  return { ...route, linkState: decodeLinkStateAttributes(sampler.linkState(), sampler.protocolId) };
}

const usedFields = new Set();

/** The model as protobufjs wants it. A member that the .proto file lacks is an error. */
function toMessage(type, value) {
  if (type.oneofs?.kind) {
    const { kind, ...rest } = value;
    const name = kind.replace(/-(.)/g, (_dash, letter) => letter.toUpperCase());
    return { [name]: toField(type.fields[name], rest) };
  }
  const members = Object.entries(value).map(([name, member]) => {
    const field = type.fields[name];
    if (!field) throw new Error(`${type.name} has no field ${name}`);
    return [name, field.repeated ? member.map((item) => toField(field, item)) : toField(field, member)];
  });
  return Object.fromEntries(members);
}

function toField(field, value) {
  usedFields.add(field.fullName);
  if (field.resolvedType instanceof protobuf.Type) return toMessage(field.resolvedType, value);
  if (field.type === 'bytes') return Buffer.from(value, 'hex');
  if (!field.resolvedType) return value;
  const prefix = field.type.replace(/(?<=.)[A-Z]/g, '_$&');
  return field.resolvedType.values[`${prefix}_${value.replace('-', '_')}`.toUpperCase()];
}

const theirBytes = (route) =>
  DecodedRoute.encode(DecodedRoute.fromObject(toMessage(DecodedRoute, route))).finish();

const asTheyRead = (bytes) =>
  DecodedRoute.toObject(DecodedRoute.decode(bytes), { longs: String, bytes: String, defaults: true });

test('the generated codec is up to date', () => {
  const advice = 'run `npm run generate`';
  expect(readFileSync(CODEC_FILE, 'utf8'), advice).toBe(routeCodecSource());
});

test('the codec and protobufjs, given the .proto file, read what the other writes, for every field', () => {
  for (let seed = 0; seed < 2500; seed++) {
    const route = sampleRoute(seed);
    const theirs = theirBytes(route);
    // Far faster than `expect` on objects of this size.
    deepStrictEqual(decodeDecodedRoute(theirs), route);
    deepStrictEqual(asTheyRead(encodeDecodedRoute(route)), asTheyRead(theirs));
  }
  const allFields = root.lookup('bgpls.v1').nestedArray.flatMap((type) => type.fieldsArray ?? []);
  const unused = allFields.map((field) => field.fullName).filter((name) => !usedFields.has(name));
  // A locator has no known sub-TLV yet that could be undecoded.
  expect(unused).toEqual(['.bgpls.v1.Srv6Locator.undecoded']);
});

test('any name and identifier survive, whatever their length', async () => {
  const names = fc.string({ unit: 'binary', maxLength: 60 });
  const property = fc.property(
    names,
    fc.constantFrom(1, 3, 3000),
    fc.bigInt(0n, 2n ** 64n - 1n),
    (name, times, identifier) => {
      const nlri = { kind: 'node', protocolId: 2, identifier: `${identifier}`, local: {} };
      const route = {
        nlri,
        path: PLAIN_PATH,
        linkState: { nodeName: `\ufeff${name}`.repeat(times), linkName: name },
      };
      expect(decodeDecodedRoute(new Uint8Array(encodeDecodedRoute(route)))).toStrictEqual(route);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 200 });
});

test('fields and kinds of a later version are skipped', () => {
  const route = sampleRoute(1);
  const later = Buffer.from(
    ['f8018001', 'f9010000000000000000', 'fa0102aabb', 'fd0100000000'].join(''),
    'hex',
  );
  expect(decodeDecodedRoute(Buffer.concat([later, encodeDecodedRoute(route), later]))).toStrictEqual(route);
  expect(decodeDecodedRoute(Buffer.from('0a027a00', 'hex')).nlri.kind).toBe('unknown');
});

test('bytes that are cut short are refused', () => {
  const whole = encodeDecodedRoute({ ...sampleRoute(3), path: FULL_PATH });
  const accepted = [];
  for (let length = 1; length < whole.length; length++) {
    try {
      accepted.push(decodeDecodedRoute(whole.subarray(0, length)));
    } catch (error) {
      expect(error.message).toMatch(/cut short or corrupt/);
    }
  }
  // Protobuf cannot tell a cut between two of the three top-level fields.
  expect(accepted).toHaveLength(2);
});
