import { encodePathAttributes } from '@bgpls/bgp';
import { PathFlag } from '@bgpls/store';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { rankOf, selectBest } from '../src/best-path.ts';

const via = (...asns) => ({ asPath: [{ type: 'sequence', asns }] });

function contender({ peer = '127.0.0.1', pathId = 0, flags = 0, external = false, bgpId = 5, ...path }) {
  const attributes = encodePathAttributes({ origin: 'igp', asPath: [], ...path }, {});
  return {
    candidate: { peer, pathId, flags },
    rank: rankOf(attributes, flags, external),
    source: { external, bgpId },
  };
}

// In each row the loser would win the next step.
test.for([
  ['accepted over rejected', { flags: PathFlag.stale }, { flags: PathFlag.rejected }],
  ['fresh over stale', { localPref: 1 }, { flags: PathFlag.stale, localPref: 2 }],
  [
    'fresh without the link-state attribute over stale',
    { flags: PathFlag.noLinkState },
    { flags: PathFlag.stale },
  ],
  [
    'with the link-state attribute over without',
    { localPref: 1 },
    { flags: PathFlag.noLinkState, localPref: 2 },
  ],
  ['higher LOCAL_PREF', { localPref: 101, ...via(1) }, {}],
  ['no LOCAL_PREF as 100', via(1), { localPref: 99 }],
  ["not an external peer's LOCAL_PREF", {}, { external: true, localPref: 500, ...via(1) }],
  ['shorter AS_PATH', { ...via(1), origin: 'egp' }, via(1, 2)],
  ['a set as one AS', { asPath: [{ type: 'set', asns: [1, 2, 3] }], origin: 'egp' }, via(1, 2)],
  ['lower ORIGIN', { origin: 'egp', med: 9 }, { origin: 'incomplete' }],
  ['lower MED, with none as 0', via(1), { ...via(1), med: 1, external: true }],
  ['no MED across ASes', { ...via(1), med: 9, bgpId: 1 }, { ...via(2), med: 1 }],
  ['external over internal', { ...via(1), external: true }, { ...via(1), bgpId: 1 }],
  ['lower BGP identifier', { bgpId: 1, clusterList: ['1.1.1.1'] }, {}],
  ['ORIGINATOR_ID in place of it', { bgpId: 9, originatorId: '0.0.0.2' }, {}],
  [
    'shorter CLUSTER_LIST',
    { peer: '127.0.0.2', clusterList: ['1.1.1.1'] },
    { clusterList: ['1.1.1.1', '2.2.2.2'] },
  ],
  ['lower address, as a number', { peer: '127.0.0.9', pathId: 2 }, { peer: '127.0.0.10' }],
  ['lower path ID', { pathId: 1 }, { pathId: 2 }],
])('prefers %s', ([, better, worse]) => {
  const [winner, loser] = [contender(better), contender(worse)];
  expect(selectBest([winner, loser])).toBe(winner);
  expect(selectBest([loser, winner])).toBe(winner);
});

test('the order of arrival does not matter, even with MEDs from several ASes', async () => {
  const path = fc.record({
    as: fc.integer({ min: 1, max: 3 }),
    med: fc.nat(2),
    bgpId: fc.nat(3),
    external: fc.boolean(),
  });
  const property = fc.property(fc.array(path, { minLength: 3, maxLength: 8 }), fc.nat(7), (paths, turn) => {
    const all = paths.map(({ as, ...rest }, pathId) => contender({ ...via(as), ...rest, pathId }));
    expect(selectBest([...all.slice(turn), ...all.slice(0, turn)].reverse())).toBe(selectBest(all));
  });
  await fc.assert(property, { seed: 1 });
});
