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
