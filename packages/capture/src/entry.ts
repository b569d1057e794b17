/** One direction of one BGP connection. Hex and raw input have a single one, without addresses. */
export interface Direction {
  from?: Endpoint;
  to?: Endpoint;
  /** The other direction of the same connection, if it was captured. */
  reverse?: Direction;
}

export interface Endpoint {
  address: string;
  port?: number;
  as?: number;
}

/** Where in the input something was found. Packets, records and lines count from 1, offsets from 0. */
export interface Position {
  unit: 'packet' | 'record' | 'line' | 'offset';
  index: number;
}

/** What the two ends negotiated, as far as it changes the layout of an UPDATE. */
export interface UpdateLayout {
  twoOctetAs: boolean;
  addPath: boolean;
}

export interface CapturedMessage {
  kind: 'message';
  /** The whole message, from its marker on. */
  bytes: Buffer;
  position: Position;
  direction: Direction;
  /** Milliseconds since 1970. */
  time?: number;
  /** Only MRT records and bare NLRIs show it. */
  layout?: UpdateLayout;
  /** What had to be assumed to get these bytes from a text. */
  assumed?: string[];
  /** The text had only a part of it. */
  isCompleted?: boolean;
}

/** The value of a link-state attribute that was pasted without an NLRI. */
export interface CapturedAttribute {
  kind: 'attribute';
  bytes: Buffer;
  position: Position;
  assumed: string[];
}

export interface CapturedPcep extends Pick<CapturedMessage, 'bytes' | 'position' | 'direction' | 'time'> {
  kind: 'pcep';
}

/** A part of the input that gave no message. */
export interface CaptureWarning {
  kind: 'warning';
  text: string;
  position: Position;
  /** It is about text, or about bytes that were read elsewhere. */
  isHarmless?: boolean;
}

export type CaptureEntry = CapturedMessage | CapturedAttribute | CapturedPcep | CaptureWarning;

export function warning(position: Position, text: string): CaptureWarning {
  return { kind: 'warning', position, text };
}

/** Orders entries as the input has them. Entries at one position keep their order. */
export function inInputOrder(entries: CaptureEntry[]): CaptureEntry[] {
  return entries.sort((a, b) => a.position.index - b.position.index);
}

export function describePosition({ unit, index }: Position): string {
  return `${unit} ${index}`;
}
