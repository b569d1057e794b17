import { errorCode, errorMessage } from '@bgpls/runtime/base';

const NOT_HTTP = "is that the gateway's HTTP port? See --url";

const REASONS: [code: RegExp, reason: string][] = [
  [/^ECONNREFUSED$/, 'is bgpls running there? See --url'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, 'the name does not resolve'],
  [/^(EHOSTUNREACH|ENETUNREACH)$/, 'there is no route to it'],
  [/^ETIMEDOUT$/, 'it does not answer'],
  [/^(ECONNRESET|EPIPE)$/, `it closed the connection; ${NOT_HTTP}`],
  [/^HPE_/, `it does not speak HTTP; ${NOT_HTTP}`],
];

const UNTRUSTED = /SELF_SIGNED|^UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)/;

/** Why a request got no response. */
export function explainFailure(error: unknown): string {
  const [code, message] = [errorCode(error) ?? '', errorMessage(error)];
  if (/wrong version number|packet length too long/.test(message))
    return 'it does not speak TLS; try http://';
  if (UNTRUSTED.test(code)) return `${message}; --ca-file names certificates to trust`;
  return REASONS.find(([codes]) => codes.test(code))?.[1] ?? message;
}

/** The gateway words a refusal for any client. This adds the flag that mends it. */
export function flagHint(status: number, message: string): string {
  if (status === 401) return ' (see --user, and BGPLS_PASSWORD or --password-file)';
  if (message.startsWith('there are several speakers')) return ' (see --speaker)';
  return message.endsWith('AS number is required') ? '; give it with --as' : '';
}
