import { type BodyNode, type Encoding, type Flavour, parseBody, quote, RestconfError } from '@bgpls/restconf';
import type { FastifyRequest } from 'fastify';
import { weighted } from '../http/accept.ts';

const MEDIA_TYPE = /^(?:application\/(?:yang-data\+|yang\.(?:data|operation|api)\+)?|text\/)(json|xml)$/;

const DEFAULT_TYPES: Record<Flavour, string> = {
  legacy: 'application/yang.data+json',
  rfc8040: 'application/yang-data+json',
};

export const PATCH_TYPES = 'application/yang-data+json, application/yang-data+xml';

export interface Media {
  type: string;
  encoding: Encoding;
}

function encodingOf(type: string): Encoding | undefined {
  return MEDIA_TYPE.exec(type)?.[1] as Encoding | undefined;
}

export function defaultMedia(flavour: Flavour): Media {
  return { type: DEFAULT_TYPES[flavour], encoding: 'json' };
}

/** The client's best choice among our types, if it has any. A type that it names beats a wildcard. */
export function acceptedMedia({ headers }: FastifyRequest, flavour: Flavour): Media | undefined {
  const choices = weighted(headers.accept || '*/*').filter(({ weight }) => weight > 0);
  const wildcard = choices.find(({ value }) => /^(\*|application)\/\*$/.test(value));
  for (const { value, weight } of choices) {
    const encoding = encodingOf(value);
    if (!encoding || weight < (wildcard?.weight ?? 0)) continue;
    return { type: value.startsWith('text/') ? `${value}; charset=utf-8` : value, encoding };
  }
  return wildcard && defaultMedia(flavour);
}

export function requireMedia(request: FastifyRequest, flavour: Flavour): Media {
  const media = acceptedMedia(request, flavour);
  if (media) return media;
  throw new RestconfError('invalid-value', 'Accept must allow application/json or application/xml', {
    status: 406,
  });
}

function unsupported(message: string): RestconfError {
  return new RestconfError('invalid-value', message, { status: 415 });
}

export function unsupportedType({ headers }: FastifyRequest): RestconfError {
  const given = quote(headers['content-type'] ?? '');
  return unsupported(`Content-Type must be application/json or application/xml, not ${given}`);
}

export function readBody(request: FastifyRequest): BodyNode[] {
  const { body, headers } = request;
  if (!Buffer.isBuffer(body) || body.length === 0) return [];
  if ((headers['content-encoding'] ?? 'identity') !== 'identity')
    throw unsupported('Send the body uncompressed');
  const contentType = headers['content-type']?.toLowerCase();
  if (contentType === undefined) return parseBody(body);
  const encoding = encodingOf(contentType.split(';')[0]?.trim() ?? '');
  if (!encoding) throw unsupportedType(request);
  return parseBody(body, { encoding, charset: /;\s*charset\s*=\s*"?([^\s";]+)/.exec(contentType)?.[1] });
}
