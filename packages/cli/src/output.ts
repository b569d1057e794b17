import { errorCode } from '@bgpls/runtime/base';

const WRITE_CHARACTERS = 64 * 1024;

/** JSON allows these in a string, but a terminal acts on them. */
const TERMINAL_CONTROLS = /[\u007f-\u009f\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** The same JSON, safe to print. */
export function terminalJson(json: string): string {
  return json.replace(TERMINAL_CONTROLS, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

let hasPrinted = false;
let isUnread = false;

/** The reader of standard output has seen enough, as in `bgpls links | head`. */
export function readerHasLeft(): boolean {
  return isUnread;
}

/**
 * A command that prints an answer goes on without a reader, so that it still gives its warnings and its exit code.
 * One that only logs as it runs has no end of its own, and stops.
 */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (errorCode(error) !== 'EPIPE') throw error;
      if (stream === process.stdout && !hasPrinted) process.exit();
    });
  }
}

async function write(text: string): Promise<void> {
  hasPrinted = true;
  if (await new Promise((resolve) => process.stdout.write(text, resolve))) isUnread = true;
}

/** Writes to standard output in large pieces, no faster than they are read, and no longer. */
export async function print(pieces: Iterable<string> | AsyncIterable<string>): Promise<void> {
  if (isUnread) return;
  let pending = '';
  for await (const piece of pieces) {
    pending += piece;
    if (pending.length < WRITE_CHARACTERS) continue;
    await write(pending);
    if (isUnread) return;
    pending = '';
  }
  await write(pending);
}
