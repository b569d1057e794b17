/**
 * The bodies that hold routes: `changes`, and a checkpoint's `routes`.
 *
 *   length (4) | JSON of that length | for each row: its NLRI, the rest of its attributes before, and after
 */
import type { NodeRef } from '@bgpls/api';
import { isSameSource, type Source, WireRoute } from '@bgpls/client/wire';
import { bodyRuns, type Draft, readBody, readSummary, WORDS } from './record.ts';

/** What a route was about when it changed. A name is empty if the router had not announced itself. */
export interface Label {
  kind: 'node' | 'link' | 'prefix';
  node: NodeRef;
  far?: NodeRef;
  area: string;
}

export interface RecordedChange {
  time: number;
  key: string;
  before?: WireRoute;
  after?: WireRoute;
  /** Absent for a route that is no node, link or prefix, or that only repeats another producer's. */
  label?: Label;
  /** It was found at the end of a gap. */
  inGap?: boolean;
  /** Its node has routes in other areas too. */
  partial?: boolean;
}

/** `head` is the start of the attributes of its routes, in base64. */
type StoredSource = [peer: string, pathId: number, flags: number, head: string];
type StoredLabel = [
  kind: Label['kind'],
  area: string,
  id: string,
  name: string,
  farId?: string,
  farName?: string,
];
/** The time counts from the record's `from`. A source is an index, and -1 where there is no route. */
type Row = [
  time: number,
  flags: number,
  nlriLength: number,
  beforeSource: number,
  beforeLength: number,
  afterSource: number,
  afterLength: number,
  label?: StoredLabel,
];

interface Table {
  speaker: string;
  sources: StoredSource[];
  rows: Row[];
}

const SourceFlag = { stale: 1, twoOctetAs: 2, attribute99: 4 };
const RowFlag = { inGap: 1, partial: 2 };

function flagsOf<Name extends string>(
  bits: Record<Name, number>,
  of: Partial<Record<NoInfer<Name>, boolean>>,
): number {
  let flags = 0;
  for (const name in bits) if (of[name]) flags |= bits[name];
  return flags;
}

function lengthOf(route: WireRoute | undefined): number {
  return route ? route.source.head.length + route.octets.length : 0;
}

function sizeOf({ key, before, after }: RecordedChange): number {
  return key.length + lengthOf(before) + lengthOf(after);
}

function encodeBody(speaker: string, from: number, changes: readonly RecordedChange[]): Buffer {
  const sources: Source[] = [];
  const indexOf = (route: WireRoute | undefined): number => {
    if (!route) return -1;
    const { source } = route;
    const known = sources.findIndex(
      (it) => it === source || (it.head === source.head && isSameSource(it, source)),
    );
    return known < 0 ? sources.push(source) - 1 : known;
  };
  const bytes = Buffer.allocUnsafe(changes.reduce((sum, change) => sum + sizeOf(change), 0));
  let end = 0;
  const put = (text: string | undefined, encoding: BufferEncoding): number => {
    const length = text ? bytes.write(text, end, encoding) : 0;
    end += length;
    return length;
  };
  const rows = changes.map((change): Row => {
    const { time, key, before, after, label } = change;
    const row: Row = [
      time - from,
      flagsOf(RowFlag, change),
      put(key, 'base64'),
      indexOf(before),
      put(before?.octets, 'latin1'),
      indexOf(after),
      put(after?.octets, 'latin1'),
    ];
    if (!label) return row;
    const { kind, area, node, far } = label;
    row[7] = far ? [kind, area, node.id, node.name, far.id, far.name] : [kind, area, node.id, node.name];
    return row;
  });
  const stored = sources.map(
    (it): StoredSource => [it.peer, it.pathId, flagsOf(SourceFlag, it), btoa(it.head)],
  );
  const json = Buffer.from(JSON.stringify({ speaker, sources: stored, rows } satisfies Table));
  const length = Buffer.alloc(4);
  length.writeUInt32BE(json.length);
  return Buffer.concat([length, json, bytes.subarray(0, end)]);
}

function* wordsOf(speaker: string, changes: readonly RecordedChange[]): Generator<string> {
  yield WORDS.speaker(speaker);
  for (const area of new Set(changes.map(({ label }) => label?.area))) if (area) yield* WORDS.area(area);
  for (const { label } of changes) {
    if (!label) continue;
    yield WORDS.kind(label.kind);
    yield WORDS.node(label.node.id);
    if (label.far) yield WORDS.node(label.far.id);
    if (label.kind === 'node') yield WORDS.name(label.node.name);
  }
}

export function* changeDrafts(speaker: string, changes: Iterable<RecordedChange>): Generator<Draft> {
  for (const run of bodyRuns(changes, sizeOf)) {
    const times = run.map(({ time }) => time);
    const [from, to] = [Math.min(...times), Math.max(...times)];
    yield { type: 'changes', from, to, words: wordsOf(speaker, run), body: encodeBody(speaker, from, run) };
  }
}

export function* routeDrafts(speaker: string, time: number, routes: Iterable<WireRoute>): Generator<Draft> {
  for (const run of bodyRuns(routes, (route) => route.key.length + lengthOf(route))) {
    const rows = run.map((after) => ({ time, key: after.key, after }));
    const body = encodeBody(speaker, time, rows);
    yield { type: 'routes', from: time, to: time, words: [WORDS.speaker(speaker)], body };
  }
}

function labelOf([kind, area, id, name, farId, farName = '']: StoredLabel): Label {
  return {
    kind,
    area,
    node: { id, name },
    far: farId === undefined ? undefined : { id: farId, name: farName },
  };
}

export interface RouteBlock {
  speaker: string;
  /** Each with its place in the record. */
  changes: (RecordedChange & { place: number })[];
}

/** A checkpoint's routes come as changes that have no `before`. `wanted` spares making the others. */
export function readRoutes(record: Buffer, wanted?: (time: number, label?: Label) => boolean): RouteBlock {
  const [{ from }, body] = [readSummary(record), readBody(record)];
  let end = 4 + body.readUInt32BE(0);
  const table = JSON.parse(body.toString('utf8', 4, end)) as Table;
  const { speaker } = table;
  const sources = table.sources.map(([peer, pathId, flags, head]) => ({
    speaker,
    head: atob(head),
    peer,
    pathId,
    stale: Boolean(flags & SourceFlag.stale),
    twoOctetAs: Boolean(flags & SourceFlag.twoOctetAs),
    attribute99: Boolean(flags & SourceFlag.attribute99),
  }));
  const routeAt = (key: string, index: number, start: number, length: number): WireRoute | undefined => {
    const source = sources[index];
    return source && new WireRoute(key, body.toString('latin1', start, start + length), source);
  };
  const changes: RouteBlock['changes'] = [];
  table.rows.forEach(([offset, flags, nlriLength, was, wasLength, is, isLength, stored], place) => {
    const start = end;
    end += nlriLength + wasLength + isLength;
    const label = stored && labelOf(stored);
    if (wanted && !wanted(from + offset, label)) return;
    const key = body.toString('base64', start, start + nlriLength);
    changes.push({
      place,
      time: from + offset,
      key,
      before: routeAt(key, was, start + nlriLength, wasLength),
      after: routeAt(key, is, end - isLength, isLength),
      label,
      inGap: Boolean(flags & RowFlag.inGap),
      partial: Boolean(flags & RowFlag.partial),
    });
  });
  return { speaker, changes };
}

export function isSameRoute(a: WireRoute | undefined, b: WireRoute | undefined): boolean {
  return a && b ? a.says(b.octets, b.source) : a === b;
}
