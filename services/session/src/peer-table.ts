import type { Socket } from 'node:net';
import { type CloseReason, canonicalAddress } from '@bgpls/bgp';
import { errorMessage, RateLimitedLog } from '@bgpls/runtime';
import type { PeerId, PeerStatus, RefusedConnection } from '@bgpls/store';
import { secureInbound } from '@bgpls/transport';
import type { Directory } from './directory.ts';
import { Peer, type PeerEnvironment } from './peer/peer.ts';
import { idleReason } from './peer/plan.ts';
import { CloseReasons } from './peer/reasons.ts';
import { RefusedConnections } from './refused-connections.ts';

/** A dynamic neighbour that has gone stays listed this long, so that the reason can be read. */
const DYNAMIC_LINGER_MS = 60_000;

/** The peers of this instance, by address: all speakers share one port, so an address has one speaker. */
export class PeerTable {
  readonly #environment: PeerEnvironment;
  readonly #maxDynamic: number;
  readonly #refusals: RateLimitedLog;
  readonly #peers = new Map<string, Peer>();
  readonly #strangers = new RefusedConnections();
  #directory: Directory | undefined;

  constructor(environment: PeerEnvironment, maxDynamic: number) {
    this.#environment = environment;
    this.#maxDynamic = maxDynamic;
    this.#refusals = new RateLimitedLog(environment.log);
  }

  /** Adds, restarts and removes the peers whose plans differ, and leaves the others alone. */
  apply(directory: Directory, attribute99: boolean): void {
    this.#directory = directory;
    this.#environment.attribute99 = attribute99;
    this.#strangers.forget(({ address }) => directory.find(address) !== undefined);
    for (const address of new Set([...this.#peers.keys(), ...directory.addresses()])) {
      const plan = directory.find(address);
      const peer = this.#peers.get(address);
      if (peer && plan?.speaker.name === peer.plan.speaker.name && plan.dynamic === peer.plan.dynamic) {
        peer.reconfigure(plan);
        continue;
      }
      if (peer) void this.#remove(peer, CloseReasons.deconfigured);
      if (plan && !plan.dynamic) this.#peers.set(address, new Peer(plan, this.#environment));
    }
    const plans = [...this.#peers.values()].map(({ plan }) => plan);
    const active = plans.filter((plan) => !plan.settings.passive && !idleReason(plan));
    this.#environment.hub.setDialable(
      active.map(({ speaker, address, settings }) => ({ speaker: speaker.name, address, pin: settings.pin })),
    );
    this.reviewDialling();
    this.#environment.hub.reportSoon();
  }

  reviewDialling(): void {
    for (const peer of this.#peers.values()) peer.reviewDialling();
  }

  accept(socket: Socket): void {
    // A connection that has been reset already has no address.
    const { remoteAddress = 'an unknown address' } = socket;
    const address = canonicalAddress(remoteAddress) ?? remoteAddress;
    const refusal = this.#admit(socket, address);
    if (!refusal) return;
    socket.destroy();
    this.#refusals.warn(
      `${address} ${refusal}`,
      { peer: address },
      `closed a connection from ${address}: ${refusal}`,
    );
  }

  find({ speaker, address }: PeerId): Peer | undefined {
    const peer = this.#peers.get(address);
    return peer?.plan.speaker.name === speaker ? peer : undefined;
  }

  statuses(): PeerStatus[] {
    this.#forgetDynamic(DYNAMIC_LINGER_MS);
    return [...this.#peers.values()].map((peer) => peer.status());
  }

  refusedConnections(): RefusedConnection[] {
    return this.#strangers.list();
  }

  /** Ends every session, and leaves its routes stale for the next instance. */
  async stop(): Promise<void> {
    this.#directory = undefined;
    await Promise.all([...this.#peers.values()].map((peer) => this.#remove(peer, CloseReasons.shutdown)));
  }

  /** Gives the reason if the connection is not taken. */
  #admit(socket: Socket, address: string): string | undefined {
    if (!this.#directory) return 'no configuration is loaded';
    const plan = this.#directory.find(address);
    if (!plan) {
      const localAddress = canonicalAddress(socket.localAddress ?? '');
      if (localAddress && socket.remoteAddress) this.#strangers.add(address, localAddress);
      return 'it is not a configured neighbour';
    }
    const reason = idleReason(plan);
    if (reason) return reason;
    try {
      secureInbound(socket, address, plan.settings);
    } catch (error) {
      return errorMessage(error);
    }
    let peer = this.#peers.get(address);
    if (!peer) {
      if (!this.#hasRoomForDynamic())
        return `there are ${this.#maxDynamic} dynamic neighbours already (--max-dynamic-neighbors)`;
      peer = new Peer(plan, this.#environment);
      this.#peers.set(address, peer);
    }
    return peer.accept(socket);
  }

  #dynamicPeers(): Peer[] {
    return [...this.#peers.values()].filter(({ plan }) => plan.dynamic);
  }

  #hasRoomForDynamic(): boolean {
    if (this.#dynamicPeers().length >= this.#maxDynamic) this.#forgetDynamic(0);
    return this.#dynamicPeers().length < this.#maxDynamic;
  }

  #forgetDynamic(unusedMs: number): void {
    for (const peer of this.#dynamicPeers())
      if (peer.unusedMs > unusedMs) this.#peers.delete(peer.plan.address);
  }

  #remove(peer: Peer, reason: CloseReason): Promise<void> {
    this.#peers.delete(peer.plan.address);
    return peer.stop(reason);
  }
}
