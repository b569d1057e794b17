import { isTwoWay } from '../identity/wires.ts';
import type { Router } from '../lsdb/facts.ts';
import type { Network } from '../network.ts';

/** Those that a usable link joins it to, in any protocol. */
export function neighborsOf({ adjacency }: Network, router: Router): Router[] {
  return adjacency
    .linksAt(router)
    .filter(isTwoWay)
    .map(({ from, to }) => (from === router ? to : from));
}

/** By router slot: a number for each piece that links hold together. */
export function piecesOf(network: Network): Int32Array {
  const pieces = new Int32Array(network.adjacency.routers.items.length).fill(-1);
  for (const first of network.routers.byId.values()) {
    if (pieces[first.slot] !== -1) continue;
    pieces[first.slot] = first.slot;
    const found = [first];
    for (const router of found) {
      for (const other of neighborsOf(network, router)) {
        if (pieces[other.slot] !== -1) continue;
        pieces[other.slot] = first.slot;
        found.push(other);
      }
    }
  }
  return pieces;
}
