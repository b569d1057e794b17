import type { Piece } from './byte-stream.ts';
import type { Position } from './entry.ts';
import { MAX_CAPTURE_BYTES, tooLarge } from './limits.ts';

export interface Line {
  text: string;
  position: Position;
}

export type Warn = (line: Line, text: string, isHarmless?: boolean) => void;

/** An offset, then bytes or the end of the line. A time of day, with its colons and no space, is none. */
const ROW = /^(?:0x)?([0-9a-f]{3,16})(?::?\s+(?:-\s)?(\S.*)|:?)$/i;
const GROUP = /^(?:[0-9a-f]{2})+$/i;
const USUAL_ROW_BYTES = 16;
/** The most that a `*` line may stand for: no message is longer. */
const MAX_REPEATED_BYTES = 65_535;

/** Plain hex begins with the marker. A dump begins with an offset: zero, or set off by a colon or a gap. */
export function isDump(lines: Line[]): boolean {
  const first = lines.find(({ text }) =>
    /^(?:0x)?[0-9a-f]{2,}(?::?\s+(?:- )?[0-9a-f]{2}|:\S{2}:\S{2}:|$)/i.test(text),
  );
  const match = /^(?:0x)?([0-9a-f]{3,16})(:?\s+)/i.exec(first?.text ?? '');
  const [, offset = 'f', separator = ''] = match ?? [];
  return !/^f+$/i.test(offset) && (/^0+$/.test(offset) || separator.length > 1);
}

/** The groups of hex digits in a row, up to the column of characters, which may look like hex as well. */
function hexGroups(row: string): string[] {
  const groups: string[] = [];
  for (const [, gap = '', group = ''] of row.matchAll(/(\s*)(\S+)/g)) {
    const width = groups[0]?.length ?? group.length;
    const isMiddleGap = gap.length === 2 && width === 2 && groups.length === 8;
    if ((gap.length > 1 && !isMiddleGap) || !GROUP.test(group) || group.length > width) break;
    groups.push(group);
  }
  return groups;
}

/** The rows from one offset 0 to the next. */
class Block {
  readonly pieces: Piece[] = [];
  #end = 0;
  #radix = 16;
  #repeats = false;

  repeatLastRow(): void {
    this.#repeats = true;
  }

  /** Gives the number of bytes that are missing before this row. */
  add(offsetText: string, bytes: Buffer, position: Position): number {
    // od counts in octal unless told otherwise; the second row shows it.
    if (this.pieces.length === 1) {
      this.#radix = [16, 8, 10].find((radix) => Number.parseInt(offsetText, radix) === this.#end) ?? 16;
    }
    const offset = Number.parseInt(offsetText, this.#radix);
    const last = this.pieces.at(-1);
    let gap = last ? offset - this.#end : 0;
    if (last && this.#repeats && last.bytes.length > 0 && gap > 0 && gap <= MAX_REPEATED_BYTES) {
      this.pieces.push({ bytes: Buffer.alloc(gap, last.bytes), position: last.position });
      gap = 0;
    } else if (last && gap < 0 && (gap === -1 || last.bytes.length + gap === USUAL_ROW_BYTES)) {
      // The padding of an odd last word, or characters that were taken for hex.
      last.bytes = last.bytes.subarray(0, gap);
    }
    this.#repeats = false;
    this.#end = offset + bytes.length;
    if (bytes.length > 0) this.pieces.push({ bytes, position });
    return Math.max(0, gap);
  }
}

/** Reads what xxd, hexdump, od, tcpdump and Wireshark print. */
export function readDump(lines: Line[], warn: Warn): Piece[][] {
  const blocks: Block[] = [];
  let block: Block | undefined;
  let size = 0;
  for (const line of lines) {
    const [, offset, row = ''] = ROW.exec(line.text) ?? [];
    const groups = hexGroups(row);
    if (line.text === '*') {
      size += MAX_REPEATED_BYTES;
      if (size > MAX_CAPTURE_BYTES) throw tooLarge();
      block?.repeatLastRow();
    } else if (offset === undefined || (row !== '' && groups.length === 0)) {
      warn(line, 'skipped a line that is not part of the dump', true);
    } else {
      if (!block || /^0+$/.test(offset)) {
        block = new Block();
        blocks.push(block);
      }
      const bytes = Buffer.from(groups.join(''), 'hex');
      // Plain `hexdump` and `od -x` print little-endian words.
      const isSwapped =
        offset.length === 7 && !line.text.includes(':') && groups.every((g) => g.length === 4);
      const missing = block.add(offset, isSwapped ? bytes.swap16() : bytes, line.position);
      if (missing > 0) warn(line, `${missing} bytes are missing before this offset`);
    }
  }
  return blocks.map(({ pieces }) => pieces);
}
