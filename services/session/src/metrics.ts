import { Counter, Gauge, type Registry } from '@bgpls/runtime';
import type { PeerStatus } from '@bgpls/store';

type Sample = [labels: Record<string, string>, value: number];

interface PeerMetric {
  name: string;
  help: string;
  /** Besides `speaker` and `peer`. */
  labels?: string[];
  samples(status: PeerStatus): Sample[];
}

const METRICS: PeerMetric[] = [
  {
    name: 'bgpls_peer_established',
    help: '1 while this instance has an established session with the peer; absent for a disabled neighbour',
    samples: ({ state, enabled }) => (enabled ? [[{}, Number(state === 'ESTABLISHED')]] : []),
  },
  {
    name: 'bgpls_peer_routes',
    help: "Paths in the peer's Adj-RIB-In",
    samples: ({ prefixesReceived }) => [[{}, prefixesReceived]],
  },
  {
    name: 'bgpls_peer_sessions_total',
    help: 'Times that a session with the peer was established',
    samples: ({ establishedTransitions }) => [[{}, establishedTransitions]],
  },
  {
    name: 'bgpls_peer_messages_total',
    help: 'BGP messages',
    labels: ['direction', 'type'],
    samples: ({ messages }) =>
      Object.entries(messages).flatMap(([direction, counts]) =>
        Object.entries<number>({ ...counts }).map(([type, count]): Sample => [{ direction, type }, count]),
      ),
  },
  {
    name: 'bgpls_peer_faults_total',
    help: 'Faults in received UPDATEs',
    labels: ['code'],
    samples: ({ faults }) => Object.entries(faults).map(([code, count]) => [{ code }, count]),
  },
  {
    name: 'bgpls_peer_looped_announcements_total',
    help: 'Announcements that failed a loop check',
    samples: ({ loopedAnnouncements }) => [[{}, loopedAnnouncements]],
  },
];

/** The values are read from the peers when they are scraped, which keeps label look-ups off the UPDATE path. */
export function registerPeerMetrics(registry: Registry, statuses: () => PeerStatus[]): void {
  for (const { name, help, labels = [], samples } of METRICS) {
    const collect = (): void => {
      metric.reset();
      for (const status of statuses()) {
        const peer = { speaker: status.speaker, peer: status.address };
        for (const [more, value] of samples(status)) metric.inc({ ...peer, ...more }, value);
      }
    };
    const options = {
      name,
      help,
      labelNames: ['speaker', 'peer', ...labels],
      registers: [registry],
      collect,
    };
    const metric: Counter | Gauge = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
  }
}
