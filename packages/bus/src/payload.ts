import type { Connection } from './connection.ts';
import type { Route } from './messages.ts';

/** Larger messages are no faster, and would not fit a reader's pull. */
const MAX_BATCH_BYTES = 512 * 1024;
/** The headers count towards the server's limit. */
const HEADER_BYTES = 128;

/** Half of the server's limit, which leaves room for the envelope. */
export function batchBytes({ maxPayload }: Connection): number {
  return Math.min(MAX_BATCH_BYTES, Math.floor(maxPayload / 2));
}

/** Why the server would refuse the message, if it would. */
export function oversize({ maxPayload }: Connection, { length }: Uint8Array): string | undefined {
  if (length + HEADER_BYTES <= maxPayload) return undefined;
  return `a message of ${length} bytes exceeds NATS's max_payload of ${maxPayload}: raise that to 1 MB, which holds any route`;
}

/** At least the size of the route when encoded. */
function routeSize({ nlri, attributes, decoded }: Route): number {
  return nlri.length + (attributes?.length ?? 0) + decoded.length + 90;
}

/** Splits routes into runs of at most `maxBytes`, or of one route. There is always at least one run. */
export function splitBySize(routes: Route[], maxBytes: number): Route[][] {
  const runs: Route[][] = [];
  let start = 0;
  let size = 0;
  for (let index = 0; index < routes.length; index++) {
    const added = routeSize(routes[index] as Route);
    if (size > 0 && size + added > maxBytes) {
      runs.push(routes.slice(start, index));
      start = index;
      size = 0;
    }
    size += added;
  }
  return [...runs, start === 0 ? routes : routes.slice(start)];
}
