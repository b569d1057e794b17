import { equal } from 'node:assert';
import { errorMessage } from '@bgpls/runtime/base';
import { pick, type Random } from '@bgpls/simulator';
import { eventually } from '@bgpls/testkit';
import { assertFollows, converges } from './convergence.ts';
import type { Fault } from './fault-kinds.ts';
import { AREAS } from './model-network.ts';
import type { Scene } from './scene.ts';

export interface Round {
  faults: Fault[];
  /** Later changes would paper over what a process does wrong as it wakes, so most rounds end the churn first. */
  quiet: boolean;
}

/** That many faults, most of them in overlapping pairs. */
export function drawRounds(kinds: Fault[], count: number, random: Random): Round[] {
  const rounds: Round[] = [];
  for (let drawn = 0; drawn < count; drawn++) {
    const fault = pick(random, kinds);
    const faults = rounds.at(-1)?.faults;
    if (faults?.length === 1 && faults[0]?.target !== fault.target && random(3) > 0) faults.push(fault);
    else rounds.push({ faults: [fault], quiet: random(3) > 0 });
  }
  return rounds;
}

export function nameOf({ faults }: Round): string {
  return faults.map(({ name }) => name).join(' + ');
}

/** Does a round's faults under churn, undoes them, and checks every copy. Gives the milliseconds that healing took. */
export async function playRound(scene: Scene, round: Round, changesPerSecond?: number): Promise<number> {
  const { network, natsUrl, witness } = scene;
  const spares = (target: Fault['target']): boolean => round.faults.every((fault) => fault.target !== target);
  try {
    const before = { generation: scene.generation, sessions: network.sessions };
    network.startChurn(changesPerSecond);
    await network.churnFor(250);
    const repairs = await Promise.all(round.faults.map((fault) => fault.inject(scene, spares('session'))));
    if (round.quiet) network.stopChurn();
    await Promise.all(repairs.map((repair) => repair()));
    if (!round.quiet) await network.churnFor(1000);
    network.stopChurn();

    const repairedAt = performance.now();
    const [all, ofOneArea] = [network.expected(), network.expected(AREAS[1])];
    const followersAgree = (): void => {
      assertFollows(scene.whole, all);
      assertFollows(scene.oneArea, ofOneArea);
    };
    // The followers come first, as asking them costs the collector nothing.
    await eventually(followersAgree, { intervalMs: 100 });
    scene.generation = await converges(scene, natsUrl);
    const healingMs = performance.now() - repairedAt;
    // A wrong write may come just after the table has looked right.
    await eventually(followersAgree, { intervalMs: 100 });
    const complaints = witness.takeComplaints();
    if (complaints.length > 0) throw new Error(complaints.join('\n'));
    if (spares('session')) equal(network.sessions, before.sessions, 'a BGP session was reset');
    // A rebuild would hide a wrong write, and only a server's fault can call for one.
    if (spares('servers')) equal(scene.generation, before.generation, 'a partition was rebuilt');
    return healingMs;
  } catch (error) {
    const logs = scene.logs().split('\n').sort(byTime).slice(-80).join('\n');
    throw new Error(`in "${nameOf(round)}": ${errorMessage(error)}\n${logs}`, { cause: error });
  }
}

function byTime(a: string, b: string): number {
  const [first = '', second = ''] = [a, b].map((line) => /"time":"?([^,"]+)/.exec(line)?.[1]);
  return first < second ? -1 : Number(first > second);
}
