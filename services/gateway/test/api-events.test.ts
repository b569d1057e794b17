import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LiveGraph } from '@bgpls/graph';
import { referenceWorkload } from '@bgpls/simulator';
import { expect, test } from 'vitest';
import { EventStream } from '../src/api/changes/events.ts';
import { KEPT_CHANGES } from '../src/api/changes/history.ts';
import { scopeOf } from '../src/api/scope.ts';

const eventsIn = (body) => [...body.matchAll(/^data: (.*)$/gm)].map(([, json]) => JSON.parse(json));

test('a reader that stops reading is dropped, holds little, and costs another reader nothing', async () => {
  const topology = new LiveGraph();
  topology.apply({ type: 'synced' });
  const scope = scopeOf('lab', topology);
  const [stalled, keen] = [new EventStream(scope), new EventStream(scope)];
  let [keenBody, keenCount] = ['', 0];
  keen.setEncoding('utf8').on('data', (chunk) => {
    keenBody += chunk;
    keenCount += eventsIn(chunk).length;
  });

  let sent = 0;
  for (const decoded of referenceWorkload({ routers: KEPT_CHANGES / 10 + 100 })) {
    topology.apply({ type: 'route', route: { key: `${sent++}`, stale: false, decoded } });
    if (sent % 500 === 0) while (keenCount <= sent) await nextTurn();
  }
  expect(stalled.readableLength).toBeLessThan(200_000);
  const last = eventsIn(await text(stalled)).at(-1);
  expect(last).toEqual({ type: 'dropped', reason: 'this reader fell more than 10000 changes behind' });

  topology.apply({ type: 'out-of-date', reason: 'NATS is away' });
  await once(keen, 'data');
  topology.close('the speaker was deleted');
  await once(keen, 'end');
  const types = eventsIn(keenBody).map(({ type }) => type);
  expect(types).toEqual(['synced', ...new Array(sent).fill('change'), 'out-of-date', 'dropped']);
});
