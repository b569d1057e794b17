/**
 * One message of the history's stream, in format version 1. docs/history.md says what the types hold.
 *
 *   version (1) | type (1) | sealed (6) | from (6) | to (6) | count (2) | keys (4 each) | body, as RFC 1950
 *
 * All before the body is its summary. No record names a sequence, so a run of them can be copied to another stream.
 */
import { deflateSync, inflateSync } from 'node:zlib';
import { areaWords } from '@bgpls/api/format';
import { errorMessage, UserError } from '@bgpls/runtime/base';

export const FORMAT_VERSION = 1;

/** A type's number is its place here. */
const TYPES = [
  'seal',
  'changes',
  'events',
  'begin',
  'routes',
  'memory',
  'end',
  'gap',
  'simulated',
  'catalog',
] as const;
export type RecordType = (typeof TYPES)[number];

const FIXED_BYTES = 22;
const MAX_BODY_BYTES = 16 * 1024 * 1024;
/** A body is closed at about this size, so that any NATS takes it and a reader of one change unpacks little. */
export const BODY_BYTES = 40 * 1024;

export type HistoryFault = 'no-history' | 'before-history' | 'in-the-future' | 'unreadable';

/** The history cannot answer that. */
export class HistoryError extends UserError {
  readonly fault: HistoryFault;

  constructor(fault: HistoryFault, message: string) {
    super(message);
    this.fault = fault;
  }
}

export interface Summary {
  type: RecordType;
  /** Every change up to this time is in an earlier record, or falls in a gap that one of them marks. */
  sealed: number;
  /** The first and the last time that the record is about. */
  from: number;
  to: number;
  /** The hashes of the words under which it can be found. */
  keys: Buffer;
}

export interface Draft extends Pick<Summary, 'type' | 'from' | 'to'> {
  words?: Iterable<string>;
  body?: Buffer;
}

export function checkVersion(version: number | undefined): void {
  if (version === FORMAT_VERSION) return;
  throw new HistoryError(
    'unreadable',
    `the history has format version ${version}, and this bgpls reads version ${FORMAT_VERSION}: upgrade bgpls`,
  );
}

/** FNV-1a over UTF-16 code units. */
function hashOf(word: string): number {
  let hash = 0x811c_9dc5;
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x0100_0193);
  return hash;
}

export function keyOf(word: string): Buffer {
  const key = Buffer.alloc(4);
  key.writeInt32BE(hashOf(word));
  return key;
}

export function encodeRecord({ type, from, to, words = [], body }: Draft, sealed: number): Buffer {
  const distinct = [...new Set(words)];
  const summary = Buffer.alloc(FIXED_BYTES + 4 * distinct.length);
  summary.set([FORMAT_VERSION, TYPES.indexOf(type)]);
  for (const [place, time] of [sealed, from, to].entries()) summary.writeUIntBE(time, 2 + 6 * place, 6);
  summary.writeUInt16BE(distinct.length, 20);
  for (const [place, word] of distinct.entries()) summary.writeInt32BE(hashOf(word), FIXED_BYTES + 4 * place);
  return body ? Buffer.concat([summary, deflateSync(body, { level: 3 })]) : summary;
}

export function summaryEnd(bytes: Buffer, start = 0): number {
  return start + FIXED_BYTES + 4 * bytes.readUInt16BE(start + 20);
}

export function readSummary(bytes: Buffer, start = 0): Summary {
  checkVersion(bytes[start]);
  const type = TYPES[bytes[start + 1] ?? -1];
  if (!type || bytes.length < start + FIXED_BYTES || bytes.length < summaryEnd(bytes, start))
    throw new HistoryError('unreadable', 'a record of the history is damaged');
  return {
    type,
    sealed: bytes.readUIntBE(start + 2, 6),
    from: bytes.readUIntBE(start + 8, 6),
    to: bytes.readUIntBE(start + 14, 6),
    keys: bytes.subarray(start + FIXED_BYTES, summaryEnd(bytes, start)),
  };
}

export function readBody(record: Buffer): Buffer {
  try {
    return inflateSync(record.subarray(summaryEnd(record)), {
      maxOutputLength: MAX_BODY_BYTES,
      chunkSize: Math.min(2 * BODY_BYTES, 8 * record.length),
    });
  } catch (error) {
    throw new HistoryError('unreadable', `a record of the history is damaged: ${errorMessage(error)}`);
  }
}

export function jsonBody(value: unknown): Buffer {
  return Buffer.from(JSON.stringify(value));
}

export function readJson<Value>(record: Buffer): Value {
  return JSON.parse(readBody(record).toString()) as Value;
}

/** Runs of items that each fill about one body. */
export function* bodyRuns<Item>(items: Iterable<Item>, sizeOf: (item: Item) => number): Generator<Item[]> {
  let [run, size] = [[] as Item[], 0];
  for (const item of items) {
    run.push(item);
    size += sizeOf(item);
    if (size < BODY_BYTES) continue;
    yield run;
    [run, size] = [[], 0];
  }
  if (run.length > 0) yield run;
}

/** The words by which records are found. */
export const WORDS = {
  speaker: (name: string): string => `s${name}`,
  kind: (kind: string): string => `k${kind}`,
  area: (title: string): string[] =>
    areaWords(title)
      .trim()
      .split(' ')
      .map((word) => `a${word}`),
  node: (id: string): string => `n${id}`,
  /** Only a node's own changes have it. It leads to the ID of a router that is gone. */
  name: (name: string): string => `h${name.toLowerCase()}`,
};
