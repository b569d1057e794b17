import type { Gap } from '@bgpls/api';
import { type Archive, type HistoryView, isoTime, tableAt, turnTaker } from '@bgpls/archive';
import { LiveGraph } from '@bgpls/graph';
import { LOSS_MS } from '../api/changes/recent.ts';
import { Topology } from './topology.ts';

const KEPT = { topologies: 6, routes: 250_000, idleMs: 120_000 };
/** More than this went with a feed, and is not drawn as lost. */
const MAX_LOSSES = 2000;

interface Past {
  readonly topology: Promise<Topology>;
  readonly leaving: AbortController;
  /** While this stays the same, so does the topology. */
  readonly basis: string;
  readonly expiry: NodeJS.Timeout;
  routes?: number;
  callers: number;
}

/** The gap that a time is in. What is not sealed yet is one too, however briefly. */
export async function gapAt(view: HistoryView, time: number): Promise<Gap | undefined> {
  const [gap] = await view.gaps(time, time);
  if (gap || time <= view.sealed) return gap;
  return { from: isoTime(view.sealed), reason: 'the history has not caught up yet' };
}

export function gapWording({ from, to, reason }: Gap): string {
  return `the history has a gap ${to ? `from ${from} to ${to}` : `since ${from}`}: ${reason}`;
}

async function rebuild(
  view: HistoryView,
  speaker: string,
  at: number,
  signal: AbortSignal,
): Promise<Topology> {
  signal.throwIfAborted();
  const [gap, { routes, withdrawn }] = await Promise.all([
    gapAt(view, at),
    tableAt(view, speaker, at, signal),
  ]);
  const recent = [...withdrawn.values()].filter(({ time }) => time > at - LOSS_MS);
  const losses = recent.length > MAX_LOSSES ? [] : recent;
  const [live, turn] = [new LiveGraph({ compact: true }), turnTaker(signal)];
  for (const { key, before } of losses) live.graph.update(key, before);
  let count = 0;
  for (const [key, route] of routes) {
    live.graph.update(key, route);
    if (++count % 256 === 0) await turn();
  }
  let now = at;
  const simulated = at <= (view.simulatedUntil ?? 0) || undefined;
  const past = { at: isoTime(at), gap, simulated };
  const topology = new Topology(speaker, live, () => gap && gapWording(gap), { past, now: () => now });
  // They go again as they went, so that they are known as lost.
  for (const { key, time } of losses) {
    now = time;
    live.apply({ type: 'withdraw', route: { key } });
  }
  now = at;
  live.apply({ type: 'synced' });
  return topology;
}

/** Topologies of past times. They are built one at a time, and the last few are kept for their next pages. */
export class PastTopologies {
  readonly #archive: Archive;
  /** The least recently used first. */
  readonly #kept = new Map<string, Past>();
  #building: Promise<unknown> = Promise.resolve();

  constructor(archive: Archive) {
    this.#archive = archive;
  }

  async at(speaker: string, time: number, signal: AbortSignal): Promise<Topology> {
    const view = await this.#archive.viewUntil(time, signal);
    view.checkpointFor(time);
    signal.throwIfAborted();
    const key = `${time} ${speaker}`;
    const basis = `${view.state.id} ${view.head?.term} ${time <= view.sealed || `${view.state.last} ${view.problem}`}`;
    const known = this.#kept.get(key);
    if (known && known.basis !== basis) this.#drop(key, known);
    const past =
      this.#kept.get(key) ?? this.#build(key, basis, (leaving) => rebuild(view, speaker, time, leaving));
    this.#kept.delete(key);
    this.#kept.set(key, past);
    past.expiry.refresh();
    const leave = (): void => {
      if (--past.callers > 0 || past.routes !== undefined) return;
      past.leaving.abort();
      this.#drop(key, past);
    };
    past.callers++;
    signal.addEventListener('abort', leave);
    return past.topology.finally(() => signal.removeEventListener('abort', leave));
  }

  #build(key: string, basis: string, build: (signal: AbortSignal) => Promise<Topology>): Past {
    const leaving = new AbortController();
    const topology = this.#building.then(() => build(leaving.signal));
    const expiry = setTimeout(() => this.#drop(key, past), KEPT.idleMs).unref();
    const past: Past = { topology, leaving, basis, expiry, callers: 0 };
    this.#building = topology.then(
      ({ graph }) => {
        past.routes = graph.counts.routes;
        this.#makeRoom(past);
      },
      () => this.#drop(key, past),
    );
    return past;
  }

  #makeRoom(newest: Past): void {
    let [topologies, routes] = [1, newest.routes ?? 0];
    for (const [key, past] of [...this.#kept].reverse()) {
      if (past === newest || past.routes === undefined) continue;
      routes += past.routes;
      if (++topologies > KEPT.topologies || routes > KEPT.routes) this.#drop(key, past);
    }
  }

  #drop(key: string, past: Past): void {
    clearTimeout(past.expiry);
    if (this.#kept.get(key) === past) this.#kept.delete(key);
  }
}
