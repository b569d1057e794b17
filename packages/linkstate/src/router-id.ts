/** The forms of the IGP Router-ID (RFC 9552 section 5.2.1.4), and IS-IS identifiers as people write them. */
import { type Hex, parseAddress } from '@bgpls/bgp';

export type IgpRouterId =
  | { form: 'isis-node'; systemId: string }
  | { form: 'isis-pseudonode'; systemId: string; psn: number }
  | { form: 'ospf-node'; routerId: string }
  /** In OSPFv3 `lanInterface` is an interface ID, shown dotted. */
  | { form: 'ospf-pseudonode'; routerId: string; lanInterface: string }
  | { form: 'ipv6'; address: string };

const SYSTEM_ID = /^([0-9a-f]{4}\.[0-9a-f]{4}\.[0-9a-f]{4})(?:\.([0-9a-f]{2}))?$/i;

/** Takes a decoded `igpRouterId` or `neighbor` apart. An IS-IS ID whose seventh octet is zero is a router. */
export function parseIgpRouterId(text: string): IgpRouterId {
  const [, systemId, seventh = '0'] = SYSTEM_ID.exec(text) ?? [];
  if (systemId) {
    const psn = Number.parseInt(seventh, 16);
    return psn === 0 ? { form: 'isis-node', systemId } : { form: 'isis-pseudonode', systemId, psn };
  }
  if (text.includes(':')) return { form: 'ipv6', address: text };
  const [routerId = text, lanInterface] = text.split('-');
  return lanInterface ? { form: 'ospf-pseudonode', routerId, lanInterface } : { form: 'ospf-node', routerId };
}

/** The octets of an `igpRouterId`, a `neighbor` or a `systemId`. Throws on other text. */
export function igpRouterIdBytes(text: string): Buffer {
  if (SYSTEM_ID.test(text)) return Buffer.from(text.replaceAll('.', ''), 'hex');
  const [first, second, ...rest] = text.split('-').map(parseAddress);
  if (first && !text.includes('-')) return first;
  if (first?.length === 4 && second?.length === 4 && rest.length === 0) return Buffer.concat([first, second]);
  throw new RangeError(`${JSON.stringify(text)} is not an IGP router ID`);
}

/** `490001` as `49.0001`. */
export function formatIsisArea(area: Hex): string {
  return [area.slice(0, 2), ...(area.slice(2).match(/.{1,4}/g) ?? [])].join('.');
}
