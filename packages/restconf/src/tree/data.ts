/**
 * The data tree that every RESTCONF read is served from, in both flavours and both encodings.
 *
 * Members are named as in RFC 7951: `module:name` at the top and wherever the module differs from the
 * parent's, otherwise `name`. A member that is `undefined`, or an empty list, is absent.
 */
export interface DataObject {
  readonly [member: string]: DataValue | Deferred | undefined;
}

/** An array is a leaf-list or a list without keys. */
export type DataValue = Scalar | DataObject | readonly (Scalar | DataObject)[] | KeyedList | StreamedList;

/** A `bigint` is a uint64, and `null` stands only in {@link EMPTY}. Strings are escaped when written. */
export type Scalar = string | number | boolean | bigint | Decimal | Identity | null;

/** A member that is worked out only if the request reaches it. */
export type Deferred = () => Promise<DataValue | undefined>;

/** The value of a leaf of type `empty`. */
export const EMPTY: readonly null[] = [null];

/** A decimal64: a number in legacy JSON, a string in RFC 8040 JSON. */
export class Decimal {
  readonly text: string;

  /** `value` must be finite. */
  constructor(value: number) {
    const digits = Math.abs(value) < 1e21 ? value.toFixed(2) : `${BigInt(value)}.00`;
    this.text = digits.endsWith('0') ? digits.slice(0, -1) : digits;
  }
}

/** An identityref, `module:NAME`. */
export class Identity {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A list that is in memory. Its entries may hold deferred members and streamed lists. */
export class KeyedList {
  readonly keys: readonly string[];
  readonly entries: readonly DataObject[];

  constructor(keys: readonly string[], entries: readonly DataObject[]) {
    this.keys = keys;
    this.entries = entries;
  }
}

export interface ListSource {
  keys: readonly string[];
  /** The next page is asked for only once the client has taken the last. A page may be empty. */
  pages(): AsyncIterable<readonly DataObject[]> | Iterable<readonly DataObject[]>;
  /** One entry, by the decoded key values of a URL. */
  find(keyValues: readonly string[]): Promise<DataObject | undefined>;
}

/** A list too large for memory. Its entries hold no deferred members and no streamed lists. */
export class StreamedList {
  readonly source: ListSource;

  constructor(source: ListSource) {
    this.source = source;
  }
}

export function isObject(value: DataValue | undefined): value is DataObject {
  return typeof value === 'object' && value !== null && value.constructor === Object;
}

export function isArray(value: DataValue | undefined): value is readonly (Scalar | DataObject)[] {
  return Array.isArray(value);
}

export type Member = DataObject[string];

export async function settle(member: Member): Promise<DataValue | undefined> {
  return typeof member === 'function' ? member() : member;
}

/** A scalar as XML and URLs spell it, before any escaping. */
export function scalarText(value: Member): string {
  return value instanceof Decimal || value instanceof Identity ? value.text : String(value);
}

export type Encoding = 'json' | 'xml';

export type Flavour = 'legacy' | 'rfc8040';
