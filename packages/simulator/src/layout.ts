// Which routers there are and how they are cabled. routes.ts says it in BGP-LS.
import { numberToIpv4 } from '@bgpls/bgp';
import { pick, type Random } from './random.ts';

/** The IS-IS backbone, or one OSPF area. */
export interface Domain {
  /** 0 is the backbone. */
  number: number;
  ospfAreaId?: string;
  /** An area's first two are its border routers, which belong to the backbone as well. */
  routers: number[];
  /** The routers on its broadcast segment, if it has one. The first is the designated router. */
  lan: number[];
}

export interface Link {
  number: number;
  domain: Domain;
  ends: [number, number];
  /** Which of its router's links each end is. */
  ports: [number, number];
  /** Without all spare links the network still has no single point of failure. */
  spare: boolean;
  up: boolean;
  metric: number;
  gigabits: number;
  /** Microseconds. */
  delay: number;
  srlgs: number[];
}

export interface Layout {
  routers: number;
  domains: Domain[];
  links: Link[];
}

/** So that r0 and r20, which the examples name, are both in the backbone. */
const LEAST_BACKBONE = 21;
const LEAST_FOR_LAN = 6;

function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, index) => start + index);
}

function gridWidth(size: number): number {
  return Math.ceil(Math.sqrt(size));
}

/** Rows that are joined at both ends, which no single loss can split, and at random places between. */
function* gridEdges(size: number, random: Random): Generator<[a: number, b: number, spare: boolean]> {
  const width = gridWidth(size);
  for (let place = 1; place < size; place++) {
    const column = place % width;
    const isLast = place === size - 1;
    if (column > 0) yield [place - 1, place, false];
    if (place < width) continue;
    // Below a single full row, the short row must close the ring at that row's end.
    if (isLast && column > 0 && size < 2 * width) yield [width - 1, place, false];
    else if (column === 0 || column === width - 1 || isLast) yield [place - width, place, false];
    else if (place === width + 1 || random(3) > 0) yield [place - width, place, true];
    if (column === 0 && isLast) yield [place - width + 1, place, false];
  }
}

function makeDomain(number: number, routers: number[]): Domain {
  const width = gridWidth(routers.length);
  const hasLan = number < 2 && routers.length >= LEAST_FOR_LAN;
  const lan = hasLan ? [width + 2, width + 1, 2].map((place) => routers[place] as number) : [];
  return { number, ospfAreaId: number === 0 ? undefined : numberToIpv4(number), routers, lan };
}

/** A third of the routers are in areas, which hang on the backbone's left and right edge in turn. */
function makeDomains(routers: number): Domain[] {
  const backbone = Math.max(LEAST_BACKBONE, Math.ceil((routers * 2) / 3));
  if (routers < backbone + 2) return [makeDomain(0, range(0, routers))];
  const width = gridWidth(backbone);
  const count = Math.round(Math.sqrt(routers) / 3);
  const firstOf = (area: number): number => backbone + Math.floor(((routers - backbone) * area) / count);
  const areas = range(0, count).map((area) => {
    const border = (1 + 4 * Math.floor(area / 2)) * width + (area % 2) * (width - 1);
    return makeDomain(area + 1, [border, border + width, ...range(firstOf(area), firstOf(area + 1))]);
  });
  return [makeDomain(0, range(0, backbone)), ...areas];
}

export function makeLayout(routers: number, random: Random): Layout {
  const domains = makeDomains(routers);
  const links: Link[] = [];
  const portsUsed = new Array<number>(routers).fill(0);
  const takePort = (router: number): number => (portsUsed[router] as number)++;
  for (const domain of domains) {
    const isBackbone = domain.number === 0;
    for (const [a, b, spare] of gridEdges(domain.routers.length, random)) {
      const ends: Link['ends'] = [domain.routers[a] as number, domain.routers[b] as number];
      const gigabits = pick(random, isBackbone ? [100, 100, 400] : [10, 10, 25]);
      const kilometres = isBackbone ? 80 + random(900) : 5 + random(60);
      links.push({
        number: links.length,
        domain,
        ends,
        ports: [takePort(ends[0]), takePort(ends[1])],
        spare,
        up: true,
        metric: isBackbone ? 10 * Math.ceil(kilometres / 200) : 1000 / gigabits,
        gigabits,
        delay: kilometres * 5,
        // Its own fibre, and the duct that it shares with the first end's other links.
        srlgs: [1000 + ends[0], 1_000_000 + links.length],
      });
    }
  }
  return { routers, domains, links };
}
