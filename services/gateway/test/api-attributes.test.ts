import { readUpdate } from '@bgpls/linkstate';
import { corpusCases, corpusMessages, hasCorpus } from '@bgpls/testkit';
import { expect, test } from 'vitest';
import { describeRoute } from '../src/api/topology/views/attributes.ts';

const describe = (decoded) => describeRoute({ key: '', stale: false, decoded });

test('values are put in the units and forms that people use', () => {
  const rows = describe({
    nlri: {
      kind: 'link',
      protocolId: 3,
      identifier: '18446744073709551615',
      local: { ospfAreaId: '0.0.0.1' },
      remote: {},
    },
    path: { origin: 'igp', asPath: [{ type: 'sequence', asns: [1, 2] }], communities: [0xfde80064] },
    linkState: {
      maxBandwidth: Number.NaN,
      unreservedBandwidth: [1.25e9, 1.25e9, 1.25e9, 1.25e8, 0, 0, 0, 0],
      extendedAdminGroup: [0x80000000, 1],
      delay: { anomalous: true, value: 1500 },
      loss: { anomalous: false, value: 1000 },
      adjacencySids: [{ flags: 0xe0, weight: 1, label: 24001 }],
      unknown: [{ code: 65001, value: 'beef' }],
    },
  });
  expect(Object.fromEntries(rows.map(({ name, value }) => [name, value]))).toMatchObject({
    'Max. bandwidth': 'not a number',
    'Unreserved bandwidth': '0–2: 10 Gbit/s\n3: 1 Gbit/s\n4–7: 0 bit/s',
    'Extended admin groups': 'bits 31, 32',
    Delay: '1.5 ms (anomalous)',
    Loss: '0.003 %',
    'Adjacency SIDs': 'label 24001, weight 1, flags backup + value + local',
    'Unknown TLVs': 'code 65001, value beef',
    Instance: '18446744073709551615',
    'Local OSPF area ID': '0.0.0.1',
    'BGP AS path': '1 2',
    'BGP communities': '65000:100',
  });
});

test.skipIf(!hasCorpus())(
  'every attribute that real routers sent gets a row of its own (needs the corpus)',
  () => {
    const routes = corpusCases()
      .flatMap(({ name }) => corpusMessages(name))
      .filter((message) => message[18] === 2)
      .flatMap((message) => readUpdate(message, { attribute99: true }).announced)
      .filter(({ decoded }) => ['node', 'link', 'prefix'].includes(decoded.nlri.kind));
    expect(routes.length).toBeGreaterThan(100);
    for (const { decoded } of routes) {
      const rows = describe(decoded);
      expect(new Set(rows.map(({ name }) => name)).size).toBe(rows.length);
      expect(rows.length).toBeGreaterThan(Object.keys({ ...decoded.linkState, ...decoded.path }).length);
      expect(JSON.stringify(rows)).not.toMatch(/undefined|NaN|\[object/);
    }
  },
);

test('an inter-AS link has the rows of a link, with its far end', () => {
  const interAsLink = {
    protocolId: 3,
    identifier: '0',
    local: { as: 1 },
    remoteAs: 2,
    remoteIpv4AsbrId: '192.0.2.3',
  };
  const nlri = { kind: 'unknown', type: 7, value: '', interAsLink };
  const rows = describe({ nlri, path: { origin: 'igp', asPath: [] }, linkState: { teMetric: 10 } });
  expect(Object.fromEntries(rows.map(({ name, value }) => [name, value]))).toMatchObject({
    'TE metric': '10',
    'Local AS': '1',
    'Remote AS': '2',
    'Remote IPv4 ASBR ID': '192.0.2.3',
  });
});
