import type { PeerSettings } from '@bgpls/config';
import { type DataObject, Decimal, Identity, KeyedList } from '@bgpls/restconf';
import type { CapabilityName, DownReason, FaultyMessage, MessageCounts, PeerStatus } from '@bgpls/store';
import { afiSafis, LINK_STATE } from './families.ts';
import type { PeerFacts } from './speaker-facts.ts';

const NOT_IN_OPENCONFIG: readonly CapabilityName[] = ['EXTENDED-MESSAGES', 'ENHANCED-ROUTE-REFRESH'];
const NO_MESSAGES: MessageCounts = { open: 0, update: 0, notification: 0, keepalive: 0, routeRefresh: 0 };
const UNREPORTED = 'No session instance reports this neighbour.';

function dateAndTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
}

/** Hundredths of a second, modulo 2^32 (RFC 6991). Another machine's clock may be ahead of ours. */
function timeticksSince(milliseconds: number): number {
  return Math.max(0, Math.floor((Date.now() - milliseconds) / 10)) % 2 ** 32;
}

function messages(counts: MessageCounts = NO_MESSAGES): DataObject {
  return {
    UPDATE: BigInt(counts.update),
    NOTIFICATION: BigInt(counts.notification),
    'bgpls:OPEN': BigInt(counts.open),
    'bgpls:KEEPALIVE': BigInt(counts.keepalive),
    'bgpls:ROUTE-REFRESH': BigInt(counts.routeRefresh),
  };
}

function downReason({ at, cause, text, notification, shutdownMessage }: DownReason): DataObject {
  return { time: dateAndTime(at), cause, reason: text, notification, 'shutdown-message': shutdownMessage };
}

function sessionState(status: PeerStatus | undefined, settings: PeerSettings): DataObject {
  const capabilities = status?.session?.capabilities ?? [];
  return {
    'session-state': status?.state ?? 'IDLE',
    'supported-capabilities': capabilities
      .filter((name) => !NOT_IN_OPENCONFIG.includes(name))
      .map((name) => new Identity(`openconfig-bgp-types:${name}`)),
    messages: { sent: messages(status?.messages.sent), received: messages(status?.messages.received) },
    'bgpls:other-capabilities': capabilities.filter((name) => NOT_IN_OPENCONFIG.includes(name)),
    'bgpls:idle-reason': status ? status.idleReason : UNREPORTED,
    'bgpls:instance': status?.instance,
    'bgpls:dynamic': status?.dynamic || undefined,
    'bgpls:peer-bgp-id': status?.session?.bgpId,
    'bgpls:established-transitions': BigInt(status?.establishedTransitions ?? 0),
    'bgpls:last-down': status?.lastDown && downReason(status.lastDown),
    'bgpls:last-error': status?.lastError && downReason(status.lastError),
    'bgpls:ignored-settings': settings.ignoredSettings,
  };
}

function faultyMessage({ at, code, action, reason, offset, path, hex }: FaultyMessage): DataObject {
  return { time: dateAndTime(at), code, action, reason, offset, path, hex };
}

function errorHandling(status: PeerStatus | undefined): DataObject {
  const faults = Object.entries(status?.faults ?? {}).map(([code, count]) => ({
    code,
    count: BigInt(count),
  }));
  return {
    'erroneous-update-messages': status?.erroneousUpdates ?? 0,
    'bgpls:fault': new KeyedList(['code'], faults),
    'bgpls:faulty-message': status?.faultyMessages.map(faultyMessage),
  };
}

function gracefulRestart(status: PeerStatus | undefined, settings: PeerSettings): DataObject {
  return {
    'peer-restart-time': status?.gracefulRestart.peerRestartTime ?? 0,
    'peer-restarting': status?.gracefulRestart.peerRestarting ?? false,
    'local-restarting': false,
    mode: settings.gracefulRestart ? 'HELPER-ONLY' : undefined,
  };
}

function family(name: string, peer: PeerFacts): DataObject {
  const status = name === LINK_STATE.name ? peer.status : undefined;
  const active = status?.session?.linkStateActive ?? false;
  const { received, accepted, installed } = peer.counts;
  // To OpenDaylight, `installed` means in the effective RIB-In.
  const prefixes = { received, sent: 0, installed: accepted, 'bgpls:best': installed };
  return {
    state: { active, prefixes: active ? prefixes : undefined },
    'graceful-restart': {
      state: {
        advertised: status?.gracefulRestart.advertised ?? false,
        received: status?.gracefulRestart.received ?? false,
        'll-advertised': false,
        'll-received': false,
        'll-stale-timer': 0,
      },
    },
  };
}

/** One entry of `neighbors/neighbor`, with state alone. */
export function neighborState(peer: PeerFacts, settings: PeerSettings): DataObject {
  const { address, status } = peer;
  const session = status?.session;
  return {
    'neighbor-address': address,
    state: sessionState(status, settings),
    timers: {
      state: {
        'negotiated-hold-time': new Decimal(session?.holdTime ?? 0),
        uptime: session ? timeticksSince(session.establishedAt) : 0,
      },
    },
    transport: {
      state: {
        'local-address': session?.localAddress,
        'local-port': session?.localPort,
        'remote-address': address,
        'remote-port': session?.remotePort,
      },
    },
    'error-handling': { state: errorHandling(status) },
    'graceful-restart': { state: gracefulRestart(status, settings) },
    'afi-safis': afiSafis(settings.families, (name) => family(name, peer)),
  };
}
