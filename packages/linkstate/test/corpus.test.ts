import {
  AttributeList,
  decodeOpen,
  encodePathAttributes,
  MessageType,
  messageType,
  readUpdateStructure,
} from '@bgpls/bgp';
import { corpusCases, hasCorpus } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import {
  decodeLinkStateAttributes,
  decodeNlri,
  decodeRoute,
  encodeLinkStateAttributes,
  encodeNlri,
  readUpdate,
} from '../src/index.ts';
import { AS_PATH, attribute, ORIGIN, tlv, update } from './bytes.ts';
import { ATTRIBUTE_FACTS, NLRI_FACTS, OPEN_FACTS, valuesOf } from './corpus-facts.ts';

const contextOf = (entry) => ({ addPath: entry.add_path, external: entry.ebgp, attribute99: true });
const isUpdate = (message) => messageType(message) === MessageType.update;
const updatesOf = (entry) =>
  entry.messages.filter(isUpdate).map((message) => readUpdate(message, contextOf(entry)));

function tableAfter(entry) {
  const table = new Map();
  for (const { withdrawn, announced } of updatesOf(entry)) {
    for (const { nlri, pathId } of withdrawn) table.delete(`${nlri.toString('hex')} ${pathId}`);
    for (const { nlri, pathId, decoded } of announced)
      table.set(`${nlri.toString('hex')} ${pathId}`, decoded);
  }
  return [...table.values()];
}

function splitTlvs(value: Buffer) {
  if (value.length === 0) return [];
  const end = 4 + value.readUInt16BE(2);
  return [value.subarray(0, end), ...splitTlvs(value.subarray(end))];
}

/** The first route of a message as SAFI 71 would carry it. `skip` is the size of a route distinguisher. */
function rebuilt(message: Buffer, skip: number) {
  const { reach } = readUpdateStructure(message, {}).attributes;
  const [first] = splitTlvs(message.subarray(reach.nlri, reach.attribute.end));
  const body = first.subarray(4 + skip);
  const nextHop = message.toString('hex', reach.attribute.value + 4 + skip, reach.nlri - 1);
  const route = tlv(first.readUInt16BE(), body.toString('hex'));
  return update(ORIGIN, AS_PATH, attribute(0x90, 14, '4004 47 04', nextHop, '00', route));
}

/** These routes are refused, so their facts are checked on a copy with no route distinguisher. */
const REFUSED = { 'vpn-safi-72-same-nlri-thrice': 8 };

function routeAt(routes, message: Buffer, offset: number) {
  return routes.find(({ nlri }) => {
    const start = nlri.byteOffset - message.byteOffset;
    return offset >= start && offset < start + nlri.length;
  });
}

/** The decoded object that a fact is about, and how to read the fact from it. */
function subjectOf(entry, { line, fact, offset }) {
  const message = entry.messages[line - 1];
  const [scope] = fact.split('.');
  const inScope = fact.slice(scope.length + 1);
  if (scope === 'open') return [decodeOpen(message), OPEN_FACTS[inScope]];
  const refused = entry.name in REFUSED;
  const read = readUpdate(refused ? rebuilt(message, REFUSED[entry.name]) : message, contextOf(entry));
  if (fact === 'end-of-rib') return [read, 'endOfRib'];
  if (fact === 'attribute-malformed') return [read, ({ action }) => [action === 'attribute-discard']];
  if (fact === 'next-hop') return [read.announced[0].decoded, 'path.nextHop'];
  if (fact === 'path-id') return [read.announced[0], 'pathId'];
  if (scope === 'attr') return [read.announced[0].decoded.linkState, ATTRIBUTE_FACTS[inScope]];
  if (scope === 'withdrawn')
    return [decodeNlri(routeAt(read.withdrawn, message, offset).nlri), NLRI_FACTS[inScope]];
  return [
    (refused ? read.announced[0] : routeAt(read.announced, message, offset)).decoded.nlri,
    NLRI_FACTS[fact],
  ];
}

const actions = (entry) => updatesOf(entry).map(({ action }) => action);
const onlyRoute = (entry) => {
  expect(tableAfter(entry)).toHaveLength(1);
  return tableAfter(entry)[0];
};

const accepted = (check) => (entry) => {
  expect(actions(entry)).toEqual([undefined]);
  expect(onlyRoute(entry)).toMatchObject(check);
};

/** One check for each case that states its `handling`. */
const HANDLING = {
  'nlri-tlvs-out-of-order': (entry) =>
    expect(updatesOf(entry)[0].faults).toContainEqual(
      expect.objectContaining({ code: 'nlri-order', action: 'accept' }),
    ),
  'vpn-safi-72-same-nlri-thrice': (entry) => {
    // SAFI 72 is never negotiated. The same NLRI under SAFI 71 is out of order.
    expect(actions(entry)).toEqual(['ignore']);
    expect(readUpdate(rebuilt(entry.messages[0], 8)).faults).toContainEqual(
      expect.objectContaining({ code: 'nlri-order', action: 'accept' }),
    );
  },
  'epe-link-member-asn-only': accepted({ nlri: { kind: 'link' } }),
  'te-policy-nlri-draft-tunnel-id': accepted({ nlri: { kind: 'sr-policy', unknown: [{ code: 550 }] } }),
  'sr-policy-candidate-path-nlri': accepted({ nlri: { kind: 'sr-policy' } }),
  'node-unknown-tlv-opaque': accepted({ linkState: { unknown: [{ code: 57_005 }] } }),
  'link-attr-wrong-length-te-metric': (entry) => {
    expect(actions(entry)).toEqual(['keep-undecoded']);
    expect(onlyRoute(entry).linkState.undecoded.map(({ code }) => code)).toEqual([1092, 1160]);
  },
  'attribute-tlv-overruns': (entry) => {
    expect(actions(entry)).toEqual([undefined, 'attribute-discard', undefined]);
    expect(tableAfter(entry).find(({ nlri }) => nlri.kind === 'link')).not.toHaveProperty('linkState');
  },
};

/** The value of each ordinary attribute by type, as order and the width of the length field are the sender's choice. */
function ordinaryValues(list: Buffer, values = {}) {
  if (list.length === 0) return values;
  const start = list[0] & 0x10 ? 4 : 3;
  const end = start + list.readUIntBE(2, start - 2);
  if (![3, 14, 29, 99].includes(list[1])) values[list[1]] = list.toString('hex', start, end);
  return ordinaryValues(list.subarray(end), values);
}

describe.skipIf(!hasCorpus())('the corpus', () => {
  describe.each(corpusCases())('$name', (entry) => {
    test('leaves its routes', () => {
      const kinds = tableAfter(entry).map(({ nlri }) =>
        nlri.kind === 'prefix' ? `ipv${nlri.ipVersion}-prefix` : nlri.kind,
      );
      const counts = Object.fromEntries(
        kinds.map((kind) => [kind, kinds.filter((other) => other === kind).length]),
      );
      expect(kinds).toHaveLength(entry.routes_left);
      expect(counts).toEqual(entry.routes_left_by_type);
    });

    test('gets its handling', () => {
      if (entry.handling) HANDLING[entry.name](entry);
      else for (const action of actions(entry)) expect([undefined, 'accept', 'ignore']).toContain(action);
    });

    test('has every expected value', () => {
      for (const expected of entry.expect) {
        const label = `line ${expected.line}, offset ${expected.offset}: ${expected.fact}`;
        const [subject, read] = subjectOf(entry, expected);
        expect(read, `${label} is a known fact`).toBeDefined();
        expect(valuesOf(read, subject), label).toContain(expected.value);
      }
    });

    test('encodes to the same bytes, and decodes alike from its stored form', () => {
      for (const { nlri, attributes, decoded } of updatesOf(entry).flatMap(({ announced }) => announced)) {
        const nlriLayout = [];
        decodeNlri(nlri, nlriLayout);
        expect(encodeNlri(decoded.nlri, nlriLayout)).toEqual(nlri);
        if (entry.name !== 'nlri-tlvs-out-of-order') expect(encodeNlri(decoded.nlri)).toEqual(nlri);
        expect(decodeRoute(nlri, attributes, { attribute99: true })).toStrictEqual(decoded);
        expect(ordinaryValues(encodePathAttributes(decoded.path))).toEqual(ordinaryValues(attributes));
        if (!decoded.linkState) continue;
        const span = new AttributeList(attributes, 0, attributes.length, { attribute99: true }).linkState;
        const value = attributes.subarray(span.value, span.end);
        const layout = [];
        expect(decodeLinkStateAttributes(value, nlri[4], layout)).toStrictEqual(decoded.linkState);
        expect(encodeLinkStateAttributes(decoded.linkState, nlri[4], layout)).toEqual(value);
      }
    });
  });
});
