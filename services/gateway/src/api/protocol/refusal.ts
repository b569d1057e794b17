import type { HistoryError } from '@bgpls/archive';
import type { NameError } from '@bgpls/graph';

/** A refusal whose message is meant for the caller. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export function unavailableTopology(speaker: string, reason: string): Refusal {
  return new Refusal(
    503,
    'unavailable',
    `The topology of ${JSON.stringify(speaker)} is not available: ${reason}`,
  );
}

export function refusalOfName({ kind, message }: NameError): Refusal {
  return kind === 'unknown' ? new Refusal(404, 'not-found', message) : new Refusal(400, 'ambiguous', message);
}

const HISTORY_STATUSES = { 'no-history': 404, 'before-history': 404, 'in-the-future': 400, unreadable: 503 };

export function refusalOfHistory({ fault, message }: HistoryError): Refusal {
  return new Refusal(HISTORY_STATUSES[fault], fault, message);
}
