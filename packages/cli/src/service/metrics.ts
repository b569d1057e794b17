import { Registry } from '@bgpls/runtime';

const SCRAPE_TIMEOUT_MS = 2000;

/** Joins expositions in Prometheus's text format, which allows one block and one heading for each metric. */
export function mergeExpositions(expositions: string[]): string {
  const blocks = new Map<string, string[]>();
  for (const block of expositions.flatMap((text) => text.split(/^(?=# HELP )/m))) {
    const name = /^# HELP (\S+)/.exec(block)?.[1];
    if (name === undefined) continue;
    const lines = block.split('\n').filter(Boolean);
    blocks.set(name, blocks.get(name)?.concat(lines.filter((line) => !line.startsWith('#'))) ?? lines);
  }
  return `${[...blocks.values()].flat().join('\n')}\n`;
}

/** A process that is down has no metrics, and must not take the others' with it. */
async function scrape(url: string): Promise<string> {
  try {
    return await (await fetch(url, { signal: AbortSignal.timeout(SCRAPE_TIMEOUT_MS) })).text();
  } catch {
    return '';
  }
}

/** Adds other processes' metrics to its own, so that `bgpls up` is one target for Prometheus. */
export class MergingRegistry extends Registry {
  readonly #urls: readonly string[];

  constructor(urls: readonly string[]) {
    super();
    this.#urls = urls;
  }

  override async metrics(): Promise<string> {
    return mergeExpositions(await Promise.all([super.metrics(), ...this.#urls.map(scrape)]));
  }
}
