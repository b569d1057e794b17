import type { Bus, PeerCommand } from '@bgpls/bus';
import { type CollectorConfig, resolveConfig } from '@bgpls/config';
import type { RunningService, ServiceContext, SettingsOf } from '@bgpls/runtime';
import { CONFIG_LOST, type ConfigWatch, type Store, watchConfig } from '@bgpls/store';
import { Directory } from './directory.ts';
import { FeedHub } from './feed/index.ts';
import type { flags } from './flags.ts';
import { registerPeerMetrics } from './metrics.ts';
import { PeerTable } from './peer-table.ts';
import { type Endpoint, Listener } from './transport/listener.ts';

interface Parts {
  settings: SettingsOf<typeof flags>;
  context: ServiceContext;
  store: Store;
  bus: Bus;
}

/** Joins the listener, the peers and their feeds to the configuration and the bus. */
export class SessionService {
  readonly #parts: Parts;
  readonly #defaultEndpoint: Endpoint;
  readonly #hub: FeedHub;
  readonly #peers: PeerTable;
  readonly #listener: Listener;
  #watch: ConfigWatch | undefined;
  #posting: RunningService | undefined;

  constructor(parts: Parts) {
    const { settings, context, store, bus } = parts;
    const { log, instance } = context;
    this.#parts = parts;
    this.#defaultEndpoint = { address: settings.bgpBind, port: settings.bgpPort };
    this.#hub = new FeedHub({
      bus,
      store,
      context,
      group: settings.group,
      statuses: () => this.#peers.statuses(),
      listener: () => ({ endpoint: this.#listener.endpoint, refused: this.#peers.refusedConnections() }),
      onChange: () => this.#peers.reviewDialling(),
    });
    const environment = {
      hub: this.#hub,
      log,
      instance,
      handOverTime: settings.staleTime,
      attribute99: false,
    };
    this.#peers = new PeerTable(environment, settings.maxDynamicNeighbors);
    this.#listener = new Listener(log, (socket) => this.#peers.accept(socket));
  }

  /** Throws a UserError if there is no port to listen on. */
  async start(): Promise<void> {
    const { context, store, bus } = this.#parts;
    await this.#listen();
    const watch = watchConfig(store, context.log, ({ document }) => this.#apply(resolveConfig(document)));
    this.#watch = watch;
    bus.onConfigAnnounced(watch.refresh);
    bus.onCommand(context.instance, (command) => this.#obey(command));
    registerPeerMetrics(context.metrics, () => this.#peers.statuses());
    context.readiness.add('nats', () => this.#hub.publishProblem());
    context.readiness.add('redis', async () => (await store.problem()) ?? store.writeProblem());
    context.readiness.warn('redis-memory', () => store.memoryProblem());
    context.readiness.warn('nats-settings', () => bus.warnings().join('; ') || undefined);
    context.readiness.warn('redis-settings', () => store.warning());
    context.readiness.warn('lag', () => this.#hub.lagProblem());
    context.readiness.add('listener', () => (this.#listener.listening ? undefined : 'not listening for BGP'));
    context.readiness.add('configuration', () => {
      if (store.config.lost) return CONFIG_LOST;
      return watch.loaded ? undefined : 'the configuration is not loaded yet';
    });
    this.#posting = store.problems.postFor('session', context);
  }

  /** The port closes first, so that the routers that we send away come back to another instance. */
  async stop(): Promise<void> {
    await Promise.all([this.#watch?.stop(), this.#posting?.stop()]);
    await this.#listener.close();
    await Promise.all([this.#peers.stop(), this.#hub.stop()]);
  }

  /** An acceptor that cannot be bound must not stop the service, or nobody could mend it through `bgpls up`. */
  async #listen(): Promise<void> {
    const acceptor = await this.#parts.store.config.read().then(
      ({ document }) => resolveConfig(document).acceptor,
      () => undefined,
    );
    if (acceptor) await this.#listener.moveTo(acceptor);
    if (!this.#listener.listening) await this.#listener.listen(this.#defaultEndpoint);
  }

  async #apply(config: CollectorConfig): Promise<void> {
    await this.#listener.moveTo(config.acceptor ?? this.#defaultEndpoint);
    this.#hub.setAttribute99(config.attribute99);
    this.#peers.apply(new Directory(config, this.#listener), config.attribute99);
  }

  #obey(command: PeerCommand): string | undefined {
    const peer = this.#peers.find(command);
    if (!peer) return 'this session instance has no such peer';
    if (command.action === 'route-refresh') return peer.requestRefresh();
    peer.reset();
    return undefined;
  }
}
