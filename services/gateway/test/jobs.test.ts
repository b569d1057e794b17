import { expect, test } from 'vitest';
import { Jobs } from '../src/model/jobs.ts';

const staying = new AbortController().signal;

/** Works until `isOver`, and gives what `read` said at its start and at its end. */
function* lasting(isOver, read = () => 0) {
  const first = read();
  while (!isOver()) yield;
  return [first, read()];
}

test('a change waits for a long job, a short one for neither, and a new long one for the change', async () => {
  const jobs = new Jobs();
  let [version, isOver] = [0, false];
  const long = () =>
    jobs.run(
      () =>
        lasting(
          () => isOver,
          () => version,
        ),
      staying,
    );
  const first = long();
  expect(jobs.areRunning).toBe(true);
  const change = jobs.drained().then(() => version++);
  const second = long();
  expect(
    await jobs.run(
      () =>
        lasting(
          () => true,
          () => version,
        ),
      staying,
    ),
  ).toEqual([0, 0]);
  isOver = true;
  expect(await Promise.all([first, change, second])).toEqual([[0, 0], 0, [1, 1]]);
});

test('a job ends when its caller leaves, or at its limit', async () => {
  const [jobs, leaving] = [new Jobs(50), new AbortController()];
  const abandoned = jobs.run(() => lasting(() => false), leaving.signal);
  leaving.abort(new Error('left'));
  await expect(abandoned).rejects.toThrow('left');
  await expect(jobs.run(() => lasting(() => false), staying)).rejects.toMatchObject({
    status: 503,
    code: 'too-long',
  });
  expect(jobs.areRunning).toBe(false);
});
