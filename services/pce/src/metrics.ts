import type { PceSummary } from '@bgpls/api';
import { Counter, Gauge, type Registry } from '@bgpls/runtime';

export type Counters = Record<'computations' | 'requests' | 'moves' | 'messages' | 'refusals', Counter>;

export function createCounters(registry: Registry): Counters {
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name: `bgpls_pce_${name}_total`, help, labelNames, registers: [registry] });
  return {
    computations: counter('computations', 'Requests and paths that were worked out'),
    requests: counter('requests', 'Path requests, by their answer', 'outcome'),
    moves: counter('moves', 'Changes of a path that its router has confirmed', 'cause'),
    messages: counter(
      'messages',
      'PCEP messages of established sessions, but for Keepalives',
      'direction',
      'type',
    ),
    refusals: counter('refused_connections', 'Connections that were not let in'),
  };
}

export function registerGauges(registry: Registry, summarize: () => PceSummary, backlog: () => number): void {
  const gauge = (name: string, help: string, value: () => number): Gauge =>
    new Gauge({
      name: `bgpls_pce_${name}`,
      help,
      registers: [registry],
      collect(): void {
        this.set(value());
      },
    });
  const sum = (member: 'paths' | 'delegated' | 'troubled') => (): number =>
    summarize().sessions.reduce((total, session) => total + session[member], 0);
  gauge('holding', '1 while the topology cannot be trusted, so that no path moves', () =>
    Number(!!summarize().holding),
  );
  gauge('sessions', 'Established PCEP sessions', () => summarize().sessions.length);
  gauge('paths', 'Paths that routers report, and policies that are meant for them', sum('paths'));
  gauge('delegated_paths', 'Paths that are delegated to this instance', sum('delegated'));
  gauge('troubled_paths', 'Paths that have a problem', sum('troubled'));
  gauge('backlog', 'Paths that wait to be worked out', backlog);
}
