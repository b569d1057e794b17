import { encodeKeepalive, frameMessage } from '@bgpls/bgp';
import { readCapture } from '../src/index.ts';

/** Readers do not look inside a message. These bodies have what misleads them: runs of 0xff and 0, and hex digits. */
export const MESSAGES = [
  frameMessage(2, Buffer.from(Array.from({ length: 300 }, (_, index) => index % 251))),
  encodeKeepalive(),
  frameMessage(2, Buffer.alloc(70), Buffer.from('ab cd ef 01 23 45 67 89 abcdef0123456789abcdef01')),
  frameMessage(2, Buffer.alloc(40, 0xff)),
  frameMessage(2, Buffer.from('abcd ef ab')),
];
export const STREAM = Buffer.concat(MESSAGES);
export const ALL = MESSAGES.map((message) => message.toString('hex'));

/** Each message as hex, and each warning as `position: text`. */
export function read(input) {
  return readCapture(Buffer.from(input)).entries.map((entry) =>
    entry.kind === 'message'
      ? entry.bytes.toString('hex')
      : `${entry.position.unit} ${entry.position.index}: ${entry.text}`,
  );
}
