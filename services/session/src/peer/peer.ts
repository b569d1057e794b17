import type { Socket } from 'node:net';
import {
  type CloseReason,
  collisionSurvivor,
  linkStateRestart,
  type Negotiated,
  Notifications,
  type Open,
  withShutdownMessage,
} from '@bgpls/bgp';
import type { Logger } from '@bgpls/runtime';
import type { PeerStatus, SessionState } from '@bgpls/store';
import type { FeedHub } from '../feed/index.ts';
import { Connection, type ConnectionOwner, type Receiver } from './connection.ts';
import { idleReason, needsRestart, type PeerPlan } from './plan.ts';
import { CloseReasons } from './reasons.ts';
import { PeerRecord } from './record.ts';
import { Session } from './session.ts';

/** What all the peers of an instance share. */
export interface PeerEnvironment {
  hub: FeedHub;
  log: Logger;
  instance: string;
  /** Seconds that routes stay when this instance stops. */
  handOverTime: number;
  attribute99: boolean;
}

/** A session that lasted this long was no flap. */
const STABLE_MS = 60_000;
const PROGRESS: SessionState[] = ['ESTABLISHED', 'OPENCONFIRM', 'OPENSENT', 'CONNECT'];
const FAILURES: ReadonlySet<CloseReason['cause']> = new Set([
  'connection-failed',
  'hold-timer-expired',
  'notification-received',
  'message-error',
  'unexpected-event',
]);

/** One neighbour: when to dial it, which of its connections stays, and what becomes of its routes after a session. */
export class Peer implements ConnectionOwner {
  readonly #environment: PeerEnvironment;
  readonly #record: PeerRecord;
  /** At most one that we opened, one on its way in, and the established one. */
  readonly #connections = new Set<Connection>();
  readonly #flushing = new Set<Promise<void>>();
  #plan: PeerPlan;
  #session: Session | undefined;
  #lastOpen: Open | undefined;
  #overLimit: { timer?: NodeJS.Timeout } | undefined;
  #setbacks = 0;
  #restartingUntil = 0;
  #lastClosedAt = 0;
  #stopped = false;

  constructor(plan: PeerPlan, environment: PeerEnvironment) {
    this.#plan = plan;
    this.#environment = environment;
    this.#record = new PeerRecord(environment.log.child({ speaker: plan.speaker.name, peer: plan.address }));
    this.#logIfIdle();
  }

  get plan(): PeerPlan {
    return this.#plan;
  }

  /** For how long it has had no connection, no stale routes and no reason to be refused. */
  get unusedMs(): number {
    if (this.#connections.size > 0 || this.#overLimit) return 0;
    return performance.now() - Math.max(this.#lastClosedAt, this.#restartingUntil);
  }

  reconfigure(plan: PeerPlan): void {
    const before = this.#plan;
    this.#plan = plan;
    this.#logIfIdle(before);
    this.#session?.setAttribute99(this.#environment.attribute99);
    if (!needsRestart(before, plan)) return;
    const { enabled, shutdownMessage } = plan.settings;
    const sent = withShutdownMessage(Notifications.administrativeShutdown, shutdownMessage);
    this.#restart(
      enabled ? CloseReasons.reconfigured : { cause: 'disabled', text: 'the neighbour was disabled', sent },
    );
    this.#record.reconfigured();
  }

  reset(): void {
    this.#restart(CloseReasons.reset);
  }

  /** Gives the reason if the peer cannot be asked. */
  requestRefresh(): string | undefined {
    return this.#session ? this.#session.requestRefresh() : 'the session is not established';
  }

  async stop(reason: CloseReason): Promise<void> {
    this.#stopped = true;
    this.#restart(reason);
    await Promise.all(this.#flushing);
  }

  /** Gives the reason if the connection is not taken. */
  accept(socket: Socket): string | undefined {
    const refusal = this.#idleReason();
    if (refusal) return refusal;
    // The peer would not try again if it still had hope for its earlier attempt.
    for (const other of this.#attempts())
      if (other.direction === 'inbound') other.stop(CloseReasons.collision);
    this.#newConnection('inbound').accept(socket);
    return undefined;
  }

  /** Starts or ends dialling, as the plan and the instances' sharing of neighbours now say. */
  reviewDialling(): void {
    const { speaker, address, settings } = this.#plan;
    const active = !this.#stopped && !settings.passive && !this.#idleReason();
    const mayDial = active && this.#environment.hub.mayDial(speaker.name, address);
    const outbound = this.#attempts().find(({ direction }) => direction === 'outbound');
    if (!mayDial) outbound?.stop(CloseReasons.takenOver);
    else if (!outbound && !this.#session) this.#newConnection('outbound').dial(this.#dialDelay());
  }

  status(): PeerStatus {
    const { speaker, address, dynamic, settings } = this.#plan;
    const { enabled, passive, external, peerAs, localAs, ignoredSettings } = settings;
    const session = this.#session;
    const reason = this.#idleReason();
    const states = [...this.#connections].map(({ state }) => state);
    return {
      speaker: speaker.name,
      address,
      instance: this.#environment.instance,
      dynamic,
      enabled,
      passive,
      external,
      peerAs,
      localAs,
      ignoredSettings,
      ...this.#record.history(),
      state: reason ? 'IDLE' : (PROGRESS.find((state) => states.includes(state)) ?? 'ACTIVE'),
      idleReason: reason,
      session: session && { ...session.details },
      prefixesReceived: session?.prefixes ?? 0,
      gracefulRestart: {
        advertised: settings.gracefulRestart,
        received: this.#lastOpen !== undefined && linkStateRestart(this.#lastOpen) !== undefined,
        peerRestartTime: this.#lastOpen?.capabilities.gracefulRestart?.restartTime,
        peerRestarting: this.#isRestarting() && !session?.details.endOfRibReceived,
      },
    };
  }

  onOpen(connection: Connection, { remote }: Negotiated): void {
    const session = this.#session;
    if (session) {
      // RFC 4724 section 4.2: a peer that restarts gracefully may be back before we saw it go.
      if (session.negotiated.gracefulRestart) session.connection.stop(CloseReasons.peerRestarted);
      else connection.stop(CloseReasons.collision);
      return;
    }
    const rival = this.#attempts().find(({ state }) => state === 'OPENCONFIRM');
    if (!rival) return;
    const survivor = collisionSurvivor(connection.settings.local, remote);
    (connection.direction === survivor ? rival : connection).stop(CloseReasons.collision);
  }

  onEstablished(connection: Connection, negotiated: Negotiated, socket: Socket): Receiver {
    const { hub, attribute99 } = this.#environment;
    const plan = this.#plan;
    const { remote, twoOctetAs, holdTime } = negotiated;
    const { as, bgpId } = remote;
    const staleSeconds = this.#keepsStale(negotiated) ? plan.settings.staleTime : 0;
    if (this.#isRestarting()) this.#restartingUntil = performance.now() + staleSeconds * 1000;
    this.#lastOpen = remote;
    const feed = hub.open(
      {
        speaker: plan.speaker.name,
        address: plan.address,
        bgpId,
        external: plan.settings.external,
        twoOctetAs,
        staleSeconds,
      },
      () => connection.stop(CloseReasons.takenOver),
    );
    const onStatusChange = (): void => hub.reportSoon();
    const session = new Session({
      connection,
      socket,
      negotiated,
      plan,
      record: this.#record,
      feed,
      attribute99,
      onStatusChange,
    });
    this.#session = session;
    this.#record.sessionUp({ as, bgpId, holdTime, direction: connection.direction });
    for (const other of this.#attempts()) other.stop(CloseReasons.collision);
    session.start();
    return session;
  }

  onClosed(connection: Connection, reason: CloseReason, flushed: Promise<void>): void {
    this.#connections.delete(connection);
    this.#lastClosedAt = performance.now();
    this.#flushing.add(flushed);
    void flushed.then(() => this.#flushing.delete(flushed));
    if (this.#session?.connection === connection) this.#endSession(this.#session, reason);
    else if (!this.#session) this.#endAttempt(connection, reason);
    this.reviewDialling();
  }

  onDialTimeout(): void {
    const { password, ttlSecurity } = this.#plan.settings;
    const hints = [password && 'TCP MD5 key', ttlSecurity && 'TTL security setting'].filter(Boolean);
    const hint = hints.length > 0 ? `; a wrong ${hints.join(' or ')} looks just like this` : '';
    this.#record.attemptFailed({ cause: 'connection-failed', text: `cannot connect: no answer${hint}` });
  }

  onStateChange(): void {
    this.#environment.hub.reportSoon();
  }

  #newConnection(direction: Connection['direction']): Connection {
    const connection = new Connection(direction, this.#plan, this.#record, this);
    this.#connections.add(connection);
    return connection;
  }

  #attempts(): Connection[] {
    return [...this.#connections].filter((connection) => connection !== this.#session?.connection);
  }

  #idleReason(): string | undefined {
    return idleReason(this.#plan) ?? (this.#overLimit && 'the peer passed its prefix limit');
  }

  /** Doubles from a second up to the connect-retry time, with the jitter of RFC 4271 section 10. */
  #dialDelay(): number {
    if (this.#setbacks === 0) return 0;
    return Math.min(2 ** (this.#setbacks - 1), this.#plan.settings.connectRetry) * (0.75 + Math.random() / 4);
  }

  #restart(reason: CloseReason): void {
    clearTimeout(this.#overLimit?.timer);
    this.#overLimit = undefined;
    this.#setbacks = 0;
    for (const connection of [...this.#connections]) connection.stop(reason);
    if (reason.cause === 'disabled') this.#restartingUntil = 0;
    this.reviewDialling();
    this.onStateChange();
  }

  #endAttempt(connection: Connection, reason: CloseReason): void {
    const failed = FAILURES.has(reason.cause);
    if (failed) this.#record.attemptFailed(reason, connection.unexpectedAs);
    if (connection.direction === 'outbound' && (failed || reason.cause === 'collision')) this.#setbacks++;
  }

  #endSession(session: Session, reason: CloseReason): void {
    this.#session = undefined;
    this.#setbacks = Date.now() - session.details.establishedAt < STABLE_MS ? this.#setbacks + 1 : 1;
    const staleSeconds = this.#staleSeconds(session, reason);
    this.#restartingUntil = staleSeconds > 0 ? performance.now() + staleSeconds * 1000 : 0;
    session.closeFeed(staleSeconds);
    this.#record.sessionDown(reason);
    if (reason.cause === 'prefix-limit') this.#holdDown();
  }

  /** RFC 4724 section 4: routes outlive a session that lost its connection, but not one that a NOTIFICATION ended. */
  #staleSeconds({ negotiated, details }: Session, { cause }: CloseReason): number {
    if (cause === 'shutdown') return this.#environment.handOverTime;
    const connectionLost = cause === 'connection-failed' || cause === 'peer-restarted';
    if (!connectionLost || !negotiated.gracefulRestart || !details.linkStateActive) return 0;
    return negotiated.remote.capabilities.gracefulRestart?.restartTime ?? 0;
  }

  /**
   * A restarted peer must say that it kept its state (RFC 4724 section 4.2). Where the peer did not restart,
   * stale routes are those of a session instance that went away, and they bridge the hand-over.
   */
  #keepsStale({ remote }: Negotiated): boolean {
    const restarted = this.#isRestarting() || remote.capabilities.gracefulRestart?.restarting;
    return !restarted || linkStateRestart(remote)?.forwardingPreserved === true;
  }

  #isRestarting(): boolean {
    return performance.now() < this.#restartingUntil;
  }

  #holdDown(): void {
    const seconds = this.#plan.settings.prefixLimitRestartTime;
    this.#overLimit = {
      timer: seconds === undefined ? undefined : setTimeout(() => this.reset(), seconds * 1000),
    };
    for (const attempt of this.#attempts()) attempt.stop(CloseReasons.rejected);
    this.#record.log.warn(
      `the peer stays down ${seconds === undefined ? 'until it is reset' : `for ${seconds} s`}`,
    );
  }

  #logIfIdle(before?: PeerPlan): void {
    const reason = idleReason(this.#plan);
    if (reason && reason !== (before && idleReason(before)))
      this.#record.log.warn(`no BGP session: ${reason}`);
  }
}
