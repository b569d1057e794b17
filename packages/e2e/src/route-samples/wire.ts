/** Wire bytes as hex, laid out from the RFCs without the project's encoders. Spaces are for the reader. */
export const ISIS = '02';
export const OSPF = '03';
export const OSPF_V3 = '06';
export const BGP = '07';

export const IPV6_1 = '20010db8 00000000 00000000 00000001';
export const IPV6_2 = '20010db8 00000000 00000000 00000002';

/** An announcement, and what RESTCONF must make of it. */
export interface Sample {
  name: string;
  nlri: string;
  linkState?: string;
  /** Path attributes in place of the usual ones. */
  path?: string;
  /** The route, but for `route-key`, `path-id` and `attributes`. */
  descriptors?: object;
  /** `attributes`, but for the usual ones. */
  attributes?: object;
}

export function bytes(hex: string): Buffer {
  return Buffer.from(hex.replaceAll(' ', ''), 'hex');
}

function uint16(value: number): string {
  return value.toString(16).padStart(4, '0');
}

function withLength(...parts: string[]): string {
  const value = parts.join('');
  return uint16(bytes(value).length) + value;
}

export function tlv(code: number, ...value: string[]): string {
  return uint16(code) + withLength(...value);
}

export function text(value: string): string {
  return Buffer.from(value).toString('hex');
}

let instances = 0;

/** Each call gives a route of its own, in a new routing instance. */
function freshNlri(type: number, protocol: string, ...descriptors: string[]): string {
  instances++;
  const router = protocol === ISIS ? '000000000042' : 'c0a80006';
  return tlv(type, protocol, '0000 0000 0001', uint16(instances), tlv(256, tlv(515, router)), ...descriptors);
}

export const nodeNlri = (protocol = ISIS): string => freshNlri(1, protocol);
export const linkNlri = (protocol = ISIS): string => freshNlri(2, protocol, tlv(257, tlv(512, '00000001')));
export const prefixNlri = (protocol = ISIS): string => freshNlri(3, protocol, tlv(265, '20 0a000001'));
export const srv6SidNlri = (): string => freshNlri(6, ISIS, tlv(518, IPV6_1));
export const srPolicyNlri = (): string =>
  freshNlri(5, '09', tlv(554, '03 00 0000 c0000202 00000064 0000fde8 c0000201 00000001'));

/** ORIGIN IGP, an empty AS_PATH and LOCAL_PREF 100. */
const USUAL_PATH = '400101 00  400200  400504 00000064';

export const USUAL_ATTRIBUTES = {
  origin: { value: 'igp' },
  'as-path': {},
  'local-pref': { pref: 100 },
  'ipv4-next-hop': { global: '198.51.100.1' },
};

function update(...attributes: string[]): Buffer {
  const body = `02 0000 ${withLength(...attributes)}`;
  return bytes('ff'.repeat(16) + uint16(18 + bytes(body).length) + body);
}

export function announcement({ nlri, linkState, path = USUAL_PATH }: Omit<Sample, 'name'>): Buffer {
  const reach = `900e ${withLength('4004 47 04 c6336401 00', nlri)}`;
  return update(path, reach, linkState === undefined ? '' : `901d ${withLength(linkState)}`);
}

export function withdrawal(nlri: string): Buffer {
  return update(`900f ${withLength('4004 47', nlri)}`);
}

export function routeKey(nlri: string): string {
  return bytes(nlri).toString('base64');
}
