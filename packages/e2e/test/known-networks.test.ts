// Networks and recorded sessions that others made, through real sessions and the API.
import { readFileSync } from 'node:fs';
import { readUpdate } from '@bgpls/linkstate';
import { hasShared, sharedPath, startStack, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, test } from 'vitest';

const UPDATE = 2;
const CASES = hasShared('networks')
  ? JSON.parse(readFileSync(sharedPath('networks/index.json'), 'utf8'))
  : [];

let stack;
let peers = 0;

function updatesIn(file) {
  const lines = readFileSync(sharedPath(file), 'utf8').match(/\S+/g);
  return lines.map((line) => Buffer.from(line, 'hex')).filter((message) => message[18] === UPDATE);
}

/** A speaker with a peer for each file. Gives a way to ask about it once every route has arrived. */
async function announce(speaker, files) {
  const ask = async (request) =>
    (await stack.request(`/api/v1${request}${request.includes('?') ? '&' : '?'}speaker=${speaker}`)).json();
  await stack.addSpeaker(speaker);
  for (const [at, file] of files.entries()) {
    const address = `127.0.2.${++peers}`;
    await stack.addNeighbor(speaker, address);
    const peer = await stack.connectPeer(address, { routerId: `10.255.0.${files.length - at}` });
    await peer.send(Buffer.concat(updatesIn(file)));
  }
  const left = new Set();
  for (const message of files.toReversed().flatMap(updatesIn)) {
    const { announced, withdrawn } = readUpdate(message, { attribute99: true });
    for (const { nlri } of withdrawn) left.delete(nlri.toString('base64'));
    for (const { nlri } of announced) left.add(nlri.toString('base64'));
  }
  await waitFor(
    async () => (await stack.totalPrefixes(speaker)) === left.size && !(await ask('/nodes')).outOfDate,
  );
  return ask;
}

beforeAll(async () => {
  stack = await startStack();
});

afterAll(() => stack?.stop());

describe.skipIf(CASES.length === 0)('small networks with known answers', () => {
  test.concurrent.for(CASES)('$name', async ({ name, files, expect: expectations }, { expect }) => {
    const ask = await announce(
      name,
      files.map((file) => `networks/${file}`),
    );
    for (const { request, paths, has = [], lacks = [], total } of expectations) {
      // A second peer's path for a route may still be on its way.
      await expect
        .poll(
          async () => {
            const answer = await ask(request);
            expect(answer.error, request).toBeUndefined();
            if (total !== undefined) expect(answer.total, request).toBe(total);
            const checks = answer.findings?.map(({ check }) => check);
            for (const check of has) expect(checks, request).toContain(check);
            for (const check of lacks) expect(checks, request).not.toContain(check);
            const found = answer.paths?.map(({ hops, cost, segments }) => ({
              hops: hops.map((hop) => hop.name).join('-'),
              cost,
              segments: segments?.map(({ sid }) => sid) ?? null,
            }));
            expect(found?.length, request).toBe(paths?.length);
            for (const { notFirstSegment = [], ...wanted } of paths ?? []) {
              expect(found, request).toContainEqual(expect.objectContaining(wanted));
              for (const { segments } of found) expect(notFirstSegment, request).not.toContain(segments?.[0]);
            }
            return true;
          },
          { timeout: 30_000 },
        )
        .toBe(true);
    }
  });
});
