import { escapeName } from '@bgpls/runtime/base';
import type { RouteFilter } from './messages.ts';

export const PEER_STREAM = 'BGPLS_PEER';
export const RIB_STREAM = 'BGPLS_RIB';

export const HISTORY_STREAM = 'BGPLS_HISTORY';
export const HISTORY_HEAD_STREAM = 'BGPLS_HISTORY_HEAD';

export const PEER_SUBJECTS = 'bgpls.v1.peer.>';
export const RIB_SUBJECTS = 'bgpls.v1.rib.>';
export const STATUS_SUBJECT = 'bgpls.v1.status';
export const SNAPSHOT_SUBJECT = 'bgpls.v1.snapshot';
export const CONFIG_SUBJECT = 'bgpls.v1.control.config';
export const HISTORY_SUBJECTS = 'bgpls.v1.history.*';
export const HISTORY_HEAD_SUBJECT = 'bgpls.v1.history-head';
export const REPORT_SUBJECT = 'bgpls.v1.control.history.event';
export const ALERT_TEST_SUBJECT = 'bgpls.v1.control.history.test';

export function commandSubject(instance: string): string {
  return `bgpls.v1.control.session.${escapeName(instance)}`;
}

export function pceSubject(instance: string): string {
  return `bgpls.v1.control.pce.${escapeName(instance)}`;
}

export function peerSubject(partition: number, speaker: string, address: string): string {
  return `bgpls.v1.peer.${partition}.${escapeName(speaker)}.${escapeName(address)}`;
}

export function peerSubjectsOf(partition: number): string {
  return `bgpls.v1.peer.${partition}.>`;
}

/** With a wildcard for each part that is left out. */
export function ribSubject(
  { speaker, protocol, instance, area, kind }: RouteFilter,
  partition?: number,
): string {
  const tokens = [speaker, protocol, instance, area, kind].map((token) => (token ? escapeName(token) : '*'));
  return `bgpls.v1.rib.${tokens.join('.')}.${partition ?? '*'}`;
}

/** Carries the empty message that opens a generation. No escaped name is a lone `%`. */
export function resetSubject(partition: number): string {
  return `bgpls.v1.rib.%.%.%.%.reset.${partition}`;
}
