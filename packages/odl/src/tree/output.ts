/** Text that is written over and over, held as words so that it is copied four octets at a time. */
export class Literal {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = Buffer.from(`${text}   `);
    this.length = bytes.length - 3;
    this.words = Int32Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readInt32LE(4 * index));
  }
}

/** Marks the characters of printable ASCII that are not among `special`. */
export function plainExcept(special: string): Uint8Array {
  const isPlain = (code: number): boolean =>
    code >= 0x20 && code < 0x7f && !special.includes(String.fromCharCode(code));
  return Uint8Array.from({ length: 0x80 }, (_, code) => Number(isPlain(code)));
}

const ASCII = plainExcept('');

/** Gathers UTF-8. Joining strings instead would take a third of the time of reading a table. */
export class Output {
  #bytes = Buffer.alloc(0);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  literal({ length, words }: Literal): void {
    this.#reserve(length + 3);
    for (let index = 0; index < words.length; index++)
      this.#view.setInt32(this.#length + 4 * index, words[index] as number, true);
    this.#length += length;
  }

  text(text: string): void {
    if (this.textIf(text, ASCII)) return;
    this.#reserve(3 * text.length);
    this.#length += this.#bytes.write(text, this.#length);
  }

  /** Writes the text only if `plain` marks each of its characters. */
  textIf(text: string, plain: Uint8Array): boolean {
    this.#reserve(text.length);
    const bytes = this.#bytes;
    const start = this.#length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= plain.length || plain[code] === 0) return false;
      bytes[start + index] = code;
    }
    this.#length += text.length;
    return true;
  }

  /** Gives a copy of what was written, and starts again. */
  take(): Buffer {
    const taken = Buffer.from(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return taken;
  }

  #reserve(size: number): void {
    if (this.#length + size <= this.#bytes.length) return;
    this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#length + size));
    this.#view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset, this.#bytes.length);
  }
}
