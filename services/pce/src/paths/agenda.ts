/** Which paths need another look, and which of them first. */
import {
  type GraphChange,
  type GraphLink,
  type GraphNode,
  marksOf,
  Shortcut,
  type TeGraph,
} from '@bgpls/client';
import type { Path, Verdict } from './path.ts';

/** Past this many changed links, it is cheaper to look at every path than to search from each link. */
const MAX_SHORTCUTS = 64;

interface ChangedLink {
  from: string;
  to: string;
  isOnlyBandwidth: boolean;
}

function marksIn(verdict: Verdict | undefined): string[] {
  return [...(verdict?.carriage?.marks ?? []), ...(verdict?.candidate?.marks ?? [])];
}

function factsOf(node: GraphNode | undefined): string {
  return JSON.stringify({ ...node, stale: undefined, routes: undefined });
}

/** All that can sway a path, but for the free bandwidth. */
function costsOf({ from, to, route }: GraphLink): string {
  const { linkState } = route.decoded;
  return JSON.stringify([from, to, linkState], (key, value) => (/bandwidth$/i.test(key) ? undefined : value));
}

export class Agenda {
  /** A change has touched them, so they may be broken. */
  readonly #touched = new Set<Path>();
  /** Their router or their policy has news. */
  readonly #news = new Set<Path>();
  /** They may have a better way. */
  readonly #later = new Set<Path>();
  readonly #all = new Set<Path>();
  readonly #unsettled = new Set<Path>();
  readonly #byMark = new Map<string, Set<Path>>();
  readonly #shortcuts = new Map<string, ChangedLink>();
  /** The marks of the changes since `begin`. */
  #recent: Set<string> | undefined;
  #sweep: 'all' | 'unsettled' | undefined;

  get hasWork(): boolean {
    return this.backlog + this.#shortcuts.size > 0 || this.#sweep !== undefined;
  }

  get backlog(): number {
    return this.#touched.size + this.#news.size + this.#later.size;
  }

  add(path: Path): void {
    this.#all.add(path);
    this.#news.add(path);
  }

  /** For a path whose verdict was overtaken before it was filed. */
  retry(path: Path): void {
    this.#touched.add(path);
  }

  forget(path: Path): void {
    this.file(path, undefined);
    for (const set of [this.#all, this.#touched, this.#news, this.#later]) set.delete(path);
  }

  /** Gives the path its verdict, and files it under what that rests on. */
  file(path: Path, verdict: Verdict | undefined): void {
    for (const mark of marksIn(path.verdict)) {
      const paths = this.#byMark.get(mark);
      if (paths?.delete(path) && paths.size === 0) this.#byMark.delete(mark);
    }
    path.verdict = verdict;
    for (const mark of marksIn(verdict))
      this.#byMark.set(mark, (this.#byMark.get(mark) ?? new Set()).add(path));
    if (verdict?.isUnsettled || verdict?.carriage?.fault) this.#unsettled.add(path);
    else this.#unsettled.delete(path);
  }

  /** With no change, anything may have changed. */
  note(change: GraphChange | undefined): void {
    if (this.#all.size === 0) return;
    if (!change || this.#mayHelpAny(change)) this.#sweep = 'all';
    this.#sweep ??= 'unsettled';
    for (const mark of change ? marksOf(change) : []) {
      this.#recent?.add(mark);
      for (const path of this.#byMark.get(mark) ?? []) {
        this.#touched.add(path);
        // A link that was gone for a moment starts the hold-down afresh, even if it is back before the next look.
        const { verdict } = path;
        if (!change?.after && verdict?.candidate?.marks.includes(mark)) verdict.betterSince = undefined;
      }
    }
    if (change?.kind !== 'link' || !change.after) return;
    const { before, after } = change;
    const [key = ''] = marksOf(change).slice(-1);
    const wasOnlyBandwidth = this.#shortcuts.get(key)?.isOnlyBandwidth ?? true;
    const isOnlyBandwidth = wasOnlyBandwidth && before !== undefined && costsOf(before) === costsOf(after);
    if (this.#shortcuts.size >= MAX_SHORTCUTS) this.#sweep = 'all';
    else this.#shortcuts.set(key, { from: after.from, to: after.to, isOnlyBandwidth });
  }

  /** From now on, `holds` tells whether a verdict has been overtaken. */
  begin(): void {
    this.#recent = new Set();
  }

  end(): void {
    this.#recent = undefined;
  }

  holds(path: Path, verdict: Verdict): boolean {
    const isDueAgain = this.#touched.has(path) || this.#news.has(path);
    return !isDueAgain && !marksIn(verdict).some((mark) => this.#recent?.has(mark));
  }

  /** Turns changes into paths to look at. No verdict may be waiting to be filed, as it would be passed over. */
  sift(graph: TeGraph): void {
    if (this.#touched.size + this.#news.size > 0) return;
    if (this.#sweep)
      for (const path of this.#sweep === 'all' ? this.#all : this.#unsettled) this.#later.add(path);
    if (this.#sweep === 'all') this.#shortcuts.clear();
    this.#sweep = undefined;
    const [next] = this.#shortcuts;
    if (!next) return;
    const [key, { from, to, isOnlyBandwidth }] = next;
    this.#shortcuts.delete(key);
    const shortcut = new Shortcut(graph, from, to);
    for (const path of this.#all) {
      const { carriage, constraints } = path.verdict ?? {};
      if (!carriage || this.#later.has(path) || (isOnlyBandwidth && !constraints?.bandwidth)) continue;
      if (shortcut.mayAffect(carriage)) this.#later.add(path);
    }
  }

  /** From one queue only, so that the updates of broken paths leave without waiting for the others. */
  *due(): Generator<Path> {
    const queues = [this.#touched, this.#news, this.#later];
    for (const path of queues.find(({ size }) => size > 0) ?? []) {
      for (const queue of queues) queue.delete(path);
      yield path;
    }
  }

  /** A router that sheds its overload bit, or a new SID, can open a way to a path that does not touch it. */
  #mayHelpAny({ kind, before, after }: GraphChange): boolean {
    if (kind === 'node') return after !== undefined && factsOf(before) !== factsOf(after);
    return (
      kind === 'prefix' &&
      after !== undefined &&
      JSON.stringify(before?.sids ?? []) !== JSON.stringify(after.sids)
    );
  }
}
