/** Works out which of the links between two nodes are one physical link. */
import type { GraphLink } from '../model.ts';
import { byId, compareText } from '../order.ts';
import { type Edge, sameScope } from './elements.ts';

/** Each local descriptor, and the one at the same position from the other end of this list, name one interface. */
const DESCRIPTORS = ['localIpv4', 'localIpv6', 'localId', 'remoteId', 'remoteIpv6', 'remoteIpv4'] as const;
const MIRRORED = DESCRIPTORS.toReversed();

function descriptorCount({ link }: Edge): number {
  return DESCRIPTORS.reduce((count, name) => count + Number(link[name] !== undefined), 0);
}

/** One bit each for IPv4 addresses, IPv6 addresses and link IDs. */
function kindsOf(link: GraphLink): number {
  const ipv4 = link.localIpv4 ?? link.remoteIpv4;
  const ipv6 = link.localIpv6 ?? link.remoteIpv6;
  return (ipv4 ? 1 : 0) | (ipv6 ? 2 : 0) | ((link.localId ?? link.remoteId) ? 4 : 0);
}

function bgpLsIdOf({ route: { decoded } }: GraphLink): number | undefined {
  return decoded.nlri.kind === 'link' ? decoded.nlri.local.bgpLsId : undefined;
}

function sameView(a: Edge, b: Edge): boolean {
  return sameScope(a.link, b.link) && a.link.topology === b.link.topology;
}

/** Whether `b` leads back, which is all that an IGP's own two-way check asks. */
export function answers(a: Edge, b: Edge): boolean {
  return a.from !== b.from && sameView(a, b);
}

/** For two edges that have no descriptor in common. */
function couldBeOne(a: Edge, b: Edge, different: number): boolean {
  // What a pseudonode's link gives as addresses varies from one implementation to the next.
  if (answers(a, b) && (a.from.node.pseudonode || a.to.node.pseudonode)) return true;
  if (different > 0) return false;
  if (a.from === b.from && sameView(a, b)) return bgpLsIdOf(a.link) !== bgpLsIdOf(b.link);
  // Among parallel links of one topology, a numbered link is not an unnumbered one.
  const [ours, theirs] = [kindsOf(a.link), kindsOf(b.link)];
  return (
    a.bundle.length === 2 || a.link.topology !== b.link.topology || !ours || !theirs || (ours & theirs) !== 0
  );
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
  // Routers disagree on remote link IDs, so between directions one match outweighs a difference.
  const possible = same > 0 ? opposite || different === 0 : couldBeOne(a, b, different);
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
