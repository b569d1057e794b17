import {
  HEADER_LENGTH,
  MARKER_LENGTH,
  MAX_EXTENDED_MESSAGE_LENGTH,
  MAX_MESSAGE_LENGTH,
  MessageType,
  uint16,
} from './header.ts';
import { Notifications, ProtocolError } from './notification.ts';

const EMPTY: Buffer = Buffer.alloc(0);

/** RFC 4271 section 6.1 and RFC 8654 section 4. The body of a ROUTE-REFRESH has its own error code. */
const LENGTHS: Record<number, { min: number; max: number }> = {
  [MessageType.open]: { min: 29, max: MAX_MESSAGE_LENGTH },
  [MessageType.update]: { min: 23, max: MAX_EXTENDED_MESSAGE_LENGTH },
  [MessageType.notification]: { min: 21, max: MAX_EXTENDED_MESSAGE_LENGTH },
  [MessageType.keepalive]: { min: HEADER_LENGTH, max: HEADER_LENGTH },
  [MessageType.routeRefresh]: { min: HEADER_LENGTH, max: MAX_EXTENDED_MESSAGE_LENGTH },
};

/** Checks the header at `offset`, which must be there in full, and gives the length of its message. */
function checkedLength(bytes: Buffer, offset: number): number {
  for (let index = 0; index < MARKER_LENGTH; index++) {
    if (bytes[offset + index] !== 0xff) {
      throw new ProtocolError('the marker is not all ones', Notifications.connectionNotSynchronized);
    }
  }
  const length = bytes.readUInt16BE(offset + MARKER_LENGTH);
  const type = bytes.readUInt8(offset + HEADER_LENGTH - 1);
  const allowed = LENGTHS[type];
  if (allowed === undefined) {
    throw new ProtocolError(`message type ${type} is unknown`, Notifications.badMessageType, Buffer.of(type));
  }
  if (length < allowed.min || length > allowed.max) {
    const reason = `a message of type ${type} cannot be ${length} octets long`;
    throw new ProtocolError(reason, Notifications.badMessageLength, uint16(length));
  }
  return length;
}

/**
 * Cuts a TCP stream into whole messages, extended ones included. A message is a view of the chunk that it
 * came in; only one that spans chunks is copied. So copy what you keep, or the whole chunk stays in memory.
 */
export class MessageSplitter {
  #chunk = EMPTY;
  #offset = 0;
  #later: Buffer[] = [];
  #buffered = 0;

  /** Octets pushed and not yet given out. */
  get buffered(): number {
    return this.#buffered;
  }

  push(chunk: Buffer): void {
    this.#later.push(chunk);
    this.#buffered += chunk.length;
  }

  /** The next message with its header, or undefined until it is whole. A bad header throws a ProtocolError. */
  next(): Buffer | undefined {
    if (!this.#gather(HEADER_LENGTH)) return undefined;
    const length = checkedLength(this.#chunk, this.#offset);
    if (!this.#gather(length)) return undefined;
    const start = this.#offset;
    this.#offset += length;
    this.#buffered -= length;
    return this.#chunk.subarray(start, this.#offset);
  }

  /** Makes the next `length` octets contiguous, if that many have arrived. */
  #gather(length: number): boolean {
    if (this.#buffered < length) return false;
    while (this.#offset === this.#chunk.length) {
      this.#chunk = this.#later.shift() ?? EMPTY;
      this.#offset = 0;
    }
    if (this.#chunk.length - this.#offset < length) this.#join(length);
    return true;
  }

  #join(length: number): void {
    const joined = Buffer.allocUnsafe(length);
    let filled = this.#chunk.copy(joined, 0, this.#offset);
    let used = 0;
    for (const chunk of this.#later) {
      const copied = chunk.copy(joined, filled);
      filled += copied;
      if (copied < chunk.length) {
        this.#later[used] = chunk.subarray(copied);
        break;
      }
      used++;
    }
    this.#later.splice(0, used);
    this.#chunk = joined;
    this.#offset = 0;
  }
}
