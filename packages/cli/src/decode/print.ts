import { decodeCapture } from '@bgpls/capture';
import { print } from '../output.ts';
import { readInput } from './input.ts';
import { jsonLines } from './json.ts';
import { treeLines } from './tree.ts';

export async function printCapture(
  file: string,
  { json, ...layout }: { json?: boolean; addPath?: boolean; twoOctetAs?: boolean },
): Promise<void> {
  const entries = decodeCapture(await readInput(file), layout);
  await print(json ? jsonLines(entries) : treeLines(entries));
}
