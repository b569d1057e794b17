import type { Input, Link, Node, Prefix } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { Api } from '../api.ts';
import { type Freshness, jsonText, withProgress } from '../terminal/report.ts';

export interface Items {
  nodes: Node;
  links: Link;
  prefixes: Prefix;
}

export type ListName = keyof Items;

const PAGE_SIZE = 5000;

/** Reads a topology's lists page by page, and keeps the worst that any page said of its freshness. */
export class TopologyReader implements Freshness {
  speaker: string | undefined;
  at: string | undefined;
  simulated: true | undefined;
  outOfDate: string | undefined;
  staleRoutes = 0;
  readonly #api: Api;
  readonly #query: Input<'GET /nodes'>;

  constructor(api: Api, query: Input<'GET /nodes'>) {
    this.#api = api;
    this.#query = query;
  }

  async *pages<Name extends ListName>(name: Name): AsyncGenerator<Items[Name][]> {
    const pages = this.#api.pages(`GET /${name as ListName}`, { limit: PAGE_SIZE, ...this.#query });
    let next = await withProgress(`Reading ${name}…`, pages.next());
    for (let count = 0; !next.done; ) {
      const { items, total, speaker, at, simulated, outOfDate, staleRoutes } = next.value;
      Object.assign(this, { speaker, at, simulated });
      this.outOfDate ??= outOfDate;
      this.staleRoutes = Math.max(this.staleRoutes, staleRoutes);
      yield items as Items[Name][];
      count += items.length;
      next = await withProgress(
        `Read ${count.toLocaleString('en-US')} of ${formatCount(total, name, name)}…`,
        pages.next(),
        0,
      );
    }
  }

  /** A JSON array with an item on each line, so that `jq` and `grep` both work. */
  async *jsonArray(name: ListName): AsyncGenerator<string> {
    let separator = '\n';
    yield '[';
    for await (const items of this.pages(name)) {
      if (items.length === 0) continue;
      yield separator + items.map((item) => jsonText(item)).join(',\n');
      separator = ',\n';
    }
    yield '\n]';
  }
}
