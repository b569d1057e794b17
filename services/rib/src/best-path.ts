import { asPathLength, decodePathAttributes, ipv4ToNumber, parseAddress } from '@bgpls/bgp';
import { type Candidate, PathFlag, type Rank } from '@bgpls/store';

const ORIGINS = { igp: 0, egp: 1, incomplete: 2 };
const DEFAULT_LOCAL_PREF = 100;

export interface Contender {
  candidate: Candidate;
  rank: Rank;
  source: { external: boolean; bgpId: number };
}

export function rankOf(attributes: Buffer, flags: number, external: boolean): Rank {
  const path = decodePathAttributes(attributes, { twoOctetAs: Boolean(flags & PathFlag.twoOctetAs) });
  const first = path.asPath.find(({ type }) => type === 'sequence' || type === 'set');
  // An external peer has no say in the attributes that are local to an AS (RFC 7606 7.5, 7.9, 7.10).
  const { localPref, originatorId, clusterList } = external ? ({} as Partial<typeof path>) : path;
  return {
    localPref: localPref ?? DEFAULT_LOCAL_PREF,
    asPathLength: asPathLength(path.asPath),
    origin: ORIGINS[path.origin],
    med: path.med ?? 0,
    // 0 stands for our own AS.
    neighborAs: first?.type === 'sequence' ? (first.asns[0] ?? 0) : 0,
    originatorId: originatorId ? ipv4ToNumber(originatorId) : 0,
    clusterListLength: clusterList?.length ?? 0,
  };
}

type Step = (contenders: Contender[]) => Contender[];

function lowest(measure: (contender: Contender) => number): Step {
  return (contenders) => {
    const least = contenders.reduce((min, contender) => Math.min(min, measure(contender)), Infinity);
    return contenders.filter((contender) => measure(contender) === least);
  };
}

/** MEDs compare only between paths from the same neighbouring AS, so no pairwise order would do. */
function lowestMedOfEachAs(contenders: Contender[]): Contender[] {
  const least = new Map<number, number>();
  for (const { rank } of contenders)
    least.set(rank.neighborAs, Math.min(rank.med, least.get(rank.neighborAs) ?? Infinity));
  return contenders.filter(({ rank }) => rank.med === least.get(rank.neighborAs));
}

function byAddressThenPathId({ candidate: a }: Contender, { candidate: b }: Contender): number {
  const [first, second] = [a, b].map(({ peer }) => parseAddress(peer) ?? Buffer.from(peer)) as [
    Buffer,
    Buffer,
  ];
  return first.length - second.length || first.compare(second) || a.pathId - b.pathId;
}

/** RFC 4271 9.1.2.2 with RFC 4456 section 9. A collector has no IGP cost to a next hop, so step e is left out. */
const STEPS: Step[] = [
  lowest(({ candidate }) => candidate.flags & PathFlag.rejected),
  // A live peer's view of the topology beats that of a peer that is gone.
  lowest(({ candidate }) => candidate.flags & PathFlag.stale),
  // A path that has lost the attribute says only that its node or link exists (RFC 9552 8.2.2).
  lowest(({ candidate }) => candidate.flags & PathFlag.noLinkState),
  lowest(({ rank }) => -rank.localPref),
  lowest(({ rank }) => rank.asPathLength),
  lowest(({ rank }) => rank.origin),
  lowestMedOfEachAs,
  lowest(({ source }) => (source.external ? 0 : 1)),
  lowest(({ rank, source }) => rank.originatorId || source.bgpId),
  lowest(({ rank }) => rank.clusterListLength),
];

/** The result does not depend on the order of arrival. */
export function selectBest(contenders: Contender[]): Contender | undefined {
  return STEPS.reduce((left, step) => (left.length > 1 ? step(left) : left), contenders).toSorted(
    byAddressThenPathId,
  )[0];
}
