// Graphs from BGP messages that others recorded or encoded.
import { readFileSync } from 'node:fs';
import { readUpdate } from '@bgpls/linkstate';
import { sharedPath } from '@bgpls/testkit';
import { TeGraph } from '../src/index.ts';

const UPDATE = 2;

/** The graph after each UPDATE. */
export function* replay(messages, context = {}) {
  const graph = new TeGraph();
  for (const message of messages.filter((each) => each[18] === UPDATE)) {
    const { announced, withdrawn } = readUpdate(message, { attribute99: true, ...context });
    for (const { nlri } of withdrawn) graph.delete(nlri.toString('base64'));
    for (const { nlri, decoded } of announced)
      graph.set({ key: nlri.toString('base64'), stale: false, decoded });
    yield graph;
  }
}

export const sharedJson = (path) => JSON.parse(readFileSync(sharedPath(path), 'utf8'));

export function sharedGraph(path) {
  const lines = readFileSync(sharedPath(path), 'utf8').match(/\S+/g);
  return [...replay(lines.map((line) => Buffer.from(line, 'hex')))].at(-1);
}
