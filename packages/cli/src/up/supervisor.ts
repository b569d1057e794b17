import { variableName } from '../settings/flags.ts';
import { processFlags } from '../settings/process.ts';
import { upFlags } from './flags.ts';
import type { Output } from './output.ts';
import { type Program, Supervised } from './supervised.ts';

const OWN_VARIABLES = new Set(
  [...upFlags, ...processFlags].flatMap(({ name }) => [variableName(name), variableName(`${name}-file`)]),
);

// A small young heap keeps collections short. The image sets it too.
const YOUNG_HEAP = '--max-semi-space-size=8';
// Touching fresh memory is a large part of a load, so malloc takes huge pages and keeps what batches have freed.
const MALLOC = {
  GLIBC_TUNABLES:
    'glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=4194304:glibc.malloc.trim_threshold=33554432',
};

/** A `bgpls` command as a child. Its settings go in variables, which unlike arguments are hidden from other users. */
export function ownProgram(command: string, variables: Record<string, string>): Program {
  const inherited = Object.entries(process.env).filter(([name]) => !OWN_VARIABLES.has(name));
  const takesBatches = command === 'session' || command === 'rib';
  return {
    command: process.execPath,
    args: [YOUNG_HEAP, ...process.argv.slice(1, 2), command],
    env: { ...(takesBatches && MALLOC), ...Object.fromEntries(inherited), ...variables },
    ipc: true,
  };
}

/** Starts children in stages, and stops them in the opposite order. */
export class Supervisor {
  readonly #output: Output;
  readonly #stages: Supervised[][] = [];
  #stopped = false;

  constructor(output: Output) {
    this.#output = output;
  }

  /** Resolves once all of these are ready. */
  async start(programs: Record<string, Program | undefined>): Promise<void> {
    if (this.#stopped) throw new Error('the stack was stopped while it was starting');
    const stage = Object.entries(programs).flatMap(([name, program]) =>
      program ? [new Supervised(name, program, this.#output)] : [],
    );
    this.#stages.push(stage);
    await Promise.all(stage.map((child) => child.ready));
  }

  /** For a child whose job is done once it is ready. */
  async runOnce(name: string, program: Program): Promise<void> {
    await this.start({ [name]: program });
    await this.#stages.at(-1)?.[0]?.stop();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    for (const stage of this.#stages.toReversed()) await Promise.all(stage.map((child) => child.stop()));
  }
}
