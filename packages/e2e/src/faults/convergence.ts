import { deepStrictEqual, ok } from 'node:assert';
import { eventually, waitFor } from '@bgpls/testkit';
import { type Deployment, readLocRib, SPEAKER } from './deployment.ts';
import type { Follower } from './follower.ts';
import type { Table } from './history.ts';
import { readChangeStream, replay } from './stream-replay.ts';

function assertSame(what: string, actual: Table, expected: Table): void {
  const differing = Object.keys({ ...actual, ...expected }).filter(
    (prefix) => actual[prefix] !== expected[prefix],
  );
  const examples = differing
    .slice(0, 3)
    .map((prefix) => `${prefix} is ${actual[prefix]}, not ${expected[prefix]}`);
  ok(
    differing.length === 0,
    `${what} differs from the model in ${differing.length} routes: ${examples.join('; ')}`,
  );
}

export function assertFollows(follower: Follower, expected: Table): void {
  assertSame('a client', follower.table, expected);
  ok(
    follower.synced,
    `a client is not synced: ${JSON.stringify(follower.events.findLast(({ type }) => type === 'out-of-date'))}`,
  );
}

/** With the churn stopped, waits until the Loc-RIB on every gateway equals the model. */
export function locRibConverges({ network, clients }: Deployment): Promise<void> {
  const expected = network.expected();
  return eventually(
    async () => {
      for (const gateway of clients) {
        assertSame('the Loc-RIB', await readLocRib(gateway), expected);
        deepStrictEqual(await gateway.totalPrefixes(SPEAKER), Object.keys(expected).length);
      }
    },
    { intervalMs: 400 },
  );
}

/** The same, and then for a replay of the change stream. Gives the newest generation of any partition. */
export async function converges(deployment: Deployment, natsUrl: string): Promise<number> {
  await locRibConverges(deployment);
  const expected = deployment.network.expected();
  return waitFor(
    async () => {
      const messages = await readChangeStream(natsUrl);
      assertSame('the replay', replay(messages), expected);
      return messages.reduce((newest, { generation }) => Math.max(newest, generation), 0);
    },
    { intervalMs: 500 },
  );
}
