import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { AccessError } from './access-error.ts';

/** A host without its port, brackets or final dot. */
export function hostName(host: string): string {
  const [, bracketed, plain] = /^\[(.*)\](?::\d*)?$|^(.*?)\.?(?::\d*)?$/s.exec(host) ?? [];
  return (bracketed ?? plain ?? '').toLowerCase();
}

/** DNS rebinding needs a name that the other site controls, and that name arrives as `Host`. */
export function checkHost({ headers }: IncomingMessage, allowed: ReadonlySet<string>): void {
  const name = hostName(headers.host ?? 'localhost');
  const isOurs = isIP(name) !== 0 || /(^|\.)localhost$/.test(name) || name === hostname().toLowerCase();
  if (isOurs || allowed.has(name)) return;
  throw new AccessError(403, `This server is not called ${JSON.stringify(name)}: see --allowed-hosts`);
}

function isFromOtherSite({ headers }: IncomingMessage): boolean {
  const site = headers['sec-fetch-site'];
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  // Browsers send Sec-Fetch-Site only to HTTPS and loopback, but Origin with every write.
  const { origin, host = '' } = headers;
  return origin !== undefined && origin.replace(/^https?:\/\//, '').toLowerCase() !== host.toLowerCase();
}

/** A browser adds its remembered login to any page's requests. All that another site may do is link here. */
export function checkSite(request: IncomingMessage): void {
  const isLink = request.method === 'GET' && request.headers['sec-fetch-dest'] === 'document';
  if (!isLink && isFromOtherSite(request)) {
    throw new AccessError(403, 'Requests from a page on another site are refused');
  }
}
