/** Routers and links that are new, and metrics that change. Many at once are one event. */
import { formatCount } from '@bgpls/api/format';
import type { RecordedChange } from '@bgpls/archive';
import { groupBy, type Link, type Router } from '@bgpls/graph/internal';
import type { Model, Place } from '../model.ts';
import { type Journal, MAX_NAMED, type Particulars } from './journal.ts';
import { describeWire } from './wires.ts';

const TOLD_ONE_BY_ONE = 10;

export class News {
  readonly #model: Model;
  readonly #journal: Journal;
  readonly #addedLinks = new Map<string, { time: number; peer: string }>();
  readonly #addedRouters = new Map<string, { time: number; peer: string }>();
  readonly #formerMetrics = new Map<string, { time: number; metric: number | undefined }>();

  constructor(model: Model, journal: Journal) {
    this.#model = model;
    this.#journal = journal;
  }

  noteAddition({ key, time, after, partial }: RecordedChange, { kind, near }: Place): void {
    const addition = { time, peer: after?.peer ?? '' };
    if (kind === 'link') this.#addedLinks.set(key, addition);
    else if (!partial && !near.pseudonode) this.#addedRouters.set(near.id, addition);
  }

  /** Before the graph takes a link's new attributes. */
  noteUpdate({ key, time }: RecordedChange, metric: number | undefined): void {
    if (!this.#formerMetrics.has(key)) this.#formerMetrics.set(key, { time, metric });
  }

  tell(isNews: (peer: string) => boolean): void {
    this.#tellAdditions(isNews);
    this.#tellMetrics();
    for (const noted of [this.#addedLinks, this.#addedRouters, this.#formerMetrics]) noted.clear();
  }

  #tellAdditions(isNews: (peer: string) => boolean): void {
    const { network } = this.#model;
    let time = 0;
    const present = <Element>(
      added: Map<string, { time: number; peer: string }>,
      find: (key: string) => Element | undefined,
    ): Element[] =>
      [...added].flatMap(([key, addition]) => {
        const element = isNews(addition.peer) ? find(key) : undefined;
        if (element) time = Math.max(time, addition.time);
        return element ? [element] : [];
      });
    const routers = present(this.#addedRouters, (id) => network.routers.get(id));
    // A wire is new only if all its reports are.
    const links = present(this.#addedLinks, (key) => network.links.get(key)).filter(
      (link) =>
        link === link.wire.links[0] && link.wire.links.every(({ route }) => this.#addedLinks.has(route.key)),
    );
    const [router, link] = [routers[0], links[0]];
    const linkCount = formatCount(links.length, 'link');
    let text = `${router ? `${formatCount(routers.length, 'router')} and ` : ''}${linkCount} are new`;
    if (router && routers.length === 1)
      text = `Router ${this.#model.reference(router).name} is new, with ${linkCount}`;
    else if (!router && link && links.length === 1)
      text = `Link ${describeWire(this.#model, link).title} is new`;
    if (router ?? link)
      this.#tell(time, { kind: 'added', text, count: routers.length + links.length }, links, routers);
  }

  #tellMetrics(): void {
    const changed = [...this.#formerMetrics].flatMap(([key, { time, metric }]) => {
      const link = this.#model.network.links.get(key);
      return link && link.igpMetric !== metric && link.role !== 'copy' ? { link, time, metric } : [];
    });
    const byWire = [...groupBy(changed, ({ link }) => link.wire).values()];
    if (byWire.length > TOLD_ONE_BY_ONE) {
      const text = `${formatCount(byWire.length, 'link has', 'links have')} new metrics`;
      const links = byWire.map(([{ link }]) => link);
      this.#tell(changed[0]?.time ?? 0, { kind: 'metric-changed', text, count: links.length }, links);
      return;
    }
    for (const ways of byWire) {
      const [{ link, time }] = ways;
      const steps = ways.map(
        ({ link: way, metric }) => `from ${metric ?? 'none'} to ${way.igpMetric ?? 'none'}`,
      );
      const isAlike = ways.length > 1 && new Set(steps).size === 1;
      const said = ways.map(
        ({ link: way }, index) => `${steps[index]} at ${this.#model.reference(way.from).name}`,
      );
      const text = `The metric of link ${describeWire(this.#model, link).title} went ${isAlike ? steps[0] : said.join(', and ')}`;
      this.#tell(time, { kind: 'metric-changed', text }, [link]);
    }
  }

  #tell(time: number, particulars: Particulars, links: Link[], routers: Router[] = []): void {
    const model = this.#model;
    const named = links.slice(0, MAX_NAMED);
    const event = this.#journal.begin(time, {
      ...particulars,
      nodes: [...routers.slice(0, MAX_NAMED), ...named.flatMap(({ from, to }) => [from, to])].map((it) =>
        model.reference(it),
      ),
      links: named.flatMap(({ wire }) => wire.links.map(({ route }) => route.key)),
      areas: [
        ...routers.flatMap((router) => router.scopes.map((scope) => model.area(router, scope))),
        ...links.map(({ from, scope }) => model.area(from, scope)),
      ],
    });
    this.#journal.tell(event);
  }
}
