import { waitFor } from '@bgpls/testkit';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Child, whenHung } from '../src/index.ts';

const PATIENCE = { intervalMs: 50, misses: 4 };

async function watched(script, answers = () => false) {
  let started = false;
  const child = new Child(
    { command: '/bin/sh', args: ['-c', `echo started; ${script}`] },
    () => (started = true),
  );
  const life = new AbortController();
  onTestFinished(() => {
    life.abort();
    return child.kill();
  });
  await waitFor(() => started);
  const state = { probes: 0, hung: false, child };
  whenHung(child.process.pid, async () => answers(++state.probes), PATIENCE, life.signal).then(
    () => (state.hung = true),
    () => {},
  );
  return state;
}

describe.skipIf(process.platform !== 'linux')('a process that does not answer', () => {
  test('is hung when it is idle', async () => {
    const state = await watched('exec sleep 600');
    await waitFor(() => state.hung);
    expect(state.probes).toBeGreaterThanOrEqual(PATIENCE.misses);
  });

  test('is left alone for as long as it works', async () => {
    const state = await watched('while :; do :; done');
    await waitFor(() => state.hung || state.probes > 5 * PATIENCE.misses);
    expect(state.hung).toBe(false);
    state.child.process.kill('SIGSTOP');
    await waitFor(() => state.hung);
  });

  test('is left alone if it answers now and then', async () => {
    const state = await watched('exec sleep 600', (probe) => probe % PATIENCE.misses === 0);
    await waitFor(() => state.hung || state.probes > 5 * PATIENCE.misses);
    expect(state.hung).toBe(false);
  });
});
