import type { PcepObject } from '@bgpls/pcep';
import type { Report } from './report.ts';

/** A router delegates a path as soon as it has the answer. */
const KEPT_MS = 10_000;
const MAX_KEPT = 10_000;
const CONSTRAINTS = new Set<PcepObject['kind']>(['metric', 'lspa', 'bandwidth', 'iro', 'xro']);

function sortOf(object: PcepObject): string {
  return object.kind === 'metric' ? `metric ${object.metricType} ${object.bound}` : object.kind;
}

/** A report may leave out constraints of its request, and need not name it. The endpoint and the labels tell. */
export class RecentAnswers {
  readonly #answers = new Set<{ key: string; attributes: PcepObject[]; at: number }>();

  add(destination: string, labels: number[], attributes: PcepObject[]): void {
    this.#answers.add({ key: `${destination} ${labels}`, attributes, at: performance.now() });
    this.#expire();
  }

  /** The constraints of the request that a new path has come from, if it has. */
  take({ lsp, destination, labels, attributes }: Report): PcepObject[] | undefined {
    if (lsp.sync || !lsp.delegate) return undefined;
    this.#expire();
    const key = `${destination} ${labels}`;
    const reported = attributes.filter(({ kind }) => CONSTRAINTS.has(kind)).map(sortOf);
    for (const answer of this.#answers) {
      if (answer.key !== key || !reported.every((sort) => answer.attributes.map(sortOf).includes(sort)))
        continue;
      this.#answers.delete(answer);
      return answer.attributes;
    }
    return undefined;
  }

  #expire(): void {
    for (const answer of this.#answers) {
      if (this.#answers.size <= MAX_KEPT && performance.now() - answer.at < KEPT_MS) return;
      this.#answers.delete(answer);
    }
  }
}
