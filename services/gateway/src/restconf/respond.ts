import { BusUnavailableError } from '@bgpls/bus';
import { AccessError } from '@bgpls/http';
import { type Document, type ErrorTag, type Flavour, RestconfError, writeDocument } from '@bgpls/restconf';
import { errorCode, errorMessage } from '@bgpls/runtime';
import { StoreUnavailableError } from '@bgpls/store';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { sendStream } from '../http/stream.ts';
import { acceptedMedia, defaultMedia, type Media, requireMedia, unsupportedType } from './media.ts';

export function flavourOf({ url }: FastifyRequest): Flavour {
  return /^\/+(rests|restconf\/+data)([/?]|$)/.test(url) ? 'rfc8040' : 'legacy';
}

export function sendDocument(
  request: FastifyRequest,
  reply: FastifyReply,
  document: Document,
  flavour = flavourOf(request),
  { type, encoding }: Media = requireMedia(request, flavour),
): Promise<FastifyReply> {
  return sendStream(request, reply.type(type), writeDocument(document, { flavour, encoding }));
}

function toRestconfError(error: unknown, request: FastifyRequest): RestconfError {
  const as = (tag: ErrorTag, status: number): RestconfError =>
    new RestconfError(tag, errorMessage(error), { status });
  if (error instanceof RestconfError) return error;
  if (error instanceof AccessError) return as('access-denied', error.statusCode);
  if (error instanceof StoreUnavailableError || error instanceof BusUnavailableError) {
    return as('operation-failed', 503);
  }
  if (errorCode(error) === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    return new RestconfError('too-big', `The body is larger than ${request.routeOptions.bodyLimit} bytes`);
  }
  if (errorCode(error) === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') return unsupportedType(request);
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status < 500) return as('malformed-message', status);
  if (status === 503) return as('operation-failed', status);
  request.log.error({ err: error, method: request.method, url: request.url }, 'a request failed');
  return new RestconfError('operation-failed', "Internal error: see the gateway's log");
}

/** OpenDaylight gives absent data as 404 `application` on legacy URLs, and as 409 `protocol` on the others. */
export function sendError(
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
  dataMissingIs404: boolean,
): Promise<FastifyReply> {
  const { tag, statusCode, message, path } = toRestconfError(error, request);
  const flavour = flavourOf(request);
  const isMissing = tag === 'data-missing';
  const isApplication = isMissing ? flavour === 'legacy' : tag === 'operation-failed';
  reply.code(isMissing && flavour === 'rfc8040' && !dataMissingIs404 ? 409 : statusCode);
  if (statusCode === 503) reply.header('retry-after', '1');
  const entry = {
    'error-type': isApplication ? 'application' : 'protocol',
    'error-tag': tag,
    'error-path': path,
    'error-message': message,
  };
  // The body is `errors` without a prefix in both flavours, which is how legacy JSON writes it.
  const document = { name: 'ietf-restconf:errors', value: { error: [entry] } };
  return sendDocument(
    request,
    reply,
    document,
    'legacy',
    acceptedMedia(request, flavour) ?? defaultMedia(flavour),
  );
}
