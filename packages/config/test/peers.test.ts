import { describe, expect, test } from 'vitest';
import {
  addPeerEdit,
  applyEdit,
  changePeerEdit,
  changeSpeakerEdit,
  configTree,
  importDocument,
  removePeerEdit,
  removeSpeakerEdit,
  resolveConfig,
} from '../src/index.ts';

const SPEAKER = 'example-bgp-rib';
const add = (address, settings = {}) => addPeerEdit({ address, ...settings }, '10.0.0.1');
const change = (address, settings) => changePeerEdit({ address, ...settings });
const edited = (stored, ...edits) =>
  edits.reduce((document, edit) => applyEdit(document, edit).document, stored);
const speakerAfter = (stored, ...edits) => resolveConfig(edited(stored, ...edits)).speakers[0];

function written(bgp, stored = undefined) {
  const protocols = { protocol: [{ identifier: 'BGP', name: SPEAKER, bgp }] };
  const document = { 'network-instances': { 'network-instance': [{ name: 'global-bgp', protocols }] } };
  return importDocument(stored, Buffer.from(JSON.stringify(document)), { merge: true });
}

const GLOBAL = { config: { as: 65000, 'router-id': '10.0.0.1' } };

test('the first peer creates its speaker, and is removed by its address alone', () => {
  expect(() => edited(undefined, add('::2'))).toThrow(/AS number is required/);
  const first = add('0::2', { holdTime: '9', peerAs: '1.0' });
  const document = edited(undefined, first);
  expect(first.outcome).toEqual({
    speaker: SPEAKER,
    address: '::2',
    createdSpeaker: { as: 65536, routerId: '10.0.0.1' },
  });
  expect(speakerAfter(document)).toMatchObject({
    ignoredSettings: [],
    neighbors: [{ holdTime: 9, linkState: true }],
  });
  expect(() => edited(document, add('::2'))).toThrow('::2 is a peer already');
  expect(speakerAfter(document, removePeerEdit({ address: '::0:2' })).neighbors).toEqual([]);
  expect(() => edited(document, removePeerEdit({ address: '::3' }))).toThrow('there is no peer ::3');
});

test('what these edits store is what RESTCONF would', () => {
  const all = {
    peerAs: 1,
    passive: true,
    remotePort: 2,
    localAddress: '::1',
    holdTime: 3,
    maxPrefixes: 4,
    password: ' k',
    description: 'd',
  };
  const document = edited(undefined, add('::2', all), change('::2', { enabled: false }));
  expect(importDocument(undefined, Buffer.from(JSON.stringify(document)))).toEqual(document);
  expect(JSON.stringify(configTree(document))).not.toContain(' k');
  expect(speakerAfter(document).neighbors).toMatchObject([{ ...all, enabled: false }]);
  const defaults = Object.fromEntries(Object.keys(all).map((name) => [name, null]));
  expect(speakerAfter(document, change('::2', { ...defaults, enabled: true }))).toEqual(
    speakerAfter(undefined, add('::2', { peerAs: 1 })),
  );
});

describe("the collector's AS", () => {
  const mistyped = edited(undefined, add('::2', { peerAs: 6500 }));
  const remove = (hasWorked = false) => removePeerEdit({ address: '::2', hasWorked });

  test.each([
    ['the peer is edited', () => [change('::2', { peerAs: 65000 })]],
    ['the peer is replaced', () => [remove(), add('::3', { peerAs: 65000 })]],
    ['it is mistyped twice', () => [change('::2', { peerAs: 650000 }), change('::2', { peerAs: 'AS65000' })]],
  ])('is corrected when %s', (_, edits) => {
    expect(speakerAfter(mistyped, ...edits())).toMatchObject({ as: 65000, neighbors: [{ external: false }] });
  });

  test.each([
    ['a session has come up', mistyped, () => [change('::2', { peerAs: 1, hasWorked: true })]],
    ['a peer that worked is replaced', mistyped, () => [remove(true), add('::3', { peerAs: 1 })]],
    [
      'a second peer is added',
      mistyped,
      () => [add('::3', { peerAs: 1 }), remove(), change('::3', { peerAs: 2 })],
    ],
    [
      'it was named',
      undefined,
      () => [add('::2', { peerAs: 1, localAs: 6500 }), change('::2', { peerAs: 2 })],
    ],
    ['it is named in the edit', mistyped, () => [change('::2', { peerAs: 1, localAs: 6500 })]],
    [
      'it was confirmed',
      mistyped,
      () => [changeSpeakerEdit(SPEAKER, { as: 6500 }), change('::2', { peerAs: 1 })],
    ],
  ])('stays when %s', (_, stored, edits) => {
    expect(speakerAfter(stored, ...edits())).toMatchObject({ as: 6500, asIsProvisional: false });
  });

  test('stays when it was written over RESTCONF', () => {
    expect(speakerAfter(written({ global: GLOBAL }), add('::2', { peerAs: 1 })).as).toBe(65000);
    expect(speakerAfter(written({ global: GLOBAL }, mistyped), change('::2', { peerAs: 1 })).as).toBe(65000);
  });

  test('is not changed through one peer of several, but may be repeated in any spelling', () => {
    expect(() => edited(mistyped, add('::3', { localAs: 1 }))).toThrow('exists already, with AS 6500');
    expect(speakerAfter(mistyped, add('::3', { localAs: '0.6500' })).neighbors).toHaveLength(2);
  });
});

test('a change that the peer group would undo is refused', () => {
  const group = { 'peer-group-name': 'edge', timers: { config: { 'hold-time': 30 } } };
  const neighbor = { 'neighbor-address': '::2', config: { 'peer-group': 'edge' } };
  const stored = written({
    global: GLOBAL,
    'peer-groups': { 'peer-group': [group] },
    neighbors: { neighbor: [neighbor] },
  });
  expect(() => edited(stored, change('::2', { holdTime: 9 }))).toThrow(
    'the hold time of ::2 comes from the peer group "edge"',
  );
  expect(speakerAfter(stored, change('::2', { remotePort: 9 })).neighbors).toMatchObject([
    { remotePort: 9, peerGroup: 'edge' },
  ]);
});

test.each([
  [{ address: 'r1' }, `the peer's address must be an IPv4 or IPv6 address, not "r1"`],
  [
    { peerAs: '65,000' },
    `the peer's AS must be a number from 1 to 4294967295, plain or dotted, not "65,000"`,
  ],
  [{ localAs: 0 }, `the collector's AS must be a number from 1 to 4294967295, plain or dotted, not "0"`],
  [{ routerId: '::1' }, 'the router ID must be an IPv4 address other than 0.0.0.0, not "::1"'],
  [{ holdTime: 2 }, 'the hold time must be 0, or from 3 to 65535 whole seconds, not "2"'],
  [{ remotePort: 65536 }, `the peer's port must be a whole number from 1 to 65535, not "65536"`],
  [
    { password: 'k'.repeat(81) },
    'the TCP MD5 key must be text of at most 80 octets, without control characters',
  ],
  [
    { localAddress: '10.0.0.1' },
    'The local address 10.0.0.1 and the neighbour ::2 are of different IP versions',
  ],
])('%j is refused in the words of a form', (settings, message) => {
  expect(() => edited(undefined, add('::2', { peerAs: 1, ...settings }))).toThrow(
    expect.objectContaining({ message }),
  );
});

test('each new speaker gets a topology, which goes with it', () => {
  const two = edited(
    undefined,
    add('::2', { peerAs: 1, speaker: 'core' }),
    add('::3', { peerAs: 2, speaker: 'lab' }),
  );
  expect(resolveConfig(two).topologies).toEqual([
    { id: 'example-linkstate-topology', speaker: 'core' },
    { id: 'lab-linkstate-topology', speaker: 'lab' },
  ]);
  expect(() => edited(two, removeSpeakerEdit('core', false))).toThrow('still has peers: ::2');
  expect(resolveConfig(edited(two, removeSpeakerEdit('core', true)))).toMatchObject({
    speakers: [{ name: 'lab' }],
    topologies: [{ speaker: 'lab' }],
  });
});

test('every peer has a route limit, twice the million that must load', () => {
  const dynamic = {
    'dynamic-neighbors': { 'dynamic-neighbor': [{ prefix: '10.0.0.0/8', 'peer-group': 'edge' }] },
  };
  const stored = written({
    global: { ...GLOBAL, ...dynamic },
    'peer-groups': { 'peer-group': [{ 'peer-group-name': 'edge' }] },
  });
  expect(speakerAfter(stored, add('::2'))).toMatchObject({
    neighbors: [{ maxPrefixes: 2_000_000 }],
    dynamicNeighbors: [{ template: { maxPrefixes: 2_000_000 } }],
  });
});
