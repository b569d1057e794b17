import type { GraphChange } from '@bgpls/client';
import type { CollectorConfig } from '@bgpls/config';
import type { PcepObject } from '@bgpls/pcep';
import { type Logger, RateLimitedLog, Repeater } from '@bgpls/runtime';
import type { Store } from '@bgpls/store';
import type { Claims } from './claims.ts';
import type { Counters } from './metrics.ts';
import { Agenda } from './paths/agenda.ts';
import { decide, type World } from './paths/decide.ts';
import { Dispatch } from './paths/dispatch.ts';
import type { Path, Verdict } from './paths/path.ts';
import { Placement } from './paths/placement.ts';
import { type Answer, answerRequest, type Request, readRequest, unavailable } from './pcep/requests.ts';
import type { Router } from './pcep/router.ts';
import type { Names } from './topology/names.ts';
import { Topology, type TopologySettings } from './topology/topology.ts';

const TICK_MS = 100;
const CHECK_MS = 500;
const PLACEMENT_MS = 1000;
/** How long computing may keep the sockets waiting. */
const SLICE_MS = 25;
/** How long a request waits for a topology that can be trusted. Routers give up after 30 s. */
const REQUEST_WAIT_MS = 10_000;
const MAX_WAITING_REQUESTS = 50_000;

export interface EngineSettings extends TopologySettings {
  holdDown: number;
  updateRate: number;
}

interface Asked {
  router: Router;
  request: Request;
  at: number;
}

/** Works through requests and paths a slice at a time: it computes, has the topology vouched for, and only then sends. */
export class Engine {
  /** By address. */
  readonly routers = new Map<string, Router>();
  readonly agenda = new Agenda();
  readonly placement = new Placement();
  readonly topology: Topology;
  readonly dispatch: Dispatch;
  readonly holdDownMs: number;
  readonly #counters: Counters;
  readonly #log: RateLimitedLog;
  readonly #loop: Repeater;
  readonly #requests = new Set<Asked>();
  /** They may need something that does not depend on the topology. */
  readonly #news = new Set<Path>();
  #checkedAt = 0;
  #placedAt = Number.NEGATIVE_INFINITY;
  #wasPlacedByTopology = false;

  constructor(settings: EngineSettings, store: Store, claims: Claims, counters: Counters, log: Logger) {
    this.holdDownMs = settings.holdDown * 1000;
    this.#counters = counters;
    this.#log = new RateLimitedLog(log);
    this.topology = new Topology(store, settings, (change) => this.#onChange(change));
    this.dispatch = new Dispatch(claims, store, settings.updateRate, (path) => this.lookAt(path));
    this.#loop = new Repeater(
      TICK_MS,
      () => this.#round(),
      (error) => this.#log.error('round', { err: error }, 'the work on paths failed'),
    );
  }

  configure(config: CollectorConfig, isStored: boolean): void {
    this.topology.configure(config);
    this.placement.configure(config.policies, isStored);
    this.#place();
    // The paths of policies that are gone, but had no place, are known only to the ledgers.
    for (const router of this.routers.values())
      for (const name of router.ledger?.keys() ?? [])
        if (!router.paths.get(name)?.policy) this.lookAt(router.path(name));
  }

  /** Once their ledgers have been read. */
  adopt(routers: readonly Router[]): void {
    if (routers.length > 0) this.#place();
    for (const router of routers) {
      for (const name of router.ledger?.keys() ?? []) router.path(name);
      for (const path of router.paths.values()) this.lookAt(path);
    }
  }

  drop(router: Router): void {
    this.routers.delete(router.address);
    this.dispatch.forget(router);
    for (const path of router.paths.values()) this.agenda.forget(path);
    this.cancel(router);
    this.#placedAt = Number.NEGATIVE_INFINITY;
  }

  lookAt(path: Path): void {
    if (!this.#routerOf(path)?.ledger) return;
    this.#news.add(path);
    this.agenda.add(path);
    this.#loop.soon();
  }

  ask(router: Router, objects: PcepObject[], leading: PcepObject[]): void {
    const request = readRequest(objects, leading, router.capabilities?.msd);
    if ('message' in request) return void this.#send(router, request);
    const asked = { router, request, at: performance.now() };
    if (this.#requests.size >= MAX_WAITING_REQUESTS)
      return void this.#reply(asked, unavailable(request, 'too many wait'));
    this.#requests.add(asked);
    this.#loop.soon();
  }

  /** One request of a router's, or all. */
  cancel(router: Router, requestId?: number): void {
    for (const asked of this.#requests) {
      const { requestId: id } = asked.request.rp;
      if (asked.router === router && id === (requestId ?? id)) this.#requests.delete(asked);
    }
  }

  async stop(): Promise<void> {
    await Promise.all([this.#loop.stop(), this.topology.stop()]);
  }

  #onChange(change: GraphChange | undefined): void {
    this.agenda.note(change);
    if (this.agenda.hasWork) this.#loop.soon();
  }

  #routerOf(path: Path): Router | undefined {
    const router = this.routers.get(path.address);
    return router?.paths.get(path.name) === path ? router : undefined;
  }

  #place(): void {
    const names = this.topology.trusted;
    this.#placedAt = performance.now();
    this.#wasPlacedByTopology = names !== undefined;
    for (const path of this.placement.place(this.routers, names)) this.lookAt(path);
  }

  #worldOf(router: Router, names: Names | undefined): World {
    const isConfigured: World['isConfigured'] = (name, headEnd) => this.placement.isConfigured(name, headEnd);
    return { router, names, holdDownMs: this.holdDownMs, isConfigured };
  }

  async #round(): Promise<void> {
    const now = performance.now();
    const names = this.topology.trusted;
    this.dispatch.tick();
    if (now - this.#placedAt > PLACEMENT_MS || (names && !this.#wasPlacedByTopology)) this.#place();
    if (this.placement.isLoaded) this.#attendToNews(names === undefined);
    if (names && (this.agenda.hasWork || this.#requests.size > 0)) return this.#slice(names);
    for (const asked of this.#requests) {
      if (now - asked.at < REQUEST_WAIT_MS) break;
      this.#reply(asked, unavailable(asked.request, this.topology.problem ?? ''));
    }
    if (now - this.#checkedAt > CHECK_MS) await this.#check();
  }

  async #check(): Promise<void> {
    await this.topology.check();
    this.#checkedAt = performance.now();
  }

  /** Removals and explicit labels go on while nothing else may. */
  #attendToNews(isBlind: boolean): void {
    const news = [...this.#news];
    this.#news.clear();
    for (const path of news) {
      const router = this.#routerOf(path);
      if (!router) continue;
      if (!path.report && !path.policy && !path.sent && !router.ledger?.has(path.name)) {
        router.paths.delete(path.name);
        this.agenda.forget(path);
      } else if (isBlind) {
        const { action, control, problem, wanted } = decide(path, this.#worldOf(router, undefined));
        const kept = control === 'computed' ? path.verdict : { ...path.verdict, problem, wanted };
        this.agenda.file(path, { ...kept, control });
        this.dispatch.carryOut(router, path, action);
      }
    }
  }

  async #slice(names: Names): Promise<void> {
    const { agenda } = this;
    agenda.sift(names.graph);
    agenda.begin();
    const startedAt = performance.now();
    const answers: [Asked, Answer][] = [];
    const verdicts: [Path, Verdict][] = [];
    // Each gets half of a slice, so that neither starves the other.
    for (const asked of this.#requests) {
      const answer = this.#attempt(() => answerRequest(names, asked.request));
      answers.push([asked, answer ?? unavailable(asked.request, 'the computation failed')]);
      if (performance.now() - startedAt > SLICE_MS / 2) break;
    }
    for (const path of agenda.due()) {
      const router = this.#routerOf(path);
      const verdict = router && this.#attempt(() => decide(path, this.#worldOf(router, names)));
      if (verdict) verdicts.push([path, verdict]);
      if (performance.now() - startedAt > SLICE_MS) break;
    }
    this.#counters.computations.inc(answers.length + verdicts.length);
    if (answers.length + verdicts.length > 0) await this.#check();
    else await new Promise(setImmediate);
    const isSound = this.topology.trusted === names;
    for (const [asked, answer] of isSound ? answers : [])
      if (this.#requests.has(asked)) this.#reply(asked, answer);
    for (const [path, verdict] of verdicts) {
      const router = this.#routerOf(path);
      if (!router) continue;
      const holds = agenda.holds(path, verdict);
      if (isSound && holds) this.#commit(router, path, verdict);
      else agenda.retry(path);
    }
    agenda.end();
    if (agenda.hasWork || this.#requests.size > 0) this.#loop.soon();
  }

  /** One path that cannot be worked out must not hold up the others. */
  #attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.#log.error('computation', { err: error }, 'a path could not be computed');
      return undefined;
    }
  }

  #commit(router: Router, path: Path, verdict: Verdict): void {
    const { action, candidate, betterSince } = verdict;
    if (!action) path.refusal = undefined;
    const isSent = this.dispatch.carryOut(router, path, action);
    const moved = isSent &&
      candidate && { carriage: candidate, candidate: undefined, betterSince: undefined };
    this.agenda.file(path, { ...verdict, ...moved, action: undefined });
    if (betterSince !== undefined && !action) this.dispatch.wakeAt(path, betterSince + this.holdDownMs);
  }

  #reply(asked: Asked, answer: Answer): void {
    const { router, request } = asked;
    this.#requests.delete(asked);
    if (answer.labels)
      router.noteAnswer(request.source, request.destination, answer.labels, request.attributes);
    this.#send(router, answer);
  }

  #send(router: Router, { message, labels, reason }: Answer): void {
    const outcome = !labels ? 'error' : labels.length > 0 ? 'path' : 'no-path';
    const { address } = router;
    this.#counters.requests.inc({ outcome });
    if (reason) this.#log.info(`${address} ${reason}`, { address, reason }, 'a request got no path');
    router.send(message);
  }
}
