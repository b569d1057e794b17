import { setTimeout as sleep } from 'node:timers/promises';
import { errorMessage } from '@bgpls/runtime/base';

export interface WaitOptions {
  /** Generous by default: it only bounds how long a failing test takes. */
  timeoutMs?: number;
  intervalMs?: number;
  /** Names the condition in the failure; its source text by default. */
  what?: string;
}

/** Polls until the condition gives anything but `false`, `null` or `undefined`. One that throws is tried again. */
export async function waitFor<T>(
  condition: () => T | Promise<T>,
  { timeoutMs = 60_000, intervalMs = 25, what = String(condition) }: WaitOptions = {},
): Promise<Exclude<NonNullable<T>, false>> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    let cause: unknown;
    try {
      const value = await condition();
      if (value !== undefined && value !== null && value !== false)
        return value as Exclude<NonNullable<T>, false>;
    } catch (error) {
      cause = error;
    }
    if (performance.now() > deadline) {
      throw new Error(`timed out waiting for ${what}${cause ? `: ${errorMessage(cause)}` : ''}`, { cause });
    }
    await sleep(intervalMs);
  }
}

/** Repeats the assertions until they pass. */
export async function eventually(assertions: () => unknown, options?: WaitOptions): Promise<void> {
  const passes = async (): Promise<boolean> => {
    await assertions();
    return true;
  };
  await waitFor(passes, { what: 'assertions to pass', ...options });
}

/** `Array.fromAsync`, which Node 20 lacks. */
export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

interface Deferred<Value> {
  promise: Promise<Value>;
  resolve(value: Value): void;
  reject(reason: unknown): void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<Value = void>(): Deferred<Value> {
  const parts = {} as Deferred<Value>;
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
}
