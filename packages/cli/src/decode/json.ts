import type { DecodedEntry } from '@bgpls/capture';
import { terminalJson } from '../output.ts';

function replacer(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (Buffer.isBuffer(original)) return original.toString('hex');
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

/** One array with an entry on each line, so that `jq` and `grep` both work. */
export function* jsonLines(entries: Iterable<DecodedEntry>): Generator<string> {
  let separator = '[\n';
  for (const { type, ...rest } of entries) {
    yield separator + terminalJson(JSON.stringify({ type, ...rest }, replacer));
    separator = ',\n';
  }
  yield '\n]\n';
}
