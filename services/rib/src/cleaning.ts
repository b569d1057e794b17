import type { PeerState, ScanPosition } from '@bgpls/store';

/** Sessions that end within this time of each other count as lost together. */
const QUIET_MS = 250;
const MAX_WAIT_MS = 1500;
const PAGE_ROUTES = 1000;
/** Each route of a page may have a path from every peer. */
const PAGE_PATHS = 20_000;

interface Scan {
  thresholds: string;
  position: ScanPosition;
  /** Since when the peer has had paths to sweep or mark. */
  since: number;
}

/** Which peer's outdated paths are to be scanned next, and when. */
export class Cleaning {
  readonly #scans = new Map<PeerState, Scan>();
  #lastLossAt = -Infinity;

  /** Call it with each state that has changed. */
  note(state: PeerState): void {
    const scan = this.#scans.get(state);
    const thresholds = `${state.staleBelow} ${state.sweepBelow}`;
    if (!state.cleaning) this.#scans.delete(state);
    if (!state.cleaning || scan?.thresholds === thresholds) return;
    const now = performance.now();
    // The scan starts again when a threshold has moved under it.
    this.#scans.set(state, { thresholds, position: { cursor: '0' }, since: scan?.since ?? now });
    if (!state.live) this.#lastLossAt = now;
  }

  /** Since when a path has been waiting, or `Infinity`. The map is in that order. */
  get since(): number {
    const [first] = this.#scans.values();
    return first?.since ?? Infinity;
  }

  /** The next page to scan, or the milliseconds to wait for it, or `undefined` when there is no work. */
  next(peers: Iterable<PeerState>): { state: PeerState; position: ScanPosition } | number | undefined {
    const [first] = this.#scans;
    if (!first) return undefined;
    const [state, { position, since }] = first;
    const holders = [...peers].filter(({ speaker, paths }) => speaker === state.speaker && paths > 0);
    // The peer whose paths would take over may be the next to go.
    const wait = Math.min(this.#lastLossAt + QUIET_MS, since + MAX_WAIT_MS) - performance.now();
    if (wait > 0 && holders.some((other) => other !== state && other.live)) return wait;
    const pageSize = Math.min(PAGE_ROUTES, Math.ceil(PAGE_PATHS / holders.length));
    return { state, position: { ...position, pageSize } };
  }

  advance(state: PeerState, position: ScanPosition): void {
    const scan = this.#scans.get(state);
    if (scan) scan.position = position;
  }
}
