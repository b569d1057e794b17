// Wording that the gateway, the page and the commands share.

import { formatBandwidth } from '@bgpls/linkstate/units';
import type { Trace } from './routing.ts';

export { ROUTE_TYPES } from '@bgpls/graph/route-types';
export { formatBandwidth, formatDelay, parseBandwidth, parseDelay } from '@bgpls/linkstate/units';

/** The two largest units, as in `3 h 12 min`. */
export function formatDuration(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min` : `${seconds} s`;
}

/** `1 router`, `1,200 routers`. */
export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

export function formatPrefixSid({
  index,
  label,
  algorithm,
}: {
  index?: number;
  label?: number;
  algorithm: number;
}): string {
  const value = index === undefined ? `label ${label}` : `index ${index}`;
  return algorithm === 0 ? value : `${value} (algorithm ${algorithm})`;
}

const NULL_LABELS: Record<number, string> = { 0: 'explicit null', 2: 'explicit null', 3: 'pop' };

export function formatLabels(labels: readonly number[] = []): string {
  return labels.map((label) => NULL_LABELS[label] ?? label).join(' ');
}

/** One figure where all priorities have the same, and else the range from priority 7 up to 0. */
export function formatUnreserved(byPriority: readonly number[]): string {
  return [...new Set([byPriority.at(-1) ?? 0, byPriority[0] ?? 0].map(formatBandwidth))].join(' to ');
}

/** What a trace says where a branch ends. */
export const TRACE_ENDINGS = {
  delivers: 'delivered',
  leaves: 'leaves the IGP',
  unknown: 'goes on where the feed cannot follow',
  drops: 'dropped',
} as const;

/** An area in lower case and without hyphens, between spaces. One that includes another's has its whole words. */
export function areaWords(text: string): string {
  const words = text.toLowerCase().replaceAll('-', '').replace(/\s+/g, ' ');
  return ` ${words.replace(/\blevel ?([12])\b/, 'l$1')} `;
}

export function traceVerdict({ address, outcome, steps, loop = [] }: Trace): string {
  const where = (action: Trace['steps'][number]['action']): string =>
    steps.flatMap((step) => (step.action === action ? step.node.name : [])).join(', ');
  const ending = {
    loop: `loops: ${[...loop, ...loop.slice(0, 1)].map(({ name }) => name).join(' → ')}`,
    'black-hole': `is dropped at ${where('drops')}`,
    unknown: where('unknown')
      ? `cannot be followed beyond ${where('unknown')}`
      : 'takes too many branches to follow them all',
    leaves: `leaves the IGP at ${where('leaves')}`,
    delivered: `is delivered at ${where('delivers')}`,
  }[outcome];
  return `Traffic to ${address} ${ending}.`;
}

/** Rounded up, so that a link that is over full never shows as 100%. */
export function formatUtilisation(share: number): string {
  return `${(Math.ceil(Number((1000 * share).toFixed(6))) / 10).toFixed(1)}%`;
}
