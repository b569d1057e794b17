const ZERO = '0'.charCodeAt(0);

/** Marks the characters of printable ASCII that are not among `special`. */
export function plainExcept(special: string): Uint8Array {
  const isPlain = (code: number): boolean =>
    code >= 0x20 && code < 0x7f && !special.includes(String.fromCharCode(code));
  return Uint8Array.from({ length: 0x80 }, (_, code) => Number(isPlain(code)));
}

const ASCII = plainExcept('');

/** Gathers UTF-8. Its pieces are so short that loops beat both native calls and joining strings. */
export class Output {
  #bytes = Buffer.alloc(0);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  octet(code: number): void {
    this.#reserve(1)[this.#length++] = code;
  }

  octets(octets: Buffer): void {
    const { length } = octets;
    const bytes = this.#reserve(length);
    const start = this.#length;
    for (let index = 0; index < length; index++) bytes[start + index] = octets[index] as number;
    this.#length += length;
  }

  number(value: number): void {
    if (value !== (value & 0x7fff_ffff)) {
      this.text(`${value}`);
      return;
    }
    const bytes = this.#reserve(10);
    let at = this.#length + 1;
    for (let power = 10; power <= value; power *= 10) at++;
    const start = this.#length;
    this.#length = at;
    for (let rest = value | 0; at > start; rest = (rest / 10) | 0) bytes[--at] = ZERO + (rest % 10);
  }

  text(text: string): void {
    if (!this.textIf(text, ASCII)) this.#length += this.#reserve(3 * text.length).write(text, this.#length);
  }

  /** Writes the text only if `plain` marks each of its characters. */
  textIf(text: string, plain: Uint8Array): boolean {
    const { length } = text;
    const bytes = this.#reserve(length);
    const start = this.#length;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80 || plain[code] === 0) return false;
      bytes[start + index] = code;
    }
    this.#length += length;
    return true;
  }

  /** Gives a copy of what was written, and starts again. */
  take(): Buffer {
    const taken = Buffer.from(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return taken;
  }

  #reserve(size: number): Buffer {
    if (this.#length + size > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#length + size));
    return this.#bytes;
  }
}
