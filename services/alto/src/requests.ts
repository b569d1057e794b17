/** The bodies of POST requests. Members that are not known are ignored (RFC 7285 section 8.3.7). */
import { isIP } from 'node:net';
import { errorMessage, readText } from '@bgpls/runtime';
import { z } from 'zod';
import { COST_METRICS, COST_MODES, type CostType } from './costs.ts';
import { AltoError, invalidValue } from './errors.ts';

export const PID_PROPERTY = 'network-map.pid';
const MAX_CONSTRAINTS = 16;

const OPERATORS = new Map<string, (cost: number, bound: number) => boolean>([
  ['gt', (cost, bound) => cost > bound],
  ['lt', (cost, bound) => cost < bound],
  ['ge', (cost, bound) => cost >= bound],
  ['le', (cost, bound) => cost <= bound],
  ['eq', (cost, bound) => cost === bound],
]);

/** A string that `read` makes something of. */
function textOf<Value>(
  expected: string,
  read: (text: string) => Value | undefined,
): z.ZodType<Value, string> {
  return z.string().transform((text, context) => {
    const value = read(text.trim());
    if (value !== undefined) return value;
    context.issues.push({ code: 'custom', message: `must be ${expected}`, input: text });
    return z.NEVER;
  });
}

function oneOf<Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  return textOf(`one of ${words.join(', ')}`, (text) => words.find((word) => word === text.toLowerCase()));
}

const constraint = textOf('gt, lt, ge, le or eq and a number, as in "le 100"', (text) => {
  const [operator = '', number, ...rest] = text.toLowerCase().split(/\s+/);
  const compare = OPERATORS.get(operator);
  const bound = Number(number);
  if (!compare || !Number.isFinite(bound) || rest.length > 0) return undefined;
  return (cost: number): boolean => compare(cost, bound);
});

export interface Endpoint {
  /** As the client spelt it, since that is what it will look for in the answer. */
  readonly name: string;
  readonly address: string;
}

const endpoint = textOf('a typed address, as in ipv4:192.0.2.7 or ipv6:2001:db8::7', (name) => {
  const [, version, address = ''] = /^ipv([46]):([\da-f.:]+)$/i.exec(name) ?? [];
  return isIP(address) === Number(version) ? { name, address } : undefined;
});

const costRequest = z.object({
  'cost-type': z.object({
    'cost-mode': oneOf(COST_MODES),
    'cost-metric': oneOf(Object.keys(COST_METRICS) as CostType['cost-metric'][]),
  }),
  constraints: z.array(constraint).max(MAX_CONSTRAINTS).default([]),
});

const pids = z.array(z.string().trim());

export const networkMapFilter = z.object({
  pids,
  // Section 11.3.1.6: as if an unknown type were not there, so that a list of only those means all.
  'address-types': z
    .array(z.string().trim().toLowerCase())
    .default([])
    .transform((types) => types.filter((type) => type === 'ipv4' || type === 'ipv6')),
});

export const costMapFilter = costRequest.extend({
  pids: z.object({ srcs: pids.default([]), dsts: pids.default([]) }).default({ srcs: [], dsts: [] }),
});

export const endpointCostParameters = costRequest.extend({
  endpoints: z.object({ srcs: z.array(endpoint).default([]), dsts: z.array(endpoint).default([]) }),
});

export const endpointPropertyParameters = z.object({
  properties: z.array(oneOf([PID_PROPERTY])).min(1),
  endpoints: z.array(endpoint).min(1),
});

function syntaxError(detail: string): AltoError {
  return new AltoError(400, `the body is not a JSON object: ${detail}`, {
    code: 'E_SYNTAX',
    'syntax-error': detail,
  });
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(readText(body));
  } catch (error) {
    throw syntaxError(errorMessage(error));
  }
}

/** RFC 7285 section 8.5.2: an array's element of the wrong type is an invalid value of the array. */
function refusal({ path, code, input, message }: z.core.$ZodIssue): AltoError {
  if (path.length === 0) return syntaxError(message);
  const field = path.filter((step) => typeof step === 'string').join('/');
  if (input === undefined)
    return new AltoError(400, `${field} is missing`, { code: 'E_MISSING_FIELD', field });
  if (code === 'invalid_type' && typeof path.at(-1) === 'string') {
    return new AltoError(400, `${field}: ${message}`, { code: 'E_INVALID_FIELD_TYPE', field });
  }
  const value = typeof input === 'object' && input !== null ? undefined : String(input);
  return invalidValue(field, `${field}: ${message}`, value);
}

export function readRequest<Request>(schema: z.ZodType<Request>, body: Buffer): Request {
  const result = schema.safeParse(parseJson(body), { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw issue ? refusal(issue) : result.error;
}
