import { errorCode, errorMessage } from '@bgpls/runtime';
import type { PeerPlan } from '../peer/plan.ts';

/** Why a dial failed, in a network engineer's words. */
export function dialFailure(error: unknown, { address, settings }: PeerPlan): string {
  const reasons = new Map([
    ['ECONNREFUSED', `${address} refuses connections to port ${settings.remotePort}`],
    ['ECONNRESET', `${address} reset the connection`],
    ['EHOSTUNREACH', `${address} is unreachable`],
    ['EHOSTDOWN', `${address} is unreachable`],
    ['ENETUNREACH', `this machine has no route to ${address}`],
    ['ENETDOWN', `the interface towards ${address} is down`],
    ['ETIMEDOUT', 'no answer'],
    ['EACCES', `this machine's firewall or routing table forbids it`],
    ['EPERM', `this machine's firewall or routing table forbids it`],
    ['EAFNOSUPPORT', 'this machine has no IPv6'],
    [
      'EADDRNOTAVAIL',
      `this machine has no address ${settings.localAddress ?? `from which to reach ${address}`}`,
    ],
    ['EINVAL', `${address} cannot be reached from ${settings.localAddress ?? 'this machine'}`],
  ]);
  return `cannot connect: ${reasons.get(errorCode(error) ?? '') ?? errorMessage(error)}`;
}

const BREAKS = new Map([
  ['ECONNRESET', 'the peer reset the connection'],
  ['EPIPE', 'the peer closed the connection'],
  ['ETIMEDOUT', 'the connection broke: the peer stopped answering'],
  ['EHOSTUNREACH', 'the connection broke: the peer became unreachable'],
  ['ENETUNREACH', 'the connection broke: the peer became unreachable'],
]);

/** Why an open connection failed. */
export function connectionFailure(error: Error): string {
  return BREAKS.get(errorCode(error) ?? '') ?? `the connection broke: ${error.message}`;
}
