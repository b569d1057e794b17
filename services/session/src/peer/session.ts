import type { Socket } from 'node:net';
import {
  type Capabilities,
  canonicalAddress,
  encodeFamilyEndOfRib,
  encodeRouteRefresh,
  type Fault,
  type FaultCode,
  isLinkState,
  LINK_STATE_FAMILY,
  type Negotiated,
  type Notification,
  Notifications,
  type PathAttributes,
  RefreshSubtype,
  type RouteRefresh,
  strongestFault,
} from '@bgpls/bgp';
import { readUpdate } from '@bgpls/linkstate';
import type { CapabilityName, SessionDetails } from '@bgpls/store';
import type { Feed } from '../feed/index.ts';
import type { Connection, Receiver } from './connection.ts';
import type { PeerPlan } from './plan.ts';
import type { PeerRecord } from './record.ts';

export interface SessionParts {
  connection: Connection;
  socket: Socket;
  negotiated: Negotiated;
  plan: PeerPlan;
  record: PeerRecord;
  feed: Feed;
  attribute99: boolean;
  onStatusChange(): void;
}

/** Faults that spoil link-state alone, so that other families can go on (RFC 9552 section 8.2.2). */
const FAMILY_FAULTS: ReadonlySet<FaultCode> = new Set([
  'nlri-length',
  'attribute-overrun',
  'attribute-malformed',
]);

function capabilityNames(offer: Capabilities): CapabilityName[] {
  const offered: Record<CapabilityName, unknown> = {
    ASN32: offer.fourOctetAs,
    MPBGP: offer.families.length,
    'ROUTE-REFRESH': offer.routeRefresh,
    'GRACEFUL-RESTART': offer.gracefulRestart,
    'ADD-PATHS': offer.addPath,
    'EXTENDED-MESSAGES': offer.extendedMessages,
    'ENHANCED-ROUTE-REFRESH': offer.enhancedRouteRefresh,
  };
  return (Object.keys(offered) as CapabilityName[]).filter((name) => offered[name]);
}

/** RFC 4456 section 8, and RFC 4271 section 9.1.2. Inside an AS, a reflector may well pass on our own AS. */
function hasLooped(path: PathAttributes, { speaker, settings }: PeerPlan): boolean {
  if (settings.external) {
    return path.asPath.some(({ asns }) => asns.includes(speaker.as) || asns.includes(settings.localAs));
  }
  return path.originatorId === speaker.routerId || path.clusterList?.includes(speaker.clusterId) === true;
}

/** RFC 4486 section 4: the data names the family and the limit. */
function prefixLimitNotification(limit: number): Notification {
  const data = Buffer.alloc(7);
  data.writeUInt16BE(LINK_STATE_FAMILY.afi);
  data.writeUInt8(LINK_STATE_FAMILY.safi, 2);
  data.writeUInt32BE(limit, 3);
  return { ...Notifications.maximumPrefixes, data };
}

/** An established session: takes the peer's UPDATEs and ROUTE-REFRESHes to its feed. */
export class Session implements Receiver {
  readonly connection: Connection;
  readonly negotiated: Negotiated;
  readonly details: SessionDetails;
  readonly #parts: SessionParts;
  readonly #updateContext;
  #refreshSweep: NodeJS.Timeout | undefined;

  constructor(parts: SessionParts) {
    const { connection, socket, negotiated, plan, attribute99 } = parts;
    const { remote, holdTime, addPath, twoOctetAs, otherFamilies } = negotiated;
    this.connection = connection;
    this.negotiated = negotiated;
    this.#parts = parts;
    this.#updateContext = {
      twoOctetAs,
      addPath,
      otherFamilies,
      attribute99,
      external: plan.settings.external,
    };
    this.details = {
      establishedAt: Date.now(),
      bgpId: remote.bgpId,
      holdTime,
      direction: connection.direction,
      localAddress: canonicalAddress(socket.localAddress ?? '') ?? '',
      localPort: socket.localPort ?? 0,
      remotePort: socket.remotePort ?? 0,
      capabilities: capabilityNames(remote.capabilities),
      linkStateActive: true,
      addPath,
      endOfRibReceived: false,
    };
  }

  get prefixes(): number {
    return this.details.linkStateActive ? this.#parts.feed.size : 0;
  }

  /** We have no routes, so our initial update is over at once (RFC 4724 section 4). */
  start(): void {
    for (const family of [LINK_STATE_FAMILY, ...this.negotiated.otherFamilies]) {
      this.connection.send(encodeFamilyEndOfRib(family));
    }
  }

  /** The routes stay, marked stale, for that long; 0 withdraws them. */
  closeFeed(staleSeconds: number): void {
    clearTimeout(this.#refreshSweep);
    if (this.details.linkStateActive) this.#parts.feed.close(staleSeconds);
    this.details.linkStateActive = false;
  }

  setAttribute99(on: boolean): void {
    this.#updateContext.attribute99 = on;
  }

  /** Gives the reason if the peer cannot be asked. */
  requestRefresh(): string | undefined {
    if (!this.details.linkStateActive) return 'link-state is disabled on this session: reset it';
    if (!this.negotiated.remote.capabilities.routeRefresh) return 'the peer does not support route refresh';
    this.#sendRefresh({ ...LINK_STATE_FAMILY, subtype: RefreshSubtype.request });
    return undefined;
  }

  backPressure(): Promise<void> | undefined {
    const { feed } = this.#parts;
    return this.details.linkStateActive && feed.congested ? feed.drained() : undefined;
  }

  onUpdate(message: Buffer): void {
    if (!this.details.linkStateActive) return;
    const { feed, plan, record } = this.#parts;
    const update = readUpdate(message, this.#updateContext);
    if (update.faults.length > 0 && !this.#survives(message, update.faults)) return;
    for (const { nlri, pathId } of update.withdrawn) feed.withdraw(nlri, pathId);
    const limit = plan.settings.maxPrefixes;
    for (const route of update.announced) {
      const looped = hasLooped(route.decoded.path, plan);
      if (looped) record.loopedAnnouncements++;
      feed.announce(route, looped);
      if (feed.size > limit) {
        const text = `the peer announced more than the prefix limit of ${limit}`;
        this.connection.stop({ cause: 'prefix-limit', text, sent: prefixLimitNotification(limit) });
        return;
      }
    }
    if (update.endOfRib) this.#endOfRib();
  }

  onRouteRefresh(refresh: RouteRefresh): void {
    if (refresh.subtype === RefreshSubtype.request) this.#answerRefresh(refresh);
    else if (!isLinkState(refresh) || !this.details.linkStateActive) return;
    else if (!this.negotiated.enhancedRouteRefresh)
      this.#ignoreRefresh('enhanced route refresh was not negotiated');
    else if (refresh.subtype === RefreshSubtype.begin) this.#beginRefresh();
    else if (refresh.subtype === RefreshSubtype.end) this.#endRefresh();
    else this.#ignoreRefresh(`subtype ${refresh.subtype} is unknown`);
  }

  /** Records the faults, and says whether the rest of the UPDATE is to be applied. */
  #survives(message: Buffer, faults: readonly Fault[]): boolean {
    const fault = strongestFault(faults);
    if (!fault) return true;
    const fatal = fault.action === 'session-reset';
    const disable = fatal && this.negotiated.otherFamilies.length > 0 && FAMILY_FAULTS.has(fault.code);
    this.#parts.record.faultyUpdate(message, faults, fault, disable ? 'afi-safi-disable' : fault.action);
    if (disable) this.#disableLinkState();
    else if (fatal) {
      this.connection.stop({
        cause: 'message-error',
        text: `faulty UPDATE: ${fault.reason}`,
        sent: fault.notification,
      });
    }
    return !fatal;
  }

  #disableLinkState(): void {
    this.closeFeed(0);
    this.#parts.record.log.error(
      'link-state is disabled, and its routes withdrawn, until the session is reset',
    );
    this.#parts.onStatusChange();
  }

  #endOfRib(): void {
    if (this.details.endOfRibReceived) return;
    this.details.endOfRibReceived = true;
    this.#parts.feed.endOfRib();
    this.#parts.record.log.info({ routes: this.prefixes }, 'End-of-RIB received');
    this.#parts.onStatusChange();
  }

  /** Our Adj-RIB-Out is empty, so the answer is its two marks (RFC 7313 section 4). */
  #answerRefresh({ afi, safi }: RouteRefresh): void {
    const { enhancedRouteRefresh, otherFamilies } = this.negotiated;
    const shared = [LINK_STATE_FAMILY, ...otherFamilies].some(
      (each) => each.afi === afi && each.safi === safi,
    );
    if (!enhancedRouteRefresh || !shared) return;
    this.#sendRefresh({ afi, safi, subtype: RefreshSubtype.begin });
    this.#sendRefresh({ afi, safi, subtype: RefreshSubtype.end });
  }

  #beginRefresh(): void {
    // RFC 7313 section 4: otherwise its end could sweep routes that a graceful restart still holds.
    if (this.negotiated.gracefulRestart && !this.details.endOfRibReceived) {
      this.#ignoreRefresh('a refresh cannot begin before End-of-RIB');
      return;
    }
    this.#parts.feed.beginRefresh();
    this.#refreshSweep ??= setTimeout(() => this.#endRefresh(), this.#parts.plan.settings.staleTime * 1000);
  }

  #endRefresh(): void {
    if (!this.#refreshSweep) return;
    clearTimeout(this.#refreshSweep);
    this.#refreshSweep = undefined;
    this.#parts.feed.endRefresh();
  }

  #ignoreRefresh(reason: string): void {
    this.#parts.record.limitedLog.warn('route-refresh', {}, `ROUTE-REFRESH ignored: ${reason}`);
  }

  #sendRefresh(refresh: RouteRefresh): void {
    this.connection.send(encodeRouteRefresh(refresh));
  }
}
