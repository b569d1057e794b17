import { createHmac, hash } from 'node:crypto';
import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { errorCode, UserError } from '@bgpls/runtime';
import type { Alert } from './body.ts';

const TIMEOUT_MS = 10_000;
/** The receiver is there, and will not take this body. */
const REJECTIONS = [400, 413, 415, 422];

export interface Outcome {
  delivered: boolean;
  rejected?: boolean;
  /** For people. It has no part of the URL. */
  outcome: string;
  retryAfterMs?: number;
}

/** One receiver of alerts. Its URL is a secret, and does not leave this class. */
export class Webhook {
  readonly #url: URL;
  readonly #key: string | undefined;
  /** Stands for the URL in the stored head. */
  readonly id: string;
  /** Its place in the setting, from 1, by which logs and metrics name it. */
  readonly number: number;

  constructor(url: string, number: number, key: string | undefined) {
    if (!URL.canParse(url) || !/^https?:\/\//i.test(url))
      throw new UserError(`BGPLS_WEBHOOK must hold http:// or https:// URLs, and its part ${number} is none`);
    this.#url = new URL(url);
    this.#key = key;
    this.id = hash('sha256', url, 'hex').slice(0, 16);
    this.number = number;
  }

  /** It never throws, and follows no redirection. */
  async post(alert: Alert, signal?: AbortSignal): Promise<Outcome> {
    const body = JSON.stringify(alert);
    const signature = this.#key && `sha256=${createHmac('sha256', this.#key).update(body).digest('hex')}`;
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'bgpls',
      'bgpls-alert-id': alert.id,
      ...(signature && { 'bgpls-signature': signature }),
    };
    const timeout = AbortSignal.timeout(TIMEOUT_MS);
    try {
      const send = this.#url.protocol === 'https:' ? httpsRequest : httpRequest;
      const request = send(this.#url, { method: 'POST', headers, signal: timeout, agent: false });
      const cancel = (): void => void request.destroy(new Error('cancelled'));
      signal?.addEventListener('abort', cancel);
      request.on('error', () => {}).on('close', () => signal?.removeEventListener('abort', cancel));
      const [response] = (await once(request.end(body), 'response')) as [IncomingMessage];
      const { statusCode: status = 0, headers: answered } = response.on('error', () => {}).resume();
      return {
        delivered: status >= 200 && status < 300,
        rejected: REJECTIONS.includes(status),
        outcome: `it answered ${status}`,
        retryAfterMs: 1000 * Number(answered['retry-after']) || undefined,
      };
    } catch (error) {
      const cause = timeout.aborted
        ? `no answer in ${TIMEOUT_MS / 1000} s`
        : (errorCode(error) ?? 'unknown cause');
      return { delivered: false, outcome: `it cannot be reached: ${cause}` };
    }
  }
}
