/** A tunnel's headers make a full-sized segment too long for the path, so mirrored packets often come in fragments. */
export interface IpFragment {
  /** The same for all fragments of one packet. */
  key: string;
  offset: number;
  isLast: boolean;
}

interface Partial {
  parts: Map<number, Buffer>;
  received: number;
  length: number;
}

/** Identifiers repeat, so a packet that lost a fragment must not wait for ever. */
const MAX_WAITING = 1024;

export class IpFragments {
  readonly #waiting = new Map<string, Partial>();

  /** The whole payload, once this fragment completes it. */
  add({ key, offset, isLast }: IpFragment, bytes: Buffer): Buffer | undefined {
    const known = this.#waiting.get(key);
    const isAnother = known?.parts.get(offset)?.equals(bytes) === false;
    const packet =
      known && !isAnother ? known : { parts: new Map(), received: 0, length: Number.POSITIVE_INFINITY };
    this.#waiting.set(key, packet);
    if (this.#waiting.size > MAX_WAITING) this.#waiting.delete(this.#waiting.keys().next().value as string);
    if (!packet.parts.has(offset)) packet.received += bytes.length;
    packet.parts.set(offset, bytes);
    if (isLast) packet.length = offset + bytes.length;
    if (packet.received < packet.length) return undefined;
    this.#waiting.delete(key);
    const parts: Buffer[] = [];
    let end = 0;
    for (let part = packet.parts.get(0); part?.length; part = packet.parts.get(end)) {
      parts.push(part);
      end += part.length;
    }
    return end === packet.length ? Buffer.concat(parts) : undefined;
  }
}
