export const ERROR_TYPE = 'application/alto-error+json';

type ErrorCode = 'E_SYNTAX' | 'E_MISSING_FIELD' | 'E_INVALID_FIELD_TYPE' | 'E_INVALID_FIELD_VALUE';

/** The `meta` of an error response (RFC 7285 section 8.5.2), to which we add a `message`. */
interface ErrorMeta {
  code?: ErrorCode;
  field?: string;
  value?: string;
  'syntax-error'?: string;
}

export class AltoError extends Error {
  readonly statusCode: number;
  readonly meta: ErrorMeta;
  readonly headers: Record<string, string>;

  constructor(
    statusCode: number,
    message: string,
    meta: ErrorMeta = {},
    headers: Record<string, string> = {},
  ) {
    super(message);
    this.statusCode = statusCode;
    this.meta = meta;
    this.headers = headers;
  }
}

export function invalidValue(field: string, message: string, value?: string): AltoError {
  return new AltoError(400, message, { code: 'E_INVALID_FIELD_VALUE', field, value });
}

export function unavailable(reason: string): AltoError {
  return new AltoError(503, reason, {}, { 'retry-after': '5' });
}
