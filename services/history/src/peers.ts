import { obtain } from '@bgpls/graph/internal';
import type { Store } from '@bgpls/store';
import type { PeerReport } from './events/feeds.ts';
import type { PeerReports } from './recorder.ts';

/** Several instances may speak of one peer. The latest session counts, and the latest end of one. */
export async function readPeers(store: Store): Promise<PeerReports> {
  const speakers = new Map<string, Map<string, PeerReport>>();
  for (const { speaker, address, session, lastDown } of await store.sessions.statuses()) {
    const report = obtain(
      obtain(speakers, speaker, () => new Map()),
      address,
      (): PeerReport => ({}),
    );
    if (session && session.establishedAt > (report.establishedAt ?? 0))
      Object.assign(report, { establishedAt: session.establishedAt, endOfRib: session.endOfRibReceived });
    if (lastDown && lastDown.at > (report.lastDown?.at ?? 0)) report.lastDown = lastDown;
  }
  return speakers;
}
