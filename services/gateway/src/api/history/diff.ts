import type { Change, CheckedInput, Diff } from '@bgpls/api';
import {
  type Archive,
  isoTime,
  isSameRoute,
  netChanges,
  type RecordedChange,
  turnTaker,
} from '@bgpls/archive';
import { compareText, naturalKey } from '@bgpls/graph/internal';
import { gapAt, gapWording } from '../../model/past.ts';
import type { Topology } from '../../model/topology.ts';
import { Refusal } from '../protocol/refusal.ts';
import { describeRecorded } from './describe.ts';
import { filterOf } from './filter.ts';
import { readCursor, writeCursor } from './period.ts';

const KINDS = ['node', 'link', 'prefix'];
const KEPT_MS = 60_000;

/** The last one, for its next pages. */
let latest: { basis: string; changes: RecordedChange[]; expiry: NodeJS.Timeout } | undefined;

/** Another peer's path to the same thing is no difference in the network. */
function differs({ before, after }: RecordedChange): boolean {
  if (!before || !after || isSameRoute(before, after)) return !before !== !after;
  return JSON.stringify(before.decoded.linkState) !== JSON.stringify(after.decoded.linkState);
}

function orderOf({ label, key }: RecordedChange): string {
  return `${KINDS.indexOf(label?.kind ?? '')}${naturalKey(label?.node.name ?? '')}\n${key}`;
}

export async function diff(
  topology: Topology,
  query: CheckedInput<'GET /diff'>,
  signal: AbortSignal,
  archive: Archive,
): Promise<Diff> {
  const { from, limit, after, ...rest } = query;
  const view = await archive.viewUntil(Math.max(from, query.to ?? Date.now()), signal);
  const to = query.to ?? Math.max(from, view.problem ? Date.now() : view.sealed);
  if (from > to) throw new Refusal(400, 'invalid-value', 'from must not be later than to');
  view.checkpointFor(from);
  const basis = JSON.stringify([
    topology.speaker,
    view.head?.term,
    to <= view.sealed || view.state.last,
    from,
    { ...rest, to },
  ]);
  let changes = latest?.basis === basis ? latest.changes : undefined;
  if (!changes) {
    const [filter, turn] = [await filterOf(topology, view, query), turnTaker(signal)];
    const ordered: [string, RecordedChange][] = [];
    for (const change of (await netChanges(view, topology.speaker, [from, to], signal)).values()) {
      if (filter.label(change.label) && filter.change(change) && differs(change))
        ordered.push([orderOf(change), change]);
      if (ordered.length % 256 === 0) await turn();
    }
    changes = ordered.sort(([a], [b]) => compareText(a, b)).map(([, change]) => change);
    clearTimeout(latest?.expiry);
    const forget = (): void => {
      latest = undefined;
    };
    latest = { basis, changes, expiry: setTimeout(forget, KEPT_MS).unref() };
  }
  const start = after ? Number(readCursor(after, /^diff (\d+)$/)[0]) : 0;
  const gap = (await gapAt(view, from)) ?? (await gapAt(view, to));
  return {
    ...topology.heading,
    outOfDate: gap && gapWording(gap),
    gap,
    simulated: from <= (view.simulatedUntil ?? 0) || undefined,
    from: isoTime(from),
    to: isoTime(to),
    total: changes.length,
    next: start + limit < changes.length ? writeCursor('diff', start + limit) : undefined,
    changes: changes
      .slice(start, start + limit)
      .map((change): Change => describeRecorded(topology.viewer, { ...change, partial: false })),
  };
}
