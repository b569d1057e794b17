/** A refused request, with the status and the headers to answer it with. */
export class AccessError extends Error {
  override name = 'AccessError';
  readonly statusCode: 401 | 403 | 429;
  readonly headers: Record<string, string>;

  constructor(statusCode: 401 | 403 | 429, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.statusCode = statusCode;
    this.headers = headers;
  }
}
