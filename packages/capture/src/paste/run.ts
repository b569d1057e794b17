/** Bytes that stand together on one line of text. */
export interface Run {
  /** In hex, whatever the notation. A line that was wrapped inside a byte gives an odd number. */
  digits: string;
  notation: Notation;
  /** The digits of one number, or 0 if the run is not made of separate numbers. */
  width: number;
  /** Stands for the form of the text before it. The lines of one dump share it. */
  lane: string;
  line: number;
}

export const NOTATIONS = {
  hex: 'hex',
  unpadded: 'hex without leading zeros',
  decimal: 'decimal numbers',
  escapes: 'a string with escapes',
  base64: 'base64',
};

export type Notation = keyof typeof NOTATIONS;

/** A stretch of a line, and its bytes. */
export interface Match extends Pick<Run, 'digits' | 'notation' | 'width'> {
  start: number;
  end: number;
  /** Single bytes, with spaces or commas between them. */
  isList?: boolean;
}
