import type { Socket } from 'node:net';
import type { PceQuestion, PceSummary, PolicyMove } from '@bgpls/api';
import { type Bus, type BusSettings, openBus } from '@bgpls/bus';
import { resolveConfig } from '@bgpls/config';
import { describeError, Errors, encodeMessage, errorMessageOf, find } from '@bgpls/pcep';
import {
  errorMessage,
  RateLimitedLog,
  Repeater,
  type RunningService,
  type ServiceContext,
  type SettingsOf,
} from '@bgpls/runtime';
import { openStore, type Store, type StoreSettings, watchConfig } from '@bgpls/store';
import { Claims } from './claims.ts';
import { Engine } from './engine.ts';
import type { flags } from './flags.ts';
import { type Counters, createCounters, registerGauges } from './metrics.ts';
import type { Path } from './paths/path.ts';
import { allowedPrefixes, listen } from './pcep/listener.ts';
import { Router, type RouterEvents } from './pcep/router.ts';
import { answerQuestion, referenceTo, sessionView } from './views.ts';

export type PceSettings = SettingsOf<typeof flags> & { nats: BusSettings; redis: StoreSettings };

const HEARTBEAT_MS = 1000;
const MAX_SESSIONS = 10_000;

/** Joins the sessions to the engine, and both to the other services. */
class Pce {
  readonly #context: ServiceContext;
  readonly #bus: Bus;
  readonly #claims: Claims;
  readonly #limited: RateLimitedLog;
  readonly #heartbeat: Repeater;
  readonly #events: RouterEvents;
  readonly counters: Counters;
  readonly engine: Engine;
  #sessionId = 0;
  #holding: string | undefined;

  constructor(settings: PceSettings, store: Store, bus: Bus, context: ServiceContext) {
    const { log, metrics } = context;
    this.#context = context;
    this.#bus = bus;
    this.#limited = new RateLimitedLog(log);
    this.#claims = new Claims(store);
    this.counters = createCounters(metrics);
    this.engine = new Engine(settings, store, this.#claims, this.counters, log);
    this.#events = this.#routerEvents();
    this.#heartbeat = new Repeater(
      HEARTBEAT_MS,
      () => this.#beat(),
      (error) =>
        this.#limited.warn('claims', { reason: errorMessage(error) }, 'cannot renew the claims on routers'),
    );
    registerGauges(
      metrics,
      () => this.#summary(),
      () => this.engine.agenda.backlog,
    );
    bus.onPceQuestion<PceQuestion>(this.#claims.id, (question) =>
      answerQuestion(this.engine, question, bus.batchBytes),
    );
  }

  accept(socket: Socket, address: string): void {
    const { routers } = this.engine;
    const known = routers.get(address);
    if (!known?.capabilities) known?.close('the router has connected again');
    if (!routers.has(address) && routers.size < MAX_SESSIONS) {
      routers.set(address, new Router(socket, address, this.#sessionId++ % 256, this.#events));
      return;
    }
    // If the router has restarted, this brings the reset that ends the old session, and its next attempt gets in.
    known?.send({ type: 'Keepalive', objects: [] });
    this.counters.refusals.inc();
    this.#limited.warn(address, { address }, `refused ${known ? 'a second' : 'yet another'} PCEP session`);
    const error = known ? Errors.secondSession : Errors.unacceptableSession;
    socket.on('error', () => {}).resume();
    socket.end(encodeMessage(errorMessageOf(error)), () => socket.destroySoon());
  }

  async stop(): Promise<void> {
    await Promise.all([this.#heartbeat.stop(), this.engine.stop()]);
    for (const router of this.engine.routers.values()) router.close('the PCE is stopping');
    await this.#claims.leave().catch(() => undefined);
  }

  #summary(): PceSummary {
    const { engine } = this;
    const { instance } = this.#context;
    return {
      name: instance,
      speaker: engine.topology.speaker,
      holding: engine.topology.problem,
      sessions: [...engine.routers.values()].flatMap((it) =>
        sessionView(it, engine, instance, this.#claims.holds(it)),
      ),
      waiting: engine.dispatch.waiting,
    };
  }

  async #beat(): Promise<void> {
    const summary = this.#summary();
    const { holding } = summary;
    if (holding !== this.#holding)
      this.#context.log.info(holding ? `moving no path: ${holding}` : 'following the topology');
    this.#holding = holding;
    const fresh = await this.#claims.renew(summary, [...this.engine.routers.values()]);
    this.engine.adopt(fresh);
    if (fresh.length > 0) this.#heartbeat.soon();
  }

  #routerEvents(): RouterEvents {
    const { engine, counters } = this;
    const { log } = this.#context;
    return {
      up: ({ address, capabilities }) => {
        log.info({ address, ...capabilities }, 'a PCEP session is up');
        this.#heartbeat.soon();
      },
      synchronized: () => this.#heartbeat.soon(),
      closed: (router, reason) => {
        const { address, capabilities } = router;
        if (capabilities) log.info({ address, reason }, 'a PCEP session is down');
        else this.#limited.warn(`open ${address}`, { address, reason }, 'a PCEP session did not come up');
        engine.drop(router);
        this.#heartbeat.soon();
      },
      changed: (path) => engine.lookAt(path),
      moved: (path, move) => this.#onMove(path, move),
      request: (router, objects, leading) => engine.ask(router, objects, leading),
      cancelled: (router, requestId) => engine.cancel(router, requestId),
      message: (direction, { type, objects }, { address }) => {
        counters.messages.inc({ direction, type });
        const error = type === 'PCErr' && find(objects, 'error');
        if (error)
          this.#limited.warn(`${direction} ${address}`, { address }, `${direction} ${describeError(error)}`);
      },
    };
  }

  #onMove({ name, address, verdict }: Path, { cause, message, before, after }: PolicyMove): void {
    this.counters.moves.inc({ cause });
    this.#context.log.info({ address, name, before, after, reason: message }, 'a path has moved');
    const { speaker } = this.engine.topology;
    // A path's first labels are no move, and a router that connects would bring one for each of its paths.
    if (speaker === undefined || before.length === 0) return;
    void this.#bus.recordEvent({
      speaker,
      kind: 'path-moved',
      text: `The path ${name} of ${verdict?.headEnd?.name ?? address} now has the labels ${after.join(' ')}: ${message}`,
      nodes: [verdict?.headEnd, verdict?.endpoint].flatMap((node) => (node ? referenceTo(node) : [])),
      areas: [],
      details: { name, pccAddress: address, cause, before: before.join(' '), after: after.join(' ') },
    });
  }
}

export async function startPce(settings: PceSettings, context: ServiceContext): Promise<RunningService> {
  const { log, readiness } = context;
  allowedPrefixes(settings);
  const [store, bus] = await Promise.all([openStore(settings.redis, log), openBus(settings.nats, log)]);
  const pce = new Pce(settings, store, bus, context);
  const watch = watchConfig(store, log, ({ revision, document }) =>
    pce.engine.configure(resolveConfig(document), revision > 0),
  );
  bus.onConfigAnnounced(watch.refresh);
  // Only warnings: a load balancer must not take the sessions away from a PCE that is waiting.
  readiness.warn('redis', () => store.problem());
  readiness.warn('nats', () => bus.problem());
  readiness.warn('topology', () => {
    const { routers, topology } = pce.engine;
    return routers.size > 0 && topology.problem ? `no path is moved, as ${topology.problem}` : undefined;
  });
  const posting = store.problems.postFor('pce', context);
  const stop = async (): Promise<void> => {
    await Promise.all([pce.stop(), watch.stop(), posting.stop()]);
    await bus.close();
    store.close();
  };
  const server = await listen(
    settings,
    log,
    (socket, address) => pce.accept(socket, address),
    () => pce.counters.refusals.inc(),
  ).catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return {
    stop(): Promise<void> {
      server.close();
      return stop();
    },
  };
}
