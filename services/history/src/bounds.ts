/** When a checkpoint is due, and which of the oldest must go. Only whole checkpoints go, each with its changes. */
import type { HistoryView } from '@bgpls/archive';
import type { HistoryBus } from '@bgpls/bus';
import type { Backlog } from './recorder.ts';

const DAY_MS = 86_400_000;
/** The rest of the limit is room for the changes up to the next checkpoint, and for that. */
const TRIMMED_SHARE = 0.7;
const CHECKPOINTS_IN_LIMIT = 16;
const MIN_CHANGES = 5000;
/** Reading a record costs as much as reading dozens of changes. */
const MAX_RECORDS = 4000;

export interface Bounds {
  ageMs: number;
  bytes: number;
}

export function boundsOf(days: number, megabytes: number): Bounds {
  return { ageMs: days * DAY_MS, bytes: megabytes * 1024 * 1024 };
}

/** A past time costs its checkpoint and the changes since, so those are kept to about as much again. */
export function isCheckpointDue(
  backlog: Backlog,
  routes: number,
  sealed: number,
  { ageMs, bytes }: Bounds,
): boolean {
  return (
    backlog.changes > Math.max(MIN_CHANGES, routes) ||
    backlog.records > Math.max(MAX_RECORDS, routes / 25) ||
    backlog.bytes > bytes / CHECKPOINTS_IN_LIMIT ||
    sealed - backlog.time > Math.min(DAY_MS, ageMs / 4)
  );
}

export async function trim(
  bus: HistoryBus,
  { checkpoints, state }: HistoryView,
  bounds: Bounds,
): Promise<void> {
  let { bytes } = state;
  for (const [index, { time, first }] of checkpoints.entries()) {
    // What lies before the oldest whole checkpoint is of no use.
    const isNeeded = index > 0 && time > Date.now() - bounds.ageMs && bytes <= TRIMMED_SHARE * bounds.bytes;
    if (isNeeded) return;
    if (first <= state.first) continue;
    await bus.records.purge(first);
    ({ bytes } = await bus.records.state());
  }
}
