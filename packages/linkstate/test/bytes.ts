// Messages built by hand from the RFCs' diagrams, with none of the product's encoders.

/** Hexadecimal text, in which spaces mean nothing. */
export const bytes = (...parts: string[]) => Buffer.from(parts.join('').replaceAll(' ', ''), 'hex');

export const number = (value: number, size: number) => value.toString(16).padStart(2 * size, '0');
export const ascii = (text: string) => Buffer.from(text).toString('hex');

const sized = (size: number, parts: string[]) => number(bytes(...parts).length, size) + parts.join('');

export const tlv = (code: number, ...value: string[]) => number(code, 2) + sized(2, value);

export const attribute = (flags: number, type: number, ...value: string[]) =>
  number(flags, 1) + number(type, 1) + sized(flags & 0x10 ? 2 : 1, value);

export const nlri = (type: number, protocol: number, ...tlvs: string[]) =>
  tlv(type, number(protocol, 1), number(0, 8), ...tlvs);

export const ISIS = 2;
export const OSPF = 3;

export const local = (id = '000000000001') => tlv(256, tlv(512, '0000fde8'), tlv(515, id));
export const remote = (id = '000000000002') => tlv(257, tlv(512, '0000fde8'), tlv(515, id));

export const NODE = nlri(1, ISIS, local());
export const OTHER_NODE = nlri(1, ISIS, local('000000000009'));
export const LINK = nlri(2, ISIS, local(), remote());
export const OSPF_LINK = nlri(2, OSPF, local('0a000001'), remote('0a000002'));

export const ORIGIN = attribute(0x40, 1, '00');
export const AS_PATH = attribute(0x40, 2);
export const reach = (...nlris: string[]) => attribute(0x90, 14, '4004 47 04 0a000001 00', ...nlris);
export const unreach = (...nlris: string[]) => attribute(0x90, 15, '4004 47', ...nlris);
export const linkState = (...tlvs: string[]) => attribute(0x90, 29, ...tlvs);

/** An UPDATE with the given body. */
export const message = (...body: string[]) =>
  bytes('ff'.repeat(16), number(19 + bytes(...body).length, 2), '02', ...body);

export const update = (...attributes: string[]) => message('0000', sized(2, attributes));

/** A sound announcement, followed by further attributes. */
export const announcement = (route: string, ...attributes: string[]) =>
  update(ORIGIN, AS_PATH, reach(route), ...attributes);
