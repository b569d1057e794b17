/**
 * How a value reads for people. A codec carries it, so a TLV's row says all that the API, the page and `bgpls decode`
 * need. Whatever is left out falls back on the value as it is, under its member's name.
 */
export interface Wording<Value = never> {
  /** The heading in a list of attributes. */
  label?: string;
  /** What the value, or each item of a list, means. */
  brief?: (value: Value, protocolId: number) => string;
  /** The same, for a list that reads better as a whole. */
  briefList?: (items: never) => string;
  /** One number or text, with all that was on the wire. */
  exact?: (value: never, protocolId: number) => string;
  /** What follows from a list, to be said after its exact items. */
  remark?: (items: never) => string | undefined;
  members?: Members;
}

export type Members = Readonly<Record<string, Wording | undefined>>;
