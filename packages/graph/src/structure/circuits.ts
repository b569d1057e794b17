/** Works out which of the links between two nodes are one physical link. */
import type { GraphLink } from '../model.ts';
import { byId, compareText } from '../order.ts';
import type { Edge } from './elements.ts';

/** Each local descriptor, and the one at the same position from the other end of this list, name one interface. */
const DESCRIPTORS = ['localIpv4', 'localIpv6', 'localId', 'remoteId', 'remoteIpv6', 'remoteIpv4'] as const;
const MIRRORED = DESCRIPTORS.toReversed();

function descriptorCount({ link }: Edge): number {
  return DESCRIPTORS.reduce((count, name) => count + Number(link[name] !== undefined), 0);
}

function bgpLsIdOf({ route: { decoded } }: GraphLink): number | undefined {
  return decoded.nlri.kind === 'link' ? decoded.nlri.local.bgpLsId : undefined;
}

function sameScope(a: Edge, b: Edge): boolean {
  return a.link.area === b.link.area && a.link.topology === b.link.topology;
}

/** Whether `b` leads back, which is all that an IGP's own two-way check asks. */
export function answers(a: Edge, b: Edge): boolean {
  return a.from !== b.from && sameScope(a, b);
}

/** How strongly the descriptors say that two edges are one physical link; minus infinity if they cannot be. */
function likeness(a: Edge, b: Edge): number {
  const opposite = a.from !== b.from;
  let same = 0;
  let different = 0;
  DESCRIPTORS.forEach((name, position) => {
    const ours = a.link[name];
    const theirs = b.link[opposite ? (MIRRORED[position] ?? name) : name];
    if (ours === undefined || theirs === undefined) return;
    if (ours === theirs) same++;
    else different++;
  });
  // Routers disagree on remote link IDs and on a pseudonode's addresses, so one match is enough between directions.
  const possible = opposite
    ? same > 0 || different === 0 || a.from.node.pseudonode || a.to.node.pseudonode
    : different === 0 && (same > 0 || !sameScope(a, b) || bgpLsIdOf(a.link) !== bgpLsIdOf(b.link));
  return possible ? same - different : Number.NEGATIVE_INFINITY;
}

function likeliestCircuit(edge: Edge, circuits: readonly Edge[][]): Edge[] | undefined {
  let best: Edge[] | undefined;
  let bestScore = Number.NEGATIVE_INFINITY;
  for (const circuit of circuits) {
    const score = circuit.reduce((sum, member) => sum + likeness(edge, member), 0);
    if (score > bestScore) [best, bestScore] = [circuit, score];
  }
  return best;
}

/** Sets `circuit` and `reverse`. The result does not depend on the order in which the links arrived. */
export function pairCircuits(bundle: Edge[]): void {
  bundle.sort(
    (a, b) =>
      compareText(a.link.from, b.link.from) ||
      descriptorCount(b) - descriptorCount(a) ||
      byId(a.link, b.link),
  );
  const circuits: Edge[][] = [];
  for (const edge of bundle) {
    const circuit = likeliestCircuit(edge, circuits) ?? [];
    if (circuit.push(edge) === 1) circuits.push(circuit);
    edge.circuit = circuit;
  }
  for (const edge of bundle) edge.reverse = edge.circuit.find((other) => answers(edge, other));
}
