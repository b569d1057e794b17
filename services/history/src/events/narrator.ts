import type { Note, RecordedChange } from '@bgpls/archive';
import type { Model, Place, Witness } from '../model.ts';
import { Feeds, type Moment, type PeerReport } from './feeds.ts';
import { Findings } from './findings.ts';
import { Journal } from './journal.ts';
import { News } from './news.ts';
import { Outages } from './outages.ts';

/** Turns one speaker's changes into events for people. */
export class Narrator implements Witness {
  readonly #model: Model;
  readonly #feeds: Feeds;
  readonly #news: News;
  readonly journal: Journal;
  readonly outages: Outages;
  readonly findings: Findings;
  #hasChanges = false;
  #touchesOutage = false;
  #changedAt = 0;
  /** Routes came or went with a feed. */
  #isViewNew = false;
  readonly #peers = new Set<string>();

  constructor(speaker: string, model: Model, memory: Map<string, unknown>, isSimulated: boolean) {
    this.#model = model;
    this.journal = new Journal(speaker, memory, isSimulated);
    this.#feeds = new Feeds(this.journal);
    this.#news = new News(model, this.journal);
    this.outages = new Outages(model, this.journal);
    this.findings = new Findings(model, this.journal);
  }

  before(change: RecordedChange, place: Place): void {
    if (!change.after) this.outages.noteWithdrawal(change, place);
    else if (place.kind === 'link') this.#news.noteUpdate(change, this.#model.igpMetric(change.key));
  }

  after(change: RecordedChange, place: Place): void {
    const { before, after, time } = change;
    this.#hasChanges = true;
    this.#changedAt = Math.max(this.#changedAt, time);
    if (after && (!before || before.stale)) this.#feeds.noteAddition(after.peer, time);
    if (before && after) return;
    this.#peers.add((after ?? before)?.peer ?? '');
    if (place.kind === 'prefix') return;
    if (after && !this.outages.knows(change, place)) this.#news.noteAddition(change, place);
    this.#touchesOutage ||= this.outages.knows(change, place);
    this.outages.noteChange(change, place);
  }

  /** Judges what has been noted. Gives what to write down, if anything must be, be it only that this was done. */
  async digest(reports: ReadonlyMap<string, PeerReport>, moment: Moment): Promise<Note[] | undefined> {
    const [feeds, { journal, outages }, { now }] = [this.#feeds, this, moment];
    const wereNews = new Set([...this.#peers].filter((peer) => feeds.tellsNews(peer)));
    const haveFeedsChanged = feeds.review(reports, moment, (address) => this.#routesOf(address));
    if (this.#hasChanges && this.#model.graph.counts.routes === 0)
      for (const [peer, time] of outages.losers()) feeds.noteEmptied(peer, time);
    const isNews = (peer: string): boolean => wereNews.has(peer) && feeds.tellsNews(peer);
    this.#isViewNew ||= [...this.#peers].some((peer) => !isNews(peer));
    if (this.#hasChanges || haveFeedsChanged) outages.judge(feeds, now);
    this.#news.tell(isNews);
    const cause = journal.events.find(({ kind }) => ['link-down', 'router-down'].includes(kind));
    // The rest of a loss that has been told, such as a link's second direction, is no news either.
    if (this.#isViewNew || (this.#touchesOutage && !cause)) this.findings.startOver();
    // The findings of half a table would be wrong.
    if (!(this.#isViewNew && feeds.isLoading)) {
      await this.findings.review(this.#changedAt || now, cause);
      this.#isViewNew = false;
    }
    outages.age(now);
    const [notes, hadRoutesComeOrGone] = [journal.take(), this.#peers.size > 0];
    this.#hasChanges = false;
    this.#touchesOutage = false;
    this.#peers.clear();
    return notes.length > 0 || hadRoutesComeOrGone ? notes : undefined;
  }

  #routesOf(address: string): number {
    let count = 0;
    for (const { peer } of this.#model.routes()) if (peer === address) count++;
    return count;
  }
}
