import { eventually } from './wait.ts';

export interface RequestOptions {
  method?: string;
  /** An object goes as JSON. Text that starts with `<` goes as XML, other text as JSON. */
  body?: string | Buffer | object;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

const PROTOCOLS =
  '/rests/data/openconfig-network-instance:network-instances/network-instance=global-bgp/protocols';
const LINK_STATE = { 'afi-safis': { 'afi-safi': [{ 'afi-safi-name': 'LINKSTATE' }] } };

function speakerPath(speaker: string): string {
  return `${PROTOCOLS}/protocol=openconfig-policy-types:BGP,${encodeURIComponent(speaker)}`;
}

/** Speaks RESTCONF to a gateway as `admin`. */
export class GatewayClient {
  readonly url: string;
  readonly authorization: string;

  constructor(url: string, password = 'admin') {
    this.url = url;
    this.authorization = `Basic ${Buffer.from(`admin:${password}`).toString('base64')}`;
  }

  request(path: string, { body, headers, ...options }: RequestOptions = {}): Promise<Response> {
    const sent =
      body === undefined || typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const all = new Headers(headers);
    if (!all.has('authorization')) all.set('authorization', this.authorization);
    if (sent !== undefined && !all.has('content-type')) {
      all.set('content-type', /^\s*</.test(sent.toString()) ? 'application/xml' : 'application/json');
    }
    return fetch(this.url + path, { ...options, body: sent, headers: all });
  }

  /** The JSON body, if any. Any status but 2xx throws. */
  async json<T = unknown>(path: string, options: RequestOptions = {}): Promise<T> {
    const response = await this.request(path, {
      ...options,
      headers: { accept: 'application/json', ...options.headers },
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${options.method ?? 'GET'} ${path} gave ${response.status}: ${text}`);
    return JSON.parse(text || 'null');
  }

  async addSpeaker(name: string, { as = 65000, routerId = '192.0.2.2' } = {}): Promise<void> {
    const bgp = { global: { config: { 'router-id': routerId, as }, ...LINK_STATE } };
    const protocol = {
      identifier: 'openconfig-policy-types:BGP',
      name,
      'bgp-openconfig-extensions:bgp': bgp,
    };
    await this.json(PROTOCOLS, { method: 'POST', body: { protocol: [protocol] } });
  }

  /** A passive iBGP link-state neighbour. `members` are OpenConfig's, such as `{ config: { 'peer-as': 1 } }`. */
  async addNeighbor(speaker: string, address: string, members: object = {}): Promise<void> {
    const neighbor = {
      'neighbor-address': address,
      transport: { config: { 'passive-mode': true } },
      ...LINK_STATE,
    };
    await this.json(`${this.bgpPath(speaker)}/neighbors`, {
      method: 'POST',
      body: { neighbor: [{ ...neighbor, ...members }] },
    });
  }

  /** The RFC 8040 path of a speaker's `bgp` container. */
  bgpPath(speaker: string): string {
    return `${speakerPath(speaker)}/bgp-openconfig-extensions:bgp`;
  }

  async totalPrefixes(speaker: string): Promise<number> {
    const leaf = await this.json<object>(`${this.bgpPath(speaker)}/global/state/total-prefixes`);
    return Number(Object.values(leaf)[0]);
  }

  waitForRoutes(speaker: string, count: number): Promise<void> {
    return eventually(async () => {
      const found = await this.totalPrefixes(speaker);
      if (found !== count) throw new Error(`${speaker} has ${found} routes, not ${count}`);
    });
  }
}
