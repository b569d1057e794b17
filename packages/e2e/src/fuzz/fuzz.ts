import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** An input depends only on the seed and its own number, so `first` goes straight to one that failed. */
export interface FuzzOptions {
  seed: number;
  first: number;
  inputs: number;
}

export interface FuzzReport {
  outcomes: { name: string; accepted: number; refused: number }[];
  failures: { index: number; target: string; input: string; error: string }[];
}

/** Processor time, not the clock's, so that a busy machine is not taken for a hang. */
const HANG_CPU_SECONDS = 30;
const HEAP_MB = 512;

// Node 20 runs no TypeScript, and a worker thread does not inherit the loader of its parent.
const WORKER = `import('tsx/esm/api').then(({ register }) => {
  register();
  return import(${JSON.stringify(new URL('./worker.ts', import.meta.url))});
})`;

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs in a thread of its own, so that a parser that hangs or eats memory is caught, and its input named. */
export async function fuzz(options: FuzzOptions): Promise<FuzzReport> {
  const progress = new Uint32Array(new SharedArrayBuffer(4));
  const worker = new Worker(WORKER, {
    eval: true,
    workerData: { ...options, progress },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  let last = { index: 0, since: cpuSeconds() };
  const watchdog = setInterval(() => {
    const index = Atomics.load(progress, 0);
    if (index !== last.index) last = { index, since: cpuSeconds() };
    else if (cpuSeconds() - last.since > HANG_CPU_SECONDS) worker.emit('error', new Error('a parser hangs'));
  }, 1000);
  try {
    const [report] = await once(worker, 'message');
    return report;
  } catch (cause) {
    throw new Error(`the fuzzer stopped at input ${Atomics.load(progress, 0)} of seed ${options.seed}`, {
      cause,
    });
  } finally {
    clearInterval(watchdog);
    await worker.terminate();
  }
}
