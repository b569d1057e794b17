import type { Failure } from '@bgpls/api';
import { HistoryError } from '@bgpls/archive';
import { BusUnavailableError } from '@bgpls/bus';
import { RestconfError } from '@bgpls/restconf';
import { errorMessage, readText } from '@bgpls/runtime';
import { StoreUnavailableError } from '@bgpls/store';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { Refusal, refusalOfHistory } from './refusal.ts';

const CODES = new Map([
  [401, 'unauthorized'],
  [403, 'access-denied'],
  [413, 'too-big'],
  [421, 'access-denied'],
  [429, 'too-many-requests'],
]);

export function parseJsonBody(bytes: Buffer): unknown {
  try {
    return JSON.parse(readText(bytes));
  } catch (error) {
    // The parser's own message quotes the body, which may hold a key.
    const place = /at position \d+/.exec(errorMessage(error))?.[0];
    throw new Refusal(400, 'malformed-message', `the body is not valid JSON${place ? ` ${place}` : ''}`);
  }
}

export function checkInput<Schema extends z.ZodObject>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, 3)
    .map((issue) => describeIssue(issue, Object.keys(schema.shape)));
  throw new Refusal(400, 'invalid-value', problems.join('; '));
}

function describeIssue(issue: z.core.$ZodIssue, known: string[]): string {
  const [name] = issue.path;
  if (issue.code === 'unrecognized_keys') {
    return `${JSON.stringify(issue.keys[0])} is not known here; this request takes ${known.join(', ') || 'no parameters'}`;
  }
  if (name === undefined) return 'the body must be a JSON object';
  const place = issue.path.length > 2 ? issue.path.join('.') : String(name);
  if (issue.message.startsWith('must ')) return `${place} ${issue.message}`;
  if (issue.input === undefined || issue.input === '') return `${String(name)} is required`;
  return `${String(name)}: ${issue.message}`;
}

function asRefusal(error: FastifyError | Error): Refusal | undefined {
  const { message } = error;
  if (error instanceof Refusal) return error;
  if (error instanceof HistoryError) return refusalOfHistory(error);
  if (error instanceof StoreUnavailableError || error instanceof BusUnavailableError) {
    return new Refusal(503, 'unavailable', message);
  }
  if (error instanceof RestconfError) {
    return new Refusal(error.statusCode, error.statusCode === 404 ? 'not-found' : error.tag, message);
  }
  const status = 'statusCode' in error ? error.statusCode : undefined;
  return status !== undefined && status < 500
    ? new Refusal(status, CODES.get(status) ?? 'malformed-message', message)
    : undefined;
}

/** One that is not meant for the caller is logged instead. */
export function failureOf(error: FastifyError | Error, request: FastifyRequest): Refusal {
  const refusal = asRefusal(error);
  if (!refusal) request.log.error({ err: error }, 'an API request failed');
  return refusal ?? new Refusal(500, 'internal', "the request failed; the gateway's log says why");
}

export function sendFailure(error: FastifyError | Error, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, message } = failureOf(error, request);
  reply
    .code(status)
    .type('application/json')
    .send({ error: { code, message } } satisfies Failure);
}
