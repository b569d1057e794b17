import { LiveGraph } from '@bgpls/graph';
import { referenceWorkload } from '@bgpls/simulator';
import { collect } from '@bgpls/testkit';
import { expect, test } from 'vitest';
import { eventFrames } from '../src/api/changes/events.ts';
import { KEPT_CHANGES } from '../src/api/changes/recent.ts';
import { Topology } from '../src/model/topology.ts';

const eventsIn = (body) => [...body.matchAll(/^data: (.*)$/gm)].map(([, json]) => JSON.parse(json));

test('a reader that stops reading is dropped, and costs another reader nothing', async () => {
  const live = new LiveGraph();
  live.apply({ type: 'synced' });
  const topology = new Topology('lab', live);
  const [stalled, keen] = [0, 1].map(() => eventFrames(topology, {}, new AbortController().signal));
  const types = [];
  const read = async () => types.push(...eventsIn((await keen.next()).value).map(({ type }) => type));
  await Promise.all([stalled.next(), read()]);

  let sent = 0;
  for (const decoded of referenceWorkload({ routers: KEPT_CHANGES / 10 + 100 })) {
    live.apply({ type: 'route', route: { key: `${sent++}`, stale: false, decoded } });
    if (sent % 500 === 0) while (types.length <= sent) await read();
  }
  expect((await collect(stalled)).flatMap(eventsIn)).toEqual([
    { type: 'dropped', reason: 'this reader fell more than 10000 changes behind' },
  ]);

  live.apply({ type: 'out-of-date', reason: 'NATS is away' });
  await read();
  live.close('the speaker was deleted');
  await read();
  expect((await keen.next()).done).toBe(true);
  expect(types).toEqual(['synced', ...new Array(sent).fill('change'), 'out-of-date', 'dropped']);
});
