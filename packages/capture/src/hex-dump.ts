import type { Piece } from './byte-stream.ts';
import type { Position } from './entry.ts';
import { MAX_CAPTURE_BYTES, tooLarge } from './limits.ts';

export interface Line {
  text: string;
  position: Position;
}

/** An offset, then bytes or the end of the line. A time of day, with its colons and no space, is none. */
const ROW = /^(?:0x)?([0-9a-f]{3,16})(?::?\s+(?:-\s)?(\S.*)|:?)$/i;
const GROUP = /^(?:[0-9a-f]{2})+$/i;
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
  #length = 0;
  #radix = 16;
  #repeats = false;

  repeatLastRow(): void {
    this.#repeats = true;
  }

  add(offsetText: string, bytes: Buffer, position: Position): void {
    // od counts in octal unless told otherwise; the second row shows it.
    if (this.pieces.length === 1) {
      this.#radix = [16, 8, 10].find((radix) => Number.parseInt(offsetText, radix) === this.#length) ?? 16;
    }
    const excess = this.#length - Number.parseInt(offsetText, this.#radix);
    const last = this.pieces.at(-1);
    if (last && this.#repeats && excess < 0 && -excess <= MAX_REPEATED_BYTES) {
      this.#push(Buffer.alloc(-excess, last.bytes), last.position);
    } else if (last && excess > 0 && excess < last.bytes.length) {
      // The padding of an odd last word, or characters that were taken for hex.
      last.bytes = last.bytes.subarray(0, -excess);
      this.#length -= excess;
    }
    this.#repeats = false;
    if (bytes.length > 0) this.#push(bytes, position);
  }

  #push(bytes: Buffer, position: Position): void {
    this.pieces.push({ bytes, position });
    this.#length += bytes.length;
  }
}

/** Reads what xxd, hexdump, od, tcpdump and Wireshark print. Lines that are not rows go to `skip`. */
export function readDump(lines: Line[], skip: (line: Line) => void): Piece[][] {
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
      skip(line);
    } else {
      if (!block || /^0+$/.test(offset)) {
        block = new Block();
        blocks.push(block);
      }
      const bytes = Buffer.from(groups.join(''), 'hex');
      // Plain `hexdump` and `od -x` print little-endian words.
      const isSwapped =
        offset.length === 7 && !line.text.includes(':') && groups.every((g) => g.length === 4);
      block.add(offset, isSwapped ? bytes.swap16() : bytes, line.position);
    }
  }
  return blocks.map(({ pieces }) => pieces);
}
