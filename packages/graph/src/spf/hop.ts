import type { Link, Router } from '../lsdb/facts.ts';

/** From one router to the next. Across a LAN that takes two links. */
export interface Hop {
  readonly link: Link;
  /** The pseudonode's link to the next router. */
  readonly lanExit?: Link;
  readonly to: Router;
}

export function linksOfHop({ link, lanExit }: Hop): Link[] {
  return lanExit ? [link, lanExit] : [link];
}

/** A path's links, router by router. */
export function hopsOf(links: readonly Link[]): Hop[] {
  const hops: Hop[] = [];
  for (let at = 0; at < links.length; at++) {
    const link = links[at] as Link;
    const lanExit = link.to.pseudonode ? links[++at] : undefined;
    hops.push({ link, lanExit, to: (lanExit ?? link).to });
  }
  return hops;
}

export function onSameWires(a: Hop, b: Hop): boolean {
  return a.to === b.to && a.link.wire === b.link.wire && a.lanExit?.wire === b.lanExit?.wire;
}
