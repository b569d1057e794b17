import { numberToIpv4, parseIpv4 } from '@bgpls/bgp';
import type { RouteFilter } from '@bgpls/bus';
import { protocolName } from '@bgpls/linkstate';
import { UserError } from '@bgpls/runtime/base';
import { type Filter, ROUTE_KINDS } from './types.ts';

const PROTOCOLS = Array.from({ length: 256 }, (_, id) => protocolName(id));

function refuse(part: string, text: string, expected: string): never {
  throw new UserError(`the filter's ${part} ${JSON.stringify(text)} is not ${expected}`);
}

const TOKENS = {
  protocol(text: string): string {
    const name = /^\d+$/.test(text) ? protocolName(Number(text)) : text;
    const names = PROTOCOLS.filter((known) => Number.isNaN(Number(known)));
    return PROTOCOLS.includes(name) ? name : refuse('protocol', text, `one of ${names.join(', ')}`);
  },
  instance: (text: string): string =>
    /^\d+$/.test(text) ? String(BigInt(text)) : refuse('instance', text, 'a whole number'),
  area(text: string): string {
    if (text === 'none') return text;
    const dotted = /^\d+$/.test(text) && Number(text) < 2 ** 32 ? numberToIpv4(Number(text)) : text;
    return parseIpv4(dotted)?.join('-') ?? refuse('area', text, 'an OSPF area ID or "none"');
  },
  kind: (text: string): string =>
    ROUTE_KINDS.find((kind) => kind === text) ?? refuse('kind', text, `one of ${ROUTE_KINDS.join(', ')}`),
};

/** Turns a filter into subject tokens. One that could match nothing is an error, not an empty table. */
export function filterTokens({ speaker, ...parts }: Filter): RouteFilter {
  const tokens: RouteFilter = { speaker };
  for (const [part, value] of Object.entries(parts)) {
    if (!Object.hasOwn(TOKENS, part))
      throw new UserError(`a filter has no part named ${JSON.stringify(part)}`);
    const name = part as keyof typeof TOKENS;
    if (value !== undefined) tokens[name] = TOKENS[name](String(value).trim().toLowerCase());
  }
  return tokens;
}
