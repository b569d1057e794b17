/** Which of the links between two routers, or between a router and its LANs, are one wire. */
import { parseAddress } from '@bgpls/bgp';
import { type Interfaces, type Link, type Router, runAlike, type Wire } from '../lsdb/facts.ts';
import type { Evidence } from '../model.ts';
import { groupBy, MultiMap, tally } from '../multi-map.ts';
import { compareText } from '../order.ts';

const EVIDENCE = {
  address: { bit: 1, message: 'their interface addresses match' },
  'interface-id': { bit: 2, message: 'their interface IDs match' },
  lan: { bit: 4, message: 'they join the same router and LAN' },
  'only-link': { bit: 8, message: 'no other link between these routers fits' },
  likeness: {
    bit: 16,
    message: 'no descriptor settles it, so they were paired by their metrics, SRLGs and routers',
  },
} as const;

/** Up to this many links, all pairs are compared. Beyond it, only those that share a descriptor or a rank. */
const FEW_LINKS = 48;

/** The same number for LANs that have the same routers. */
export type LanMembers = (pseudonode: Router) => number;

interface Match {
  readonly a: Link;
  readonly b: Link;
  /** The descriptors that agree, less those that differ. */
  readonly score: number;
  readonly evidence: number;
}

interface Growing extends Wire {
  links: Link[];
  evidence: number;
}

export function isDoubtful({ evidence }: Wire): boolean {
  return (evidence & EVIDENCE.likeness.bit) !== 0;
}

export function wireEvidence({ evidence }: Wire): Evidence[] {
  return Object.entries(EVIDENCE)
    .filter(([, { bit }]) => evidence & bit)
    .map(([kind, { message }]) => ({
      kind: kind as keyof typeof EVIDENCE,
      message,
      doubtful: kind === 'likeness',
    }));
}

export function lanOfLink({ from, to }: Link): Router | undefined {
  if (to.pseudonode) return to;
  return from.pseudonode ? from : undefined;
}

/** Every interface may have the same link-local address. */
export function routableIpv6(address: string | undefined): string | undefined {
  return address?.startsWith('fe80:') ? undefined : address;
}

/** In an order in which the descriptors of the other direction are the same list backwards. */
function descriptorsOf(link: Interfaces): (string | number | undefined)[] {
  const { localIpv4, remoteIpv4, localIpv6, remoteIpv6 } = link;
  // Some routers give their own address as the neighbour's.
  const farIpv4 = remoteIpv4 === localIpv4 ? undefined : remoteIpv4;
  const farIpv6 = remoteIpv6 === localIpv6 ? undefined : routableIpv6(remoteIpv6);
  return [localIpv4, routableIpv6(localIpv6), link.localId, link.remoteId, farIpv6, farIpv4];
}

/** One bit each for IPv4 addresses, IPv6 addresses and interface IDs. */
function kindsOf(link: Link): number {
  const ipv4 = link.localIpv4 ?? link.remoteIpv4;
  const ipv6 = link.localIpv6 ?? link.remoteIpv6;
  return (ipv4 ? 1 : 0) | (ipv6 ? 2 : 0) | ((link.localId ?? link.remoteId) ? 4 : 0);
}

/** A wire has at most one link of each view. */
function viewOf(link: Link): string {
  return `${link.from.pseudonode ? '' : link.from.id} ${link.scope.igp} ${link.scope.area} ${link.topology} ${link.producer}`;
}

function areReportedAlike(a: Link, b: Link): boolean {
  return a.scope.family === b.scope.family && a.topology === b.topology && a.producer === b.producer;
}

/** Undefined if the two cannot be one wire. `areAlone` says that no other link lies between their ends. */
function compare(a: Link, b: Link, areAlone: boolean): Match | undefined {
  const alike = runAlike(a, b);
  if (alike && a.scope === b.scope && areReportedAlike(a, b)) return undefined;
  if ((a.peering === 'session') !== (b.peering === 'session') && a.peering && b.peering) return undefined;
  const [lan, otherLan] = [lanOfLink(a), lanOfLink(b)];
  if (lan !== otherLan && a.scope === b.scope) return undefined;
  const [ours, theirs] = [descriptorsOf(a), alike ? descriptorsOf(b) : descriptorsOf(b).reverse()];
  let [same, different, evidence] = [0, 0, 0];
  ours.forEach((value, at) => {
    const isId = typeof value === 'number';
    // On a LAN only the router's end is an interface.
    if (value === undefined || theirs[at] === undefined || (lan && at < 3 === a.from.pseudonode)) return;
    if (value === theirs[at]) {
      same++;
      evidence |= EVIDENCE[isId ? 'interface-id' : 'address'].bit;
    } else if (!isId || a.scope.family === b.scope.family) different++;
  });
  // What a pseudonode's link gives as descriptors varies from one implementation to the next.
  const involvesPseudonode = a.from.pseudonode || b.from.pseudonode;
  if (lan && lan === otherLan && (involvesPseudonode || different === 0)) {
    return { a, b, score: 1 + same, evidence: evidence | EVIDENCE.lan.bit };
  }
  if (involvesPseudonode) return { a, b, score: 0, evidence: 0 };
  // Routers disagree on remote interface IDs, so between directions one match outweighs a difference.
  if (different > 0 && (alike || same === 0)) return undefined;
  // Where one protocol reports several links, a numbered one is not an unnumbered one.
  const [kinds, otherKinds] = [kindsOf(a), kindsOf(b)];
  if (kinds && otherKinds && !(kinds & otherKinds) && !areAlone && areReportedAlike(a, b)) return undefined;
  return { a, b, score: Math.max(same - different, 0), evidence };
}

function commonBits(a: string | undefined, b: string | undefined): number {
  const [ours, theirs] = [a && parseAddress(a), b && parseAddress(b)];
  if (!ours || !theirs) return 0;
  const at = ours.findIndex((octet, position) => octet !== theirs[position]);
  return at < 0 ? 8 * ours.length : 8 * at + Math.clz32((ours[at] ?? 0) ^ (theirs[at] ?? 0)) - 24;
}

/** What decides between pairings that the descriptors leave open: the view, a common subnet, then the attributes. */
function likeness({ a, b }: Match): number {
  const agree = (pick: (link: Link) => unknown): number =>
    Number(pick(a) !== undefined && pick(a) === pick(b));
  return (
    10_000 * Number(a.scope === b.scope && areReportedAlike(a, b)) +
    16 * (commonBits(a.localIpv4, b.localIpv4) || commonBits(a.localIpv6, b.localIpv6)) +
    8 * Number(a.srlgs.some((srlg) => b.srlgs.includes(srlg))) +
    4 * agree((link) => link.igpMetric) +
    agree((link) => link.teMetric) +
    agree((link) => link.delay) +
    agree((link) => link.adminGroups[0])
  );
}

class Pairing {
  readonly #bundle: readonly Link[];
  readonly #lanMembers: LanMembers;
  readonly #wires = new Map<Link, Growing>();

  constructor(bundle: readonly Link[], lanMembers: LanMembers) {
    this.#bundle = bundle;
    this.#lanMembers = lanMembers;
    for (const link of bundle) this.#wires.set(link, { links: [link], evidence: 0 });
  }

  run(): Wire[] {
    if (this.#bundle.length <= FEW_LINKS) this.#joinAmong([this.#bundle], false);
    else {
      this.#joinAmong(this.#bySharedKey(), false);
      this.#joinAmong(this.#byRank(), true);
    }
    return [...new Set(this.#wires.values())];
  }

  #wireOf(link: Link): Growing {
    return this.#wires.get(link) as Growing;
  }

  #bySharedKey(): Link[][] {
    const holders = new MultiMap<string, Link>();
    for (const link of this.#bundle) {
      const lan = lanOfLink(link);
      for (const value of descriptorsOf(link)) if (value !== undefined) holders.add(`${value}`, link);
      if (lan) holders.add(`LAN ${this.#lanMembers(lan)}`, link);
    }
    return [...holders.shared()].map(([, links]) => links).filter((links) => links.length <= FEW_LINKS);
  }

  /** Wires that still lack each other's views, the first of one kind with the first of another, and so on. */
  #byRank(): Link[][] {
    const firsts = [...new Set(this.#wires.values())].map(({ links }) => links[0] as Link);
    firsts.sort((a, b) => (a.igpMetric ?? 0) - (b.igpMetric ?? 0));
    const kinds = groupBy(firsts, (link) => this.#wireOf(link).links.map(viewOf).sort().join());
    const ranked = [...kinds.values()].flatMap((links) => links.map((link, rank) => ({ link, rank })));
    return [...groupBy(ranked, ({ rank }) => rank).values()].map((row) =>
      row.slice(0, FEW_LINKS).map(({ link }) => link),
    );
  }

  #match(a: Link, b: Link): Match | undefined {
    const match = compare(a, b, this.#bundle.length === 2);
    const [lan, otherLan] = [lanOfLink(a), lanOfLink(b)];
    if (!match || !lan || !otherLan || match.score > 0) return match;
    // Two pseudonodes of different protocols or levels, and nothing to go by but their routers.
    return !a.from.pseudonode && !b.from.pseudonode && this.#lanMembers(lan) === this.#lanMembers(otherLan)
      ? match
      : undefined;
  }

  #canJoin({ a, b }: Match): boolean {
    const [ours, theirs] = [this.#wireOf(a), this.#wireOf(b)];
    const fit = (x: Link, y: Link): boolean => compare(x, y, this.#bundle.length === 2) !== undefined;
    return ours !== theirs && ours.links.every((x) => theirs.links.every((y) => fit(x, y)));
  }

  /** The best matches first. A match is a guess if an equally good one wants the same place in the wire. */
  #joinAmong(groups: readonly (readonly Link[])[], areGuesses: boolean): void {
    const matches = new Map<string, Match>();
    for (const group of groups) {
      for (const [at, a] of group.entries()) {
        for (const b of group.slice(at + 1)) {
          const match = this.#match(a, b);
          if (match) matches.set(`${a.slot} ${b.slot}`, match);
        }
      }
    }
    const tiers = groupBy(matches.values(), ({ score }) => score);
    for (const score of [...tiers.keys()].sort((a, b) => b - a)) {
      const open = (tiers.get(score) ?? []).filter((match) => this.#canJoin(match));
      const placesOf = ({ a, b }: Match): string[] => [`${a.slot} ${viewOf(b)}`, `${b.slot} ${viewOf(a)}`];
      const claims = new Map<string, number>();
      for (const match of open) for (const place of placesOf(match)) tally(claims, place, 1);
      const ranked = open.map((match) => ({ match, rank: likeness(match) })).sort((a, b) => b.rank - a.rank);
      for (const { match } of ranked) {
        const isContested = placesOf(match).some((place) => claims.get(place) !== 1);
        if (this.#canJoin(match)) this.#join(match, areGuesses || isContested);
      }
    }
  }

  #join({ a, b, score, evidence }: Match, isContested: boolean): void {
    const [ours, theirs] = [this.#wireOf(a), this.#wireOf(b)];
    // An interface is seldom in two OSPF areas, and two LANs may well have the same routers.
    const isUnlikely =
      lanOfLink(a) !== lanOfLink(b) || (a.scope.igp === b.scope.igp && a.scope.ospfArea !== b.scope.ospfArea);
    const isGuess = (isContested && !(evidence & EVIDENCE.lan.bit)) || (score === 0 && isUnlikely);
    ours.evidence |=
      theirs.evidence | (isGuess ? EVIDENCE.likeness.bit : evidence || EVIDENCE['only-link'].bit);
    ours.links = ours.links.concat(theirs.links);
    for (const link of theirs.links) this.#wires.set(link, ours);
  }
}

/** The result does not depend on the order in which the links arrived. */
export function pairIntoWires(bundle: Link[], lanMembers: LanMembers): Wire[] {
  bundle.sort((a, b) => compareText(a.route.key, b.route.key));
  const [a, b] = bundle;
  // Most routers have one plain link between them, which is worth a short cut.
  const plain = bundle.length === 2 && a && b && compare(a, b, true);
  if (plain && plain.score > 0) return [{ links: [plain.a, plain.b], evidence: plain.evidence }];
  return new Pairing(bundle, lanMembers).run();
}
