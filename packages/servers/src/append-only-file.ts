import { existsSync } from 'node:fs';
import { copyFile, open, readFile, rm, truncate } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { errorMessage, UserError } from '@bgpls/runtime/base';

const BLOCK_BYTES = 64 * 1024;
/** Before Redis 7 the one file may end in a snapshot's checksum, which can hold zeros. */
const CHECKSUM_BYTES = 8;

export interface Repair {
  file: string;
  zeros: number;
  copy: string;
}

/** The file that Redis was last appending to. */
async function lastFile(directory: string): Promise<{ file: string; harmlessZeros: number }> {
  const parts = join(directory, 'appendonlydir');
  const manifest = await readFile(join(parts, 'appendonly.aof.manifest'), 'utf8').catch(() => '');
  const name = [...manifest.matchAll(/^file (\S+) .*type i\b/gm)].at(-1)?.[1];
  if (name) return { file: join(parts, name), harmlessZeros: 0 };
  return { file: join(directory, 'appendonly.aof'), harmlessZeros: CHECKSUM_BYTES };
}

async function measure(file: string): Promise<{ size: number; zeros: number }> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    for (let end = size; end > 0; end -= BLOCK_BYTES) {
      const start = Math.max(0, end - BLOCK_BYTES);
      const { buffer } = await handle.read(Buffer.alloc(end - start), 0, end - start, start);
      const last = buffer.findLastIndex((byte) => byte !== 0);
      if (last >= 0) return { size, zeros: size - (start + last + 1) };
    }
    return { size, zeros: size };
  } finally {
    await handle.close();
  }
}

/**
 * A power cut can leave the append-only file longer than what reached the disk, with zeros for the rest, and Redis then
 * refuses it. This cuts the zeros off, after making a copy. Redis itself drops a last command that is incomplete.
 */
export async function repairAppendOnlyFile(directory: string): Promise<Repair | undefined> {
  const { file, harmlessZeros } = await lastFile(directory);
  if (!existsSync(file)) return undefined;
  const { size, zeros } = await measure(file);
  if (zeros <= harmlessZeros) return undefined;
  const copy = join(directory, `${basename(file)}.damaged-${new Date().toISOString().replace(/[-:]/g, '')}`);
  try {
    await copyFile(file, copy);
  } catch (error) {
    await rm(copy, { force: true });
    throw new UserError(`${file} needs repair, and a copy cannot be kept: ${errorMessage(error)}`);
  }
  await truncate(file, size - zeros);
  return { file, zeros, copy };
}
