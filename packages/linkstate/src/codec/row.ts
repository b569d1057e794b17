/** A table has rows, a row a codec, and a codec may end in a table of sub-TLVs. */

import type { NlriKind } from '../model/index.ts';
import type { Wording } from '../wording/wording.ts';
import type { Reader } from './reader.ts';
import type { Writer } from './writer.ts';

export interface Codec<Value> {
  read: (reader: Reader) => Value;
  write: (writer: Writer, value: Value) => void;
  /** The sub-TLVs that the value ends with. */
  table?: Table;
  wording?: Wording;
}

export interface Row {
  code: number;
  name: string;
  /** The heading in a list of attributes, if the member's name is not good enough. */
  label: string | undefined;
  /** The document that defines it. */
  source: string;
  /** The member of the decoded object that gets its value. */
  member: string;
  /**
   * `once`: a second one is kept undecoded. `repeats`: each is one item of a list.
   * `merges`: each holds several items, and all go in one list.
   */
  occurs: 'once' | 'repeats' | 'merges';
  codec: Codec<unknown>;
  /** A kind of NLRI that it is meant for besides that of its group. */
  alsoOn: NlriKind | undefined;
  /** Where RESTCONF shows it, below the parent's container, or `OWN_MODULE`. With none, it is shown as octets and text. */
  leaf: string | undefined;
  /** Where several rows fill one list: whether an item is this row's to encode. */
  owns: ((item: unknown) => boolean) | undefined;
  /** A value that is malformed inside is kept undecoded, as its code may have another meaning by now. */
  tentative: boolean;
}

export interface Table {
  /** A heading for the docs. */
  title: string;
  /** Ascending by code. */
  rows: readonly Row[];
  byCode: readonly (Row | undefined)[];
  /** In an NLRI, TLVs should ascend, and those of a node descriptor must not repeat (RFC 9552 sections 5.1 and 8.2.2). */
  order: 'any' | 'ascending' | 'distinct';
}
