import { once } from 'node:events';

const WRITE_CHARACTERS = 64 * 1024;

/** JSON allows these in a string, but a terminal acts on them. */
const TERMINAL_CONTROLS = /[\u007f-\u009f\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** The same JSON, safe to print. */
export function terminalJson(json: string): string {
  return json.replace(TERMINAL_CONTROLS, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Writes to standard output in large pieces, and no faster than they are read. */
export async function print(pieces: Iterable<string> | AsyncIterable<string>): Promise<void> {
  let pending = '';
  for await (const piece of pieces) {
    pending += piece;
    if (pending.length < WRITE_CHARACTERS) continue;
    await write(pending);
    pending = '';
  }
  await write(pending);
}
