import { decode, encode, MalformedError } from './fields.ts';
import { objects, type PcepObject } from './objects.ts';

export const PCEP_PORT = 4189;
export const VERSION = 1;
const HEADER_LENGTH = 4;

/** RFC 5440 section 6.1, RFC 8231 section 6 and RFC 8281 section 5.1. */
const MESSAGE_TYPES = {
  Open: 1,
  Keepalive: 2,
  PCReq: 3,
  PCRep: 4,
  PCNtf: 5,
  PCErr: 6,
  Close: 7,
  PCRpt: 10,
  PCUpd: 11,
  PCInitiate: 12,
} as const;

type MessageName = keyof typeof MESSAGE_TYPES;
const NAMES = new Map<number, MessageName>(
  Object.entries(MESSAGE_TYPES).map(([name, type]) => [type, name as MessageName]),
);

export interface Message {
  /** A number, if it is none that we know. Such a message's body is not read. */
  type: MessageName | number;
  objects: PcepObject[];
}

/** The length that a header at this offset states, or 0 if there is no whole header of a known message. */
export function statedLength(bytes: Buffer, offset = 0): number {
  if (bytes.length < offset + HEADER_LENGTH || bytes[offset] !== VERSION << 5) return 0;
  const length = bytes.readUInt16BE(offset + 2);
  return NAMES.has(bytes.readUInt8(offset + 1)) && length >= HEADER_LENGTH && length % 4 === 0 ? length : 0;
}

/** Takes one whole message. Throws a `MalformedError`. */
export function decodeMessage(bytes: Buffer): Message {
  if (bytes.length < HEADER_LENGTH || bytes.readUInt16BE(2) !== bytes.length)
    throw new MalformedError('the message does not have the length that it states');
  const type = NAMES.get(bytes.readUInt8(1));
  if (!type) return { type: bytes.readUInt8(1), objects: [] };
  return { type, objects: decode(objects, bytes.subarray(HEADER_LENGTH), 'the message') };
}

export function encodeMessage({ type, objects: body }: Message): Buffer {
  const header = Buffer.of(VERSION << 5, typeof type === 'number' ? type : MESSAGE_TYPES[type], 0, 0);
  const bytes = Buffer.concat([header, encode(objects, body)]);
  bytes.writeUInt16BE(bytes.length, 2);
  return bytes;
}

/** Cuts a byte stream into messages. */
export class MessageSplitter {
  #pending: Buffer = Buffer.alloc(0);

  /** Throws a `MalformedError` once the messages before the fault have been taken. */
  *push(chunk: Buffer): Generator<Buffer> {
    this.#pending = this.#pending.length > 0 ? Buffer.concat([this.#pending, chunk]) : chunk;
    while (this.#pending.length >= HEADER_LENGTH) {
      const [version, length] = [this.#pending.readUInt8(0) >> 5, this.#pending.readUInt16BE(2)];
      if (version !== VERSION) throw new MalformedError(`the message has PCEP version ${version}`);
      if (length < HEADER_LENGTH) throw new MalformedError(`the message has length ${length}`);
      if (length > this.#pending.length) return;
      const message = this.#pending.subarray(0, length);
      this.#pending = this.#pending.subarray(length);
      yield message;
    }
  }
}

/** The requests of a PCReq or a PCRep: each begins with its RP object. `leading` is what comes before the first. */
export function splitRequests({ objects: all }: Message): {
  leading: PcepObject[];
  requests: PcepObject[][];
} {
  const groups: PcepObject[][] = [[]];
  for (const object of all) {
    if (object.kind === 'rp') groups.push([]);
    groups.at(-1)?.push(object);
  }
  const [leading = [], ...requests] = groups;
  return { leading, requests };
}

/** The paths of a PCRpt, PCUpd or PCInitiate: each begins with an SRP object, or without one with its LSP object. */
export function splitPaths({ objects: all }: Message): PcepObject[][] {
  const groups: PcepObject[][] = [];
  for (const [at, object] of all.entries()) {
    const begins = object.kind === 'srp' || (object.kind === 'lsp' && all[at - 1]?.kind !== 'srp');
    if (begins || at === 0) groups.push([]);
    groups.at(-1)?.push(object);
  }
  return groups;
}
