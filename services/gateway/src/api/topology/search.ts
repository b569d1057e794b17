import type { CheckedInput, SearchHit, SearchResult } from '@bgpls/api';
import { canonicalAddress, formatPrefix, maskAddress, parseAddress, parsePrefix } from '@bgpls/bgp';
import { heading, type Scope } from '../scope.ts';
import { inTurns, Lowest, naturalKey } from '../turns.ts';
import { linkTerms, nodeTerms, prefixTerms, type Term } from './views/terms.ts';

/** How well a term fits, best first. Among covering prefixes the longest is best. */
const Fit = { exact: 0, covers: 1, starts: 200, contains: 201 };
const KIND_ORDER = { node: 0, prefix: 1, link: 2 };

class Needle {
  readonly #text: string;
  readonly #spellings: Set<string>;
  /** For an address or a prefix: the prefixes that cover it, with their lengths. */
  readonly #covering = new Map<string, number>();

  constructor(query: string) {
    this.#text = query.toLowerCase();
    const [host, prefix] = [canonicalAddress(query), parsePrefix(query)];
    this.#spellings = new Set([this.#text, host ?? (prefix ? formatPrefix(prefix) : this.#text)]);
    const address = host ? parseAddress(host) : prefix?.address;
    for (let length = 0; address && length <= (prefix?.length ?? address.length * 8); length++) {
      this.#covering.set(formatPrefix({ address: maskAddress(address, length), length }), length);
    }
  }

  fit(value: string): number | undefined {
    const text = value.toLowerCase();
    if (this.#spellings.has(text)) return Fit.exact;
    const length = this.#covering.get(text);
    if (length !== undefined) return Fit.covers + 128 - length;
    const at = text.indexOf(this.#text);
    if (at < 0) return undefined;
    return at === 0 ? Fit.starts : Fit.contains;
  }

  best(terms: Term[]): { fit: number; name: string; value: string } | undefined {
    let best: ReturnType<Needle['best']>;
    for (const [name, value] of terms) {
      const fit = value === undefined ? undefined : this.fit(value);
      if (fit !== undefined && fit < (best?.fit ?? Infinity)) best = { fit, name, value: value ?? '' };
    }
    return best;
  }
}

/** `isAbandoned` ends it early, as a page asks anew with every keystroke. */
export async function search(
  scope: Scope,
  query: CheckedInput<'GET /search'>,
  isAbandoned: () => boolean,
): Promise<SearchResult> {
  const {
    viewer,
    topology: { graph },
  } = scope;
  const needle = new Needle(query.q);
  const hits = new Lowest<() => SearchHit>(query.limit);
  let total = 0;

  async function scan<Element extends { id: string }>(
    kind: SearchHit['kind'],
    elements: Iterable<Element>,
    terms: (element: Element) => Term[],
    describe: (element: Element) => { title: string; node: string },
  ): Promise<void> {
    if (query.kind && query.kind !== kind) return;
    for await (const batch of inTurns(elements)) {
      if (isAbandoned()) return;
      for (const element of batch) {
        const match = needle.best(terms(element));
        if (!match) continue;
        total++;
        const { fit, ...matched } = match;
        hits.offer(
          `${String.fromCharCode(fit, KIND_ORDER[kind])}${naturalKey(match.value)}\0${element.id}`,
          () => {
            const { title, node } = describe(element);
            return { kind, id: element.id, title, node: viewer.reference(node), matched };
          },
        );
      }
    }
  }

  await scan(
    'node',
    graph.nodes(),
    (node) => nodeTerms(graph, node),
    ({ id, name }) => ({ title: name, node: id }),
  );
  await scan(
    'prefix',
    graph.prefixes(),
    (prefix) => prefixTerms(graph, prefix),
    ({ prefix, node }) => ({ title: prefix, node }),
  );
  await scan('link', graph.links(), linkTerms, (link) => ({
    title: viewer.linkTitle(link),
    node: link.from,
  }));
  return { ...heading(scope), total, hits: hits.sorted().map(({ item }) => item()) };
}
