import type { NodeRef } from '@bgpls/api';
import { EVENT_KIND_NAMES } from '@bgpls/api/event-kinds';
import { isTwoWay } from '@bgpls/graph/internal';
import { Counter, Gauge, type Registry } from '@bgpls/runtime';
import { describeWire } from './events/wires.ts';
import type { Recorder, Speaker, Told } from './recorder.ts';

type Labels = Record<string, string>;
type Samples = (speaker: Speaker) => Iterable<[Labels, number]>;

function* routers({ model }: Speaker): ReturnType<Samples> {
  for (const router of model.network.routers.byId.values()) {
    if (router.pseudonode || router.node.routes.length === 0) continue;
    for (const area of new Set(router.scopes.map((scope) => model.area(router, scope)))) yield [{ area }, 1];
  }
}

function* links({ model }: Speaker): ReturnType<Samples> {
  for (const link of model.network.links.values()) {
    if (link !== link.wire.links[0]) continue;
    const areas = link.wire.links.filter(isTwoWay).map(({ from, scope }) => model.area(from, scope));
    for (const area of new Set(areas)) yield [{ area }, 1];
  }
}

function* findings({ narrator }: Speaker): ReturnType<Samples> {
  for (const { area, check, severity } of narrator.findings.current) yield [{ area, check, severity }, 1];
}

function* linksDown({ narrator }: Speaker): ReturnType<Samples> {
  for (const { about } of narrator.outages.downLinks)
    for (const area of about.areas ?? []) yield [{ area }, 1];
}

function* linksUp({ model, narrator }: Speaker): ReturnType<Samples> {
  const labels = (link: string, [from, to]: NodeRef[]): Labels => ({
    link,
    from: from?.name ?? '',
    to: to?.name ?? '',
  });
  const down = new Set<string>();
  for (const { ends, ways, about } of narrator.outages.downLinks) {
    for (const key of ways.flat()) down.add(key);
    yield [labels(`${about.details?.title}`, ends), 0];
  }
  const seen = new Set<string>();
  for (const link of model.network.links.values()) {
    if (link !== link.wire.links[0] || down.has(link.route.key)) continue;
    const { title, ends } = describeWire(model, link);
    if (!seen.has(title)) yield [labels(title, ends), Number(link.wire.links.some(isTwoWay))];
    seen.add(title);
  }
}

export class HistoryMetrics {
  readonly changes: Counter;
  readonly #events: Counter<'kind'>;

  /** Only the writer has a recorder, so each thing is counted by one instance. */
  constructor(registry: Registry, perLink: boolean, recorder: () => Recorder | undefined) {
    const registers = [registry];
    const gauge = (name: string, help: string, labelNames: string[], samples: Samples): void => {
      new Gauge({
        name,
        help,
        labelNames: ['speaker', ...labelNames],
        registers,
        collect(): void {
          this.reset();
          for (const [speaker, its] of recorder()?.speakers ?? []) {
            // Summed first, as the registry is slow to add to.
            const sums = new Map<string, [Labels, number]>();
            for (const [labels, value] of samples(its)) {
              const key = Object.values(labels).join('\n');
              sums.set(key, [labels, (sums.get(key)?.[1] ?? 0) + value]);
            }
            for (const [labels, sum] of sums.values()) this.set({ speaker, ...labels }, sum);
          }
        },
      });
    };
    gauge('bgpls_routers', 'Routers that are announced', ['area'], routers);
    gauge('bgpls_links', 'Links that work in both directions', ['area'], links);
    gauge('bgpls_links_down', 'Links that went and have not returned', ['area'], linksDown);
    gauge('bgpls_findings', 'Findings of the checks', ['area', 'check', 'severity'], findings);
    if (perLink)
      gauge('bgpls_link_up', '1 while the link works in both directions', ['link', 'from', 'to'], linksUp);
    new Gauge({
      name: 'bgpls_history_lag_seconds',
      help: 'How long ago the history was last proved complete; only the writer has it',
      labelNames: ['role'],
      registers,
      collect(): void {
        const sealed = recorder()?.sealed;
        this.reset();
        if (sealed) this.set({ role: 'writer' }, (Date.now() - sealed) / 1000);
      },
    });
    this.changes = new Counter({ name: 'bgpls_history_changes_total', help: 'Changes recorded', registers });
    this.#events = new Counter({
      name: 'bgpls_events_total',
      help: 'Events that began, and further losses of what flaps',
      labelNames: ['kind'],
      registers,
    });
    for (const kind of EVENT_KIND_NAMES) this.#events.inc({ kind }, 0);
  }

  count(told: readonly Told[]): void {
    for (const { event } of told)
      if (event.revision === 1 || event.state === 'open') this.#events.inc({ kind: event.kind });
  }
}
