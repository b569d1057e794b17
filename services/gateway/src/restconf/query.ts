import { type Flavour, parseFields, quote, RestconfError, type Selection } from '@bgpls/restconf';
import type { FastifyRequest } from 'fastify';

const CONTENTS = ['config', 'nonconfig', 'all'] as const;

export type Content = (typeof CONTENTS)[number];

/** OpenDaylight's switches for indentation, which changes no data. */
const COSMETIC = ['odl-pretty-print', 'prettyPrint'];

function invalid(message: string): RestconfError {
  return new RestconfError('invalid-value', message);
}

/** RFC 8040 section 4.8 refuses a parameter that is unknown or repeated. The legacy API skips unknown ones. */
export function readParameters(
  request: FastifyRequest,
  flavour: Flavour,
  known: string[],
): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [name, value] of Object.entries(request.query as Record<string, string | string[]>)) {
    if (known.includes(name)) {
      if (typeof value !== 'string') throw invalid(`The parameter ${name} is given more than once`);
      parameters.set(name, value);
    } else if (flavour === 'rfc8040' && !COSMETIC.includes(name)) {
      throw invalid(`The parameter ${quote(name)} is not supported here; known are ${known.join(', ')}`);
    }
  }
  return parameters;
}

function parseDepth(text = 'unbounded'): number {
  if (text === 'unbounded') return Number.POSITIVE_INFINITY;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65_535) return Number(text);
  throw invalid(`depth must be from 1 to 65535, or unbounded, not ${quote(text)}`);
}

export function readQuery(
  request: FastifyRequest,
  flavour: Flavour,
): { content: Content; selection: Selection } {
  const parameters = readParameters(request, flavour, ['content', 'depth', 'fields', 'with-defaults']);
  const wanted = parameters.get('content') ?? 'all';
  const content = CONTENTS.find((each) => each === wanted.toLowerCase());
  if (!content) throw invalid(`content must be one of ${CONTENTS.join(', ')}, not ${quote(wanted)}`);
  if ((parameters.get('with-defaults') ?? 'explicit') !== 'explicit') {
    throw invalid('with-defaults must be explicit: a read gives what was written');
  }
  const fields = parameters.get('fields');
  const depth = parseDepth(parameters.get('depth'));
  return { content, selection: { depth, fields: fields === undefined ? undefined : parseFields(fields) } };
}
