import type { PeerStatus, SessionState, Store } from '@bgpls/store';

const PROGRESS: readonly SessionState[] = [
  'IDLE',
  'ACTIVE',
  'CONNECT',
  'OPENSENT',
  'OPENCONFIRM',
  'ESTABLISHED',
];

function lastEventAt({ lastDown, lastError }: PeerStatus): number {
  return Math.max(lastDown?.at ?? 0, lastError?.at ?? 0);
}

function byRelevance(a: PeerStatus, b: PeerStatus): number {
  return PROGRESS.indexOf(a.state) - PROGRESS.indexOf(b.state) || lastEventAt(a) - lastEventAt(b);
}

/**
 * A speaker's peers, by address. Several session instances may report one peer: the one that has come
 * furthest speaks for it, and among equals the one that last had to do with it.
 */
export async function peerStatuses(store: Store, speaker: string): Promise<Map<string, PeerStatus>> {
  const reports = (await store.sessions.statuses()).filter((status) => status.speaker === speaker);
  return new Map(reports.sort(byRelevance).map((status) => [status.address, status]));
}
