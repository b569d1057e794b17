/** RFC 8040 section 7. The status of `data-missing` also depends on the flavour. */
const STATUS = {
  'malformed-message': 400,
  'invalid-value': 400,
  'unknown-element': 400,
  'missing-element': 400,
  'bad-element': 400,
  'access-denied': 403,
  'data-missing': 404,
  'data-exists': 409,
  'in-use': 409,
  'resource-denied': 409,
  'too-big': 413,
  'operation-failed': 500,
  'operation-not-supported': 501,
} as const;

export type ErrorTag = keyof typeof STATUS;

/** Quotes a client's text in a message: on one line, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}...` : text);
}

/** A refusal whose message is meant for the client. */
export class RestconfError extends Error {
  readonly tag: ErrorTag;
  readonly statusCode: number;
  /** The node at fault, such as `/neighbor/timers/config/hold-time`. */
  readonly path: string | undefined;

  constructor(tag: ErrorTag, message: string, options: { status?: number; path?: string } = {}) {
    super(message);
    this.name = 'RestconfError';
    this.tag = tag;
    this.statusCode = options.status ?? STATUS[tag];
    this.path = options.path;
  }
}
