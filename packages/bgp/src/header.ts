// The fixed header that starts every BGP message (RFC 4271 section 4.1).

export const MessageType = { open: 1, update: 2, notification: 3, keepalive: 4, routeRefresh: 5 } as const;

export const MARKER_LENGTH = 16;
export const HEADER_LENGTH = 19;
export const MAX_MESSAGE_LENGTH = 4096;
/** RFC 8654. */
export const MAX_EXTENDED_MESSAGE_LENGTH = 65_535;

/** The type code of a whole message. */
export function messageType(message: Buffer): number {
  return message[HEADER_LENGTH - 1] ?? 0;
}

/** Puts the header in front of a body that is given in parts. */
export function frameMessage(type: number, ...body: Buffer[]): Buffer {
  const message = Buffer.concat([Buffer.alloc(HEADER_LENGTH, 0xff), ...body]);
  if (message.length > MAX_EXTENDED_MESSAGE_LENGTH) {
    throw new RangeError(`a BGP message holds at most 65535 octets, not ${message.length}`);
  }
  message.writeUInt16BE(message.length, MARKER_LENGTH);
  message.writeUInt8(type, HEADER_LENGTH - 1);
  return message;
}

export function encodeKeepalive(): Buffer {
  return frameMessage(MessageType.keepalive);
}

export function uint16(value: number): Buffer {
  const bytes = Buffer.alloc(2);
  bytes.writeUInt16BE(value);
  return bytes;
}

export function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
