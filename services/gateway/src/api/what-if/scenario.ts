/** Lets a question about a topology be asked under a scenario. */
import { describeScenario, type Scenario } from '@bgpls/graph';
import { editsFor, type Job } from '@bgpls/graph/internal';
import { runPrivately } from '../../model/jobs.ts';
import type { Topology } from '../../model/topology.ts';
import { type Copy, Lease } from './sandboxes.ts';

type Question<Input, Answer> = (topology: Topology, input: Input, signal: AbortSignal) => Answer;

/** A scenario is checked on the topology itself first, so that a slip is refused before anything is copied. */
export function leaseFor(
  topology: Topology,
  scenario: Scenario,
  copies: number,
  signal: AbortSignal,
): Promise<Lease> {
  editsFor(topology.network, scenario);
  return Lease.take(topology, copies, signal);
}

async function onCopy<Answer>(
  topology: Topology,
  scenario: Scenario,
  signal: AbortSignal,
  answer: (copy: Topology) => Answer | Promise<Answer>,
): Promise<Answer> {
  const lease = await leaseFor(topology, scenario, 1, signal);
  const [copy] = lease.copies as [Copy];
  function* preparing(): Job<void> {
    yield* lease.copying();
    yield* copy.sandbox.assuming(scenario);
  }
  try {
    for await (const _ of runPrivately(preparing(), signal));
    copy.topology.standIn(() => ({ ...lease.heading, scenario: describeScenario(scenario) }));
    return await answer(copy.topology);
  } finally {
    lease.release();
  }
}

export function orUnderScenario<Input extends Scenario, Answer>(
  question: Question<Input, Answer | Promise<Answer>>,
): Question<Input, Answer | Promise<Answer>> {
  return (topology, input, signal) =>
    describeScenario(input).length === 0
      ? question(topology, input, signal)
      : onCopy(topology, input, signal, (copy) => question(copy, input, signal));
}

/** Under a scenario all pieces are taken at once, so that a slow reader holds no copy. */
export function piecesOrUnderScenario<Input extends Scenario>(
  question: Question<Input, AsyncIterable<string>>,
): Question<Input, AsyncIterable<string>> {
  return async function* (topology, input, signal) {
    if (describeScenario(input).length === 0) return yield* question(topology, input, signal);
    yield* await onCopy(topology, input, signal, async (copy) => {
      const pieces: string[] = [];
      for await (const piece of question(copy, input, signal)) pieces.push(piece);
      return pieces;
    });
  };
}
