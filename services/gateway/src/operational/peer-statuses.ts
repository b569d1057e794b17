import type { PeerStatus, SessionState, Store } from '@bgpls/store';

/** ACTIVE is what every bystander says, while IDLE comes from the instance that holds the peer down. */
const RELEVANCE: readonly SessionState[] = [
  'ACTIVE',
  'IDLE',
  'CONNECT',
  'OPENSENT',
  'OPENCONFIRM',
  'ESTABLISHED',
];

function lastEventAt({ lastDown, lastError }: PeerStatus): number {
  return Math.max(lastDown?.at ?? 0, lastError?.at ?? 0);
}

function byRelevance(a: PeerStatus, b: PeerStatus): number {
  return RELEVANCE.indexOf(a.state) - RELEVANCE.indexOf(b.state) || lastEventAt(a) - lastEventAt(b);
}

/**
 * A speaker's peers, by address. Several session instances may report one peer: the one that has most
 * to do with it speaks for it, but the last session may have ended at another.
 */
export async function peerStatuses(store: Store, speaker: string): Promise<Map<string, PeerStatus>> {
  const reports = (await store.sessions.statuses()).filter((status) => status.speaker === speaker);
  const statuses = new Map<string, PeerStatus>();
  for (const report of reports.sort(byRelevance)) {
    const elsewhere = statuses.get(report.address)?.lastDown;
    const isLater = elsewhere && elsewhere.at > (report.lastDown?.at ?? 0);
    statuses.set(report.address, isLater ? { ...report, lastDown: elsewhere } : report);
  }
  return statuses;
}
