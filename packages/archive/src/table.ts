import { setImmediate as nextTurn } from 'node:timers/promises';
import type { WireRoute } from '@bgpls/client/wire';
import { keyOf, readSummary, WORDS } from './record.ts';
import { type RecordedChange, readRoutes } from './routes.ts';
import type { HistoryView } from './view.ts';

const TURN_MS = 10;

/** Gives what long work calls often, so that it shares the thread, and ends when `signal` says so. */
export function turnTaker(signal?: AbortSignal): () => Promise<void> | undefined {
  let end = performance.now() + TURN_MS;
  const rest = async (): Promise<void> => {
    await nextTurn();
    signal?.throwIfAborted();
    end = performance.now() + TURN_MS;
  };
  return () => (performance.now() > end ? rest() : undefined);
}

/** A speaker's routes and changes up to a time, from the records `first` to `last`. A route's changes are in order. */
async function* replay(
  view: HistoryView,
  speaker: string,
  {
    first,
    last,
    until,
    skipsCheckpoints,
  }: { first: number; last: number; until: number; skipsCheckpoints(sequence: number): boolean },
  signal?: AbortSignal,
): AsyncGenerator<RecordedChange[]> {
  const [key, turn] = [keyOf(WORDS.speaker(speaker)), turnTaker(signal)];
  for await (const { sequence, record } of view.records(first, last)) {
    const { type, keys, from } = readSummary(record);
    const holdsRoutes = type === 'changes' || (type === 'routes' && !skipsCheckpoints(sequence));
    if (!holdsRoutes || from > until || !keys.includes(key)) continue;
    const block = readRoutes(record, (time) => time <= until);
    if (block.speaker === speaker) yield block.changes;
    await turn();
  }
}

export interface PastTable {
  routes: Map<string, WireRoute>;
  /** Withdrawals since the checkpoint of routes that had not returned, oldest first. */
  withdrawn: Map<string, RecordedChange>;
}

/** A speaker's Loc-RIB at a time, from the nearest checkpoint and the changes after it. */
export async function tableAt(
  view: HistoryView,
  speaker: string,
  time: number,
  signal?: AbortSignal,
): Promise<PastTable> {
  const checkpoint = view.checkpointFor(time);
  const [newest] = view.find({ type: 'changes', until: time, after: checkpoint.last });
  const range = {
    first: checkpoint.first,
    last: newest?.sequence ?? checkpoint.last,
    until: time,
    skipsCheckpoints: (sequence: number) => sequence > checkpoint.last,
  };
  const { routes, withdrawn }: PastTable = { routes: new Map(), withdrawn: new Map() };
  for await (const changes of replay(view, speaker, range, signal)) {
    for (const change of changes) {
      if (change.after) routes.set(change.key, change.after);
      else routes.delete(change.key);
      if (!change.after) withdrawn.set(change.key, change);
      else if (withdrawn.size > 0) withdrawn.delete(change.key);
    }
  }
  return { routes, withdrawn };
}

/** For each route that changed after `from` and up to `to`: its last change, with the `before` of its first. */
export async function netChanges(
  view: HistoryView,
  speaker: string,
  [from, to]: [number, number],
  signal?: AbortSignal,
): Promise<Map<string, RecordedChange>> {
  const net = new Map<string, RecordedChange>();
  let [first, last] = [Infinity, 0];
  for (const { sequence } of view.find({ type: 'changes', since: from + 1, until: to }))
    [first, last] = [sequence, Math.max(last, sequence)];
  if (last === 0) return net;
  for await (const changes of replay(
    view,
    speaker,
    { first, last, until: to, skipsCheckpoints: () => true },
    signal,
  )) {
    for (const change of changes) {
      if (change.time <= from) continue;
      const earlier = net.get(change.key);
      const label = change.label ?? earlier?.label;
      net.set(change.key, earlier ? { ...change, label, before: earlier.before } : change);
    }
  }
  return net;
}
