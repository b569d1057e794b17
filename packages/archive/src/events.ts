/** The bodies that hold events, and what the recorder must remember to go on with them. Both are JSON. */
import type { NetworkEvent } from '@bgpls/api';
import { bodyRuns, type Draft, jsonBody, readJson, WORDS } from './record.ts';

/** A revision of an event, or an entry of the recorder's memory. An entry with no value is forgotten. */
export type Note = { event: NetworkEvent; alert: boolean } | { key: string; value?: unknown };

export interface NoteBlock {
  speaker: string;
  notes: Note[];
}

export function eventsOf({ notes }: NoteBlock): NetworkEvent[] {
  return notes.flatMap((note) => ('event' in note ? note.event : []));
}

/** There is always at least one. */
export function noteDrafts(
  type: 'events' | 'memory',
  time: number,
  { speaker, notes }: NoteBlock,
): (Draft & NoteBlock)[] {
  const runs = [...bodyRuns(notes, (note) => JSON.stringify(note).length)];
  return (runs.length > 0 ? runs : [[]]).map((run) => {
    const block = { speaker, notes: run };
    const events = eventsOf(block);
    const times = events.flatMap((event) => [Date.parse(event.time), Date.parse(event.updatedAt)]);
    const words = events.flatMap(({ kind, nodes, areas }) => [
      WORDS.speaker(speaker),
      WORDS.kind(kind),
      ...areas.flatMap(WORDS.area),
      ...nodes.map(({ id }) => WORDS.node(id)),
    ]);
    return {
      ...block,
      type,
      from: Math.min(time, ...times),
      to: Math.max(time, ...times),
      words,
      body: jsonBody(block),
    };
  });
}

export function readNotes(record: Buffer): NoteBlock {
  return readJson(record);
}
