import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  decodeLinkStateAttributes,
  decodeNlri,
  decodeRoute,
  encodeAnnouncement,
  encodeLinkStateAttributes,
  encodeNlri,
  encodeRoute,
  locateNlri,
  protocolName,
  readUpdate,
} from '../src/index.ts';
import { Sampler } from '../src/testing.ts';
import { ATTRIBUTE_TABLE } from '../src/tlvs/attribute.ts';
import { INTER_AS_LINK, NLRI_TABLES, NLRI_TYPES } from '../src/tlvs/descriptors.ts';

const PATH = { origin: 'igp', asPath: [], nextHop: '10.0.0.1' };
const samplers = fc.nat().map((seed) => new Sampler(seed));
const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 9552, numRuns });

/** The names of the rows of a table, and of those nested in it, that have a value in `holder`; or of all rows. */
function rowsIn(table, holder?, names = new Set()) {
  for (const row of table.rows) {
    const values = holder
      ? [holder[row.member] ?? []].flat().filter((value) => row.owns?.(value) ?? true)
      : [undefined];
    for (const value of values) {
      names.add(`${table.title}: ${row.code}`);
      if (row.codec.table) rowsIn(row.codec.table, value, names);
    }
  }
  return names;
}

test('an attribute encodes to the bytes that it was decoded from, for every row of the table', async () => {
  const covered = new Set();
  await check(3000, samplers, (sampler) => {
    const value = sampler.linkState();
    const layout = [];
    const decoded = decodeLinkStateAttributes(value, sampler.protocolId, layout);
    rowsIn(ATTRIBUTE_TABLE, decoded, covered);
    expect(encodeLinkStateAttributes(decoded, sampler.protocolId, layout).toString('hex')).toBe(
      value.toString('hex'),
    );
  });
  expect(covered).toEqual(rowsIn(ATTRIBUTE_TABLE));
});

test('an NLRI encodes to the bytes that it was decoded from, for every row of the tables', async () => {
  const covered = new Set();
  const kinds = new Set();
  await check(2000, samplers, (sampler) => {
    const bytes = sampler.nlri();
    const layout = [];
    const nlri = decodeNlri(bytes, layout);
    const type = NLRI_TYPES.find(({ type, kind }) => type === bytes.readUInt16BE() && kind === nlri.kind);
    if (type) rowsIn(type.table, nlri, covered);
    if (nlri.interAsLink) rowsIn(INTER_AS_LINK.table, nlri.interAsLink, covered);
    kinds.add(nlri.kind);
    expect(nlri.kind === 'unknown').toBe(bytes.readUInt16BE() > 6);
    expect(encodeNlri(nlri, layout).toString('hex')).toBe(bytes.toString('hex'));
  });
  expect(covered).toEqual(new Set(NLRI_TABLES.flatMap((table) => [...rowsIn(table)])));
  expect(kinds.size).toBe(7);
});

/** Without a layout, the TLVs that were not decoded come back sorted by code. */
function withSortedLeftovers(value) {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(withSortedLeftovers);
  const members = Object.entries(value).map(([name, member]) => [
    name,
    name === 'unknown' || name === 'undecoded'
      ? member.toSorted((a, b) => a.code - b.code)
      : withSortedLeftovers(member),
  ]);
  return Object.fromEntries(members);
}

test('a decoded route, announced in the usual form, arrives with the same values', async () => {
  await check(700, samplers, (sampler) => {
    const nlri = decodeNlri(sampler.nlri());
    fc.pre(nlri.kind !== 'unknown');
    const route = {
      nlri,
      path: PATH,
      linkState: decodeLinkStateAttributes(sampler.linkState(), sampler.protocolId),
    };
    const [arrived] = readUpdate(encodeAnnouncement({ ...route, nlri: [nlri] })).announced;
    expect(arrived.decoded).toStrictEqual(withSortedLeftovers(route));
    expect({ nlri: arrived.nlri, attributes: arrived.attributes }).toEqual(encodeRoute(route));
  });
});

test('locateNlri agrees with the full decoder', async () => {
  await check(1000, samplers, (sampler) => {
    const bytes = sampler.nlri();
    const nlri = decodeNlri(bytes);
    expect(locateNlri(bytes)).toEqual({
      kind: nlri.kind,
      protocol: nlri.kind === 'unknown' ? 'none' : protocolName(nlri.protocolId),
      instance: nlri.identifier ?? 'none',
      area: nlri.local?.ospfAreaId?.replaceAll('.', '-') ?? 'none',
    });
  });
});

test('whatever is accepted of a damaged message decodes alike from its stored form', async () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const actions = new Set();
  await check(1200, samplers, damage, fc.boolean(), (sampler, changes, flag) => {
    const path = { ...PATH, localPref: 100, asPath: [{ type: 'sequence', asns: [70_000] }] };
    const context = { twoOctetAs: flag, attribute99: flag };
    const message = encodeAnnouncement(
      { nlri: [sampler.nlri(), sampler.nlri()], path, linkState: sampler.linkState() },
      context,
    );
    for (const [at, octet] of changes) message[19 + (at % (message.length - 19))] = octet;
    const { announced, faults, action } = readUpdate(message, context);
    actions.add(action);
    for (const { offset } of faults) expect(offset).toBeLessThanOrEqual(message.length);
    for (const { nlri, attributes, decoded } of announced) {
      expect(decodeRoute(nlri, attributes, context)).toStrictEqual(decoded);
    }
  });
  expect(actions).toContain('session-reset');
  expect(actions).toContain('treat-as-withdraw');
  expect(actions).toContain('nlri-discard');
  expect(actions).toContain('attribute-discard');
});
