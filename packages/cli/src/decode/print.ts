import { once } from 'node:events';
import { decodeCapture } from '@bgpls/capture';
import { readInput } from './input.ts';
import { jsonLines } from './json.ts';
import { treeLines } from './tree.ts';

const WRITE_CHARACTERS = 64 * 1024;

export async function printCapture(
  file: string,
  { json, ...layout }: { json?: boolean; addPath?: boolean; twoOctetAs?: boolean },
): Promise<void> {
  const entries = decodeCapture(await readInput(file), layout);
  let pending = '';
  for (const text of json ? jsonLines(entries) : treeLines(entries)) {
    pending += text;
    if (pending.length < WRITE_CHARACTERS) continue;
    if (!process.stdout.write(pending)) await once(process.stdout, 'drain');
    pending = '';
  }
  process.stdout.write(pending);
}
