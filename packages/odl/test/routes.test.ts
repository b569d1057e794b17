import { inspect } from 'node:util';
import {
  decodeLinkStateAttributes,
  decodeRoute,
  encodeAnnouncement,
  encodeRoute,
  membersMeantFor,
  readUpdate,
} from '@bgpls/linkstate';
import { Sampler } from '@bgpls/linkstate/testing';
import { writeDocument } from '@bgpls/restconf';
import { generateNetwork } from '@bgpls/simulator';
import * as fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { linkStateRoute, TopologyProvider } from '../src/index.ts';
import { bandwidthBinary, uint32Binary } from '../src/routes/binary.ts';

async function write(value, encoding) {
  let text = '';
  for await (const piece of writeDocument(
    { name: 'bgp-linkstate:x', value },
    { flavour: 'legacy', encoding },
  ))
    text += piece;
  return text;
}

async function expectValidDocuments(stored) {
  const decoded = decodeRoute(stored.nlri, stored.attributes);
  const topology = new TopologyProvider();
  topology.set({ key: 'key', stale: false, decoded });
  const route = linkStateRoute({ nlri: stored.nlri, pathId: 0, stale: false }, decoded);
  const value = { route, types: topology.types(), node: topology.nodes(), link: topology.links() };
  expect(JSON.parse(await write(value, 'json')).x.route['route-key']).toBe(stored.nlri.toString('base64'));
  new SaxesParser({ xmlns: true }).write(await write(value, 'xml')).close();
}

const routes = [...generateNetwork({ seed: 1 }).routes()];

test('four octets give the base64 that Node gives', async () => {
  await fc.assert(
    fc.property(fc.uint8Array({ minLength: 4, maxLength: 4 }), (octets) => {
      const buffer = Buffer.from(octets);
      expect(uint32Binary(buffer.readUInt32BE())).toBe(buffer.toString('base64'));
      fc.pre(!Number.isNaN(buffer.readFloatBE()));
      expect(bandwidthBinary(buffer.readFloatBE())).toBe(buffer.toString('base64'));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('whatever a session accepts gives valid JSON and XML, as a route and in a topology', async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...routes), changes, async (route, octets) => {
      const message = encodeAnnouncement({ ...route, nlri: [route.nlri] });
      for (const [offset, octet] of octets) message[23 + (offset % (message.length - 23))] = octet;
      for (const stored of readUpdate(message, {}).announced) await expectValidDocuments(stored);
    }),
    { seed: 2, numRuns: 1000 },
  );
});

test('any TLV on any kind of NLRI gives valid JSON and XML', async () => {
  const kinds = ['0001', '0002', '0003', '0004', '0005', '0006', '0063'];
  const tlv = fc.tuple(
    fc.oneof(fc.integer({ min: 1024, max: 1252 }), fc.integer({ min: 256, max: 267 })),
    fc
      .constantFrom(0, 1, 2, 3, 4, 7, 8, 11, 12, 13, 16, 22, 26, 28, 32)
      .chain((length) => fc.uint8Array({ minLength: length, maxLength: length })),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...kinds),
      fc.nat(9),
      fc.array(tlv, { maxLength: 30, size: 'max' }),
      async (kind, protocol, tlvs) => {
        const nlri = Buffer.from(`${kind}000d0${protocol}000000000000000001000000`, 'hex');
        const unknown = tlvs.map(([code, value]) => ({ code, value: Buffer.from(value).toString('hex') }));
        await expectValidDocuments({
          nlri,
          attributes: encodeRoute({ ...routes[0], linkState: { unknown } }).attributes,
        });
      },
    ),
    { seed: 3, numRuns: 1000 },
  );
});

test('a route is marked only while it is stale', async () => {
  const { nlri } = encodeRoute(routes[0]);
  const marks = [true, false].map(
    (stale) => linkStateRoute({ nlri, pathId: 0, stale }, routes[0])['bgpls:stale'],
  );
  expect(marks).toEqual([true, undefined]);
});

test('every TLV of the table shows in a route of the kind that it is meant for', () => {
  const text = (decoded) =>
    inspect(linkStateRoute({ nlri: Buffer.alloc(0), pathId: 0, stale: false }, decoded), { depth: null });
  const kinds = ['node', 'link', 'prefix', 'srv6-sid', 'sr-policy'];
  const unseen = new Set(
    kinds.flatMap((kind) => [...membersMeantFor(kind)].map((member) => `${kind} ${member}`)),
  );
  expect(unseen).toContain('link localIpv4RouterIds');
  for (let seed = 0; seed < 2000 && unseen.size > 0; seed++) {
    const sampler = new Sampler(seed);
    const { protocolId } = sampler;
    for (const [member, value] of Object.entries(
      decodeLinkStateAttributes(sampler.linkState(), protocolId),
    )) {
      for (const kind of kinds.filter((one) => unseen.has(`${one} ${member}`))) {
        const route = {
          nlri: { kind, protocolId, identifier: '0', local: {}, remote: {} },
          path: routes[0].path,
        };
        const shown = text({ ...route, linkState: { [member]: value } });
        expect(shown).not.toContain('has no meaning');
        if (shown !== text({ ...route, linkState: {} })) unseen.delete(`${kind} ${member}`);
      }
    }
  }
  expect([...unseen]).toEqual([]);
});
