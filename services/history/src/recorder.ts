import type { NetworkEvent } from '@bgpls/api';
import {
  type Appender,
  changeDrafts,
  type HistoryView,
  jsonBody,
  type Note,
  noteDrafts,
  readNotes,
  readRoutes,
  readSummary,
  routeDrafts,
  turnTaker,
} from '@bgpls/archive';
import type { WireRoute } from '@bgpls/client/wire';
import { obtain } from '@bgpls/graph/internal';
import type { PeerReport } from './events/feeds.ts';
import { Narrator } from './events/narrator.ts';
import { type Incoming, Model } from './model.ts';

const RUN_LENGTH = 1024;

export interface Speaker {
  readonly model: Model;
  readonly narrator: Narrator;
}

/** By speaker, and by address. */
export type PeerReports = ReadonlyMap<string, ReadonlyMap<string, PeerReport>>;

/** An event that has been written, in the record with that sequence. */
export interface Told {
  sequence: number;
  event: NetworkEvent;
  alert: boolean;
}

export function toldIn(sequence: number, notes: readonly Note[]): Told[] {
  return notes.flatMap((note) => ('event' in note ? { sequence, ...note } : []));
}

/** What the newest checkpoint is followed by. */
export interface Backlog {
  time: number;
  changes: number;
  records: number;
  bytes: number;
}

/** Writes the history from changes and times that it is given. It has no clock and no connection of its own. */
export class Recorder {
  readonly #appender: Appender;
  readonly #isSimulated: boolean;
  readonly speakers = new Map<string, Speaker>();
  /** The times of the routes that changed after `sealed`, in two generations. */
  #recent = [new Map<string, number>(), new Map<string, number>()] as const;
  #olderUntil = 0;
  /** The latest time of any change. */
  #latest = 0;
  #checkpoint: { time: number; last: number; bytes: number } | undefined;
  #changes = 0;

  constructor(appender: Appender, isSimulated = false) {
    this.#appender = appender;
    this.#isSimulated = isSimulated;
  }

  get sealed(): number {
    return this.#appender.sealed;
  }

  /** Absent until the history has begun. */
  get backlog(): Backlog | undefined {
    const [checkpoint, { last, bytes }] = [this.#checkpoint, this.#appender];
    return (
      checkpoint && {
        time: checkpoint.time,
        changes: this.#changes,
        records: last - checkpoint.last,
        bytes: bytes - checkpoint.bytes,
      }
    );
  }

  speaker(name: string, memory?: Map<string, unknown>): Speaker {
    return obtain(this.speakers, name, () => {
      const model = new Model();
      return { model, narrator: new Narrator(name, model, memory ?? new Map(), this.#isSimulated) };
    });
  }

  /** Takes up where an earlier writer left off. Changes that it had not yet told as events are noted again. */
  async recover(view: HistoryView, signal: AbortSignal): Promise<void> {
    const checkpoint = view.checkpoints.at(-1);
    if (!checkpoint) return;
    const [digested] = view.find({ type: 'events', after: checkpoint.last });
    const tables = new Map<string, Map<string, WireRoute>>();
    const memories = new Map<string, Map<string, unknown>>();
    const untold: ReturnType<typeof readRoutes>[] = [];
    const turn = turnTaker(signal);
    let bytes = 0;
    for await (const { sequence, record } of view.records(checkpoint.first, view.state.last)) {
      const { type, to } = readSummary(record);
      const isAfter = sequence > checkpoint.last;
      if (isAfter) bytes += record.length;
      if (type === (isAfter ? 'events' : 'memory')) {
        const { speaker, notes } = readNotes(record);
        const memory = obtain(memories, speaker, () => new Map());
        for (const note of notes) {
          if (!('key' in note)) continue;
          if (note.value === undefined) memory.delete(note.key);
          else memory.set(note.key, note.value);
        }
      } else if (type === (isAfter ? 'changes' : 'routes')) {
        const block = readRoutes(record);
        const table = obtain(tables, block.speaker, () => new Map());
        this.#latest = Math.max(this.#latest, to);
        if (isAfter) this.#changes += block.changes.length;
        if (sequence > (digested?.sequence ?? checkpoint.last)) untold.push(block);
        else for (const { key, after } of block.changes) after ? table.set(key, after) : table.delete(key);
      }
      await turn();
    }
    for (const name of new Set([...tables.keys(), ...memories.keys()])) {
      const { model, narrator } = this.speaker(name, memories.get(name));
      await model.load(tables.get(name)?.values() ?? [], turn);
      await narrator.findings.review(0, undefined);
    }
    for (const { speaker, changes } of untold) {
      const { model, narrator } = this.speaker(speaker);
      model.apply(changes, narrator);
      await turn();
    }
    this.#checkpoint = { time: checkpoint.time, last: checkpoint.last, bytes: -bytes };
  }

  /** The first checkpoint. */
  async begin(time: number, tables: ReadonlyMap<string, Iterable<WireRoute>>): Promise<void> {
    const turn = turnTaker();
    for (const [name, routes] of tables) await this.speaker(name).model.load(routes, turn);
    this.seal(time);
    await this.checkpoint();
  }

  /** Gives how many were true differences. No change is dated before its route's last, nor in a time that is sealed. */
  async record(speaker: string, incoming: readonly Incoming[]): Promise<number> {
    const [{ model, narrator }, turn, before] = [this.speaker(speaker), turnTaker(), this.#changes];
    for (let start = 0; start < incoming.length; start += RUN_LENGTH) {
      const run = incoming.slice(start, start + RUN_LENGTH);
      const [newer, older] = this.#recent;
      for (const change of run) {
        const last = newer.get(change.key) ?? older.get(change.key) ?? 0;
        change.time = Math.max(change.time, last, this.sealed + 1);
        newer.set(change.key, change.time);
        this.#latest = Math.max(this.#latest, change.time);
      }
      const changes = model.apply(run, narrator);
      for (const draft of changeDrafts(speaker, changes)) await this.#appender.append(draft);
      this.#changes += changes.length;
      await turn();
    }
    return this.#changes - before;
  }

  seal(time: number): void {
    this.#appender.sealed = Math.max(this.sealed, time);
    if (this.sealed < this.#olderUntil) return;
    this.#recent = [new Map(), this.#recent[0]];
    this.#olderUntil = this.#latest;
  }

  /** Marks the time since the seal as a gap. With `tables`, first records how they differ from what is held. */
  async closeGap(
    time: number,
    reason: string,
    tables?: ReadonlyMap<string, ReadonlyMap<string, WireRoute>>,
  ): Promise<number> {
    const from = this.sealed;
    const to = Math.max(time, this.#latest, from + 1);
    let count = 0;
    for (const name of tables ? new Set([...this.speakers.keys(), ...tables.keys()]) : []) {
      const [{ model }, table] = [this.speaker(name), tables?.get(name)];
      const incoming: Incoming[] = [];
      for (const [key, after] of table ?? [])
        if (!model.route(key)?.says(after.octets, after.source))
          incoming.push({ time: to, key, after, inGap: true });
      for (const { key } of model.routes())
        if (!table?.has(key)) incoming.push({ time: to, key, inGap: true });
      count += await this.record(name, incoming);
    }
    this.seal(to);
    await this.#appender.append({ type: 'gap', from, to, body: jsonBody({ reason }) });
    return count;
  }

  async digest(reports: PeerReports, now: number): Promise<Told[]> {
    for (const name of reports.keys()) this.speaker(name);
    const told: Told[] = [];
    for (const [speaker, { narrator }] of this.speakers) {
      const notes = await narrator.digest(reports.get(speaker) ?? new Map(), { now, sealed: this.sealed });
      for (const draft of notes ? noteDrafts('events', now, { speaker, notes }) : [])
        told.push(...toldIn(await this.#appender.append(draft), draft.notes));
    }
    return told;
  }

  /** Only after a `digest`, as nothing before a checkpoint is noted again. */
  async checkpoint(): Promise<void> {
    const [appender, time, turn] = [this.#appender, Math.max(this.sealed, this.#latest), turnTaker()];
    await appender.append({ type: 'begin', from: time, to: time });
    for (const [speaker, { model, narrator }] of this.speakers) {
      for (const draft of routeDrafts(speaker, time, model.routes())) {
        await appender.append(draft);
        await turn();
      }
      const notes = narrator.journal.memory();
      if (notes.length === 0 && model.graph.counts.routes === 0) this.speakers.delete(speaker);
      else for (const draft of noteDrafts('memory', time, { speaker, notes })) await appender.append(draft);
    }
    const last = await appender.append({ type: 'end', from: time, to: time });
    this.#checkpoint = { time, last, bytes: appender.bytes };
    this.#changes = 0;
  }
}
