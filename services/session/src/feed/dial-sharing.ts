import { type PeerId, peerKey, type SessionView } from '@bgpls/store';

export interface DialablePeer extends PeerId {
  /** The name of an instance, or of a group of them. */
  pin?: string | undefined;
}

/**
 * The `peerKey`s that this instance is to dial. Every instance works out the same division from the same leases.
 * A peer stays with the instance that has its session, so a change of instances resets none.
 */
export function dialShare(
  peers: DialablePeer[],
  { instances, claims }: SessionView,
  ownId: string,
): Set<string> {
  const sorted = instances.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const turns = new Map<string | undefined, number>();
  const share = new Set<string>();
  for (const peer of peers.toSorted((a, b) => (peerKey(a) < peerKey(b) ? -1 : 1))) {
    const { pin } = peer;
    const eligible = sorted.filter(({ name, group }) => pin === undefined || pin === name || pin === group);
    const turn = turns.get(pin) ?? 0;
    turns.set(pin, turn + 1);
    const key = peerKey(peer);
    if ((claims.get(key)?.holder ?? eligible[turn % eligible.length]?.id) === ownId) share.add(key);
  }
  return share;
}
