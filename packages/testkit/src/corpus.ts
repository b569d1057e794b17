import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { announceSkip, REPOSITORY } from './machine.ts';

// Captures and samples from other projects keep their own licences, so they stay outside the repository.
const SHARED = process.env.BGPLS_TEST_SHARED ?? join(REPOSITORY, '../shared');

export interface CorpusExpectation {
  line: number;
  fact: string;
  value: unknown;
  offset: number;
  by: 'tshark' | 'bytes';
}

/** An entry of the corpus's `index.json`, with its messages. */
export interface CorpusCase {
  name: string;
  /** Whole BGP messages, one for each line of the file. */
  messages: Buffer[];
  routes_left: number;
  routes_left_by_type?: Record<string, number>;
  handling?: string;
  ebgp?: boolean;
  add_path?: boolean;
  expect: CorpusExpectation[];
}

/** The one way to the shared files. It notes who asks, so that CI can run those tests again without them. */
export function sharedPath(...parts: string[]): string {
  const { BGPLS_TEST_SHARED_READERS: readers, BGPLS_TEST_FILE: file } = process.env;
  if (readers && file) appendFileSync(readers, `${file}\n`);
  return join(SHARED, ...parts);
}

/** For `describe.skipIf(!hasShared('networks'))`. It says aloud when that file or folder is missing. */
export function hasShared(path: string): boolean {
  const found = existsSync(sharedPath(path));
  if (!found) announceSkip(`${path}, which is not in ${SHARED} (set BGPLS_TEST_SHARED)`);
  return found;
}

export function hasCorpus(): boolean {
  return hasShared('corpus/index.json');
}

export function corpusMessages(name: string): Buffer[] {
  const lines = readFileSync(sharedPath('corpus', `${name}.hex`), 'utf8').match(/\S+/g) ?? [];
  return lines.map((line) => Buffer.from(line, 'hex'));
}

/** Every case, or none where the corpus is missing. */
export function corpusCases(): CorpusCase[] {
  if (!hasCorpus()) return [];
  const index: Omit<CorpusCase, 'messages'>[] = JSON.parse(
    readFileSync(sharedPath('corpus/index.json'), 'utf8'),
  );
  return index.map((entry) => ({ ...entry, messages: corpusMessages(entry.name) }));
}
