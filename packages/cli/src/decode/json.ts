import type { DecodedEntry } from '@bgpls/capture';

/** JSON allows these in a string, but a terminal acts on them. */
const TERMINAL_CONTROLS = /[\u007f-\u009f\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

function replacer(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (Buffer.isBuffer(original)) return original.toString('hex');
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

/** One array with an entry on each line, so that `jq` and `grep` both work. */
export function* jsonLines(entries: Iterable<DecodedEntry>): Generator<string> {
  let separator = '[\n';
  for (const { type, ...rest } of entries) {
    const text = JSON.stringify({ type, ...rest }, replacer);
    yield separator +
      text.replace(TERMINAL_CONTROLS, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
    separator = ',\n';
  }
  yield '\n]\n';
}
