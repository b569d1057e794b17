import type { FindingNews, NetworkEvent } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import { turnTaker } from '@bgpls/archive';
import type { Finding } from '@bgpls/graph';
import { checking, groupBy } from '@bgpls/graph/internal';
import type { Model } from '../model.ts';
import type { Journal } from './journal.ts';

/** Unless a loss calls for them, the checks take at most one part in this many of the time. */
const TIME_SHARE = 20;
const SMALL_NETWORK_ROUTES = 5000;
const QUOTED = 5;
const MAX_MESSAGE_LENGTH = 500;

export interface PlacedFinding extends Finding {
  area: string;
}

function newsOf(findings: [Finding, ...Finding[]], cleared: boolean): FindingNews {
  const [{ check, severity }] = findings;
  const messages = findings.slice(0, QUOTED).map(({ message }) => message.slice(0, MAX_MESSAGE_LENGTH));
  return { check, severity, cleared, count: findings.length, messages };
}

function wording({ severity, cleared, count, messages }: FindingNews): string {
  const more = count > 1 ? ` (and ${formatCount(count - 1, 'more like it', 'more like it')})` : '';
  return `${cleared ? 'Cleared' : `New ${severity}`}: ${messages[0]}${more}`;
}

/** The checks' findings, and those that appear and clear. */
export class Findings {
  readonly #model: Model;
  readonly #journal: Journal;
  #known: Map<string, PlacedFinding> | undefined;
  #version = -1;
  #restsUntil = 0;

  constructor(model: Model, journal: Journal) {
    this.#model = model;
    this.#journal = journal;
  }

  get current(): Iterable<PlacedFinding> {
    return this.#known?.values() ?? [];
  }

  /** What the next run finds is no news, as the view of the network has changed and not the network. */
  startOver(): void {
    this.#known = undefined;
  }

  /** What a loss or a return brings with it goes into that event, so that it stays one alert. */
  async review(time: number, cause: NetworkEvent | undefined): Promise<void> {
    const [former, { version }, start] = [this.#known, this.#model.graph, performance.now()];
    if (former && (version === this.#version || (!cause && start < this.#restsUntil))) return;
    const known = await this.#run();
    [this.#known, this.#version] = [known, version];
    const tookMs = performance.now() - start;
    this.#restsUntil =
      this.#model.graph.counts.routes < SMALL_NETWORK_ROUTES ? 0 : start + TIME_SHARE * tookMs;
    if (!former) return;
    for (const [side, other, cleared] of [
      [known, former, false],
      [former, known, true],
    ] as const) {
      const differing = [...side].flatMap(([key, finding]) => (other.has(key) ? [] : finding));
      for (const findings of groupBy(differing, ({ check, severity }) => `${check} ${severity}`).values()) {
        const news = newsOf(findings, cleared);
        if (!cause) this.#tell(time, findings, news);
        else {
          cause.findings = [...(cause.findings ?? []), news];
          if (news.check === 'split-network' && !cleared) cause.text += '. The network is in pieces';
        }
      }
    }
  }

  #tell(time: number, findings: PlacedFinding[], news: FindingNews): void {
    const { routers } = this.#model.network;
    const nodes = findings.flatMap((finding) => finding.nodes.flatMap((id) => routers.get(id) ?? []));
    const event = this.#journal.begin(time, {
      kind: 'finding',
      text: wording(news),
      count: news.count,
      nodes: nodes.map((router) => this.#model.reference(router)),
      links: findings.flatMap(({ links }) => links),
      areas: findings.flatMap(({ area }) => area || []),
      findings: [news],
    });
    this.#journal.tell(event);
  }

  async #run(): Promise<Map<string, PlacedFinding>> {
    const [{ network }, turn] = [this.#model, turnTaker()];
    const job = checking(network);
    let step = job.next();
    for (; !step.done; step = job.next()) await turn();
    const placed = step.value.map((finding): [string, PlacedFinding] => {
      const link = network.links.get(finding.links[0] ?? '');
      const router = link?.from ?? network.routers.get(finding.nodes[0] ?? '');
      const scope = link?.scope ?? router?.scopes[0];
      const area = router && scope ? this.#model.area(router, scope) : '';
      // A message may hold counts that change while the finding stays.
      const subject = [...finding.nodes, ...finding.links].sort().join() || finding.message;
      return [`${finding.check} ${finding.severity} ${subject}`, { ...finding, area }];
    });
    return new Map(placed);
  }
}
