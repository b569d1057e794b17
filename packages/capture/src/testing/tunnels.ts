// Puts IPv4 packets in tunnels, for tests and the fuzzer. Each gives an IP packet again.

const bytes = (hex: string): Buffer => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const uint16 = (value: number): string => value.toString(16).padStart(4, '0');
const after = (header: string, payload: Buffer): Buffer => Buffer.concat([bytes(header), payload]);

const MACS = '020000000001 020000000002';
const ETHERNET = `${MACS} 0800`;

function ipv4(protocol: string, payload: Buffer, id = 0, place = 0): Buffer {
  return after(
    `4500 ${uint16(20 + payload.length)} ${uint16(id)} ${uint16(place)} 40${protocol} 0000 c6336401 c6336402`,
    payload,
  );
}

function ipv6(protocol: string, payload: Buffer): Buffer {
  const prefix = '20010db8 00000000 00000000 000000';
  return after(`6000 0000 ${uint16(payload.length)} ${protocol}40 ${prefix}01 ${prefix}02`, payload);
}

function udp(port: number, header: string, packet: Buffer): Buffer {
  const payload = after(header, packet);
  return ipv4('11', after(`c000 ${uint16(port)} ${uint16(8 + payload.length)} 0000`, payload));
}

const gre =
  (header: string) =>
  (packet: Buffer): Buffer =>
    ipv4('2f', after(header, packet));

const ERSPAN_II = `1000 88be 00000001 1000 0001 00000000 ${ETHERNET}`;
const vxlan = (packet: Buffer): Buffer => udp(4789, `08000000 00006400 ${ETHERNET}`, packet);

export const TUNNELS: Record<string, (packet: Buffer) => Buffer> = {
  GRE: gre('0000 0800'),
  'GRE with a checksum, a key and a sequence number': gre('b000 0800 00000000 0000002a 00000001'),
  'GRE over IPv6': (packet) => ipv6('2f', after('0000 0800', packet)),
  'Ethernet in GRE': gre(`2000 6558 0000002a ${MACS} 8100 0064 0800`),
  'MPLS in GRE': gre('0000 8847 03e810ff 03e821ff'),
  'ERSPAN I': gre(`0000 88be ${ETHERNET}`),
  'ERSPAN II': gre(ERSPAN_II),
  'ERSPAN III': gre(`1000 22eb 00000001 2000 0001 00000000 0000 0000 ${ETHERNET}`),
  "ERSPAN III with a platform's header": gre(
    `1000 22eb 00000001 2000 0001 00000000 0000 0001 0c000000 00000000 ${ETHERNET}`,
  ),
  'ERSPAN III with an IP packet': gre('1000 22eb 00000001 2000 0001 00000000 0000 0800'),
  VXLAN: vxlan,
  "VXLAN on Linux's port": (packet) => udp(8472, `08000000 00006400 ${ETHERNET}`, packet),
  'VXLAN in ERSPAN': (packet) => gre(ERSPAN_II)(vxlan(packet)),
  'Geneve with an option': (packet) => udp(6081, `0200 6558 00006400 ffff0101 00000000 ${ETHERNET}`, packet),
  'GRE in UDP': (packet) => udp(4754, '0000 0800', packet),
  'MPLS in UDP': (packet) => udp(6635, '03e811ff', packet),
  'IP in IP': (packet) => ipv4('04', packet),
  SRv6: (packet) => ipv6('2b', after(`0402 0400 0000 0000 ${'20'.repeat(16)}`, packet)),
};

/** The packet in ERSPAN, in fragments of 64 octets. */
export function inFragments(packet: Buffer, id: number, version: 4 | 6): Buffer[] {
  const payload = after(ERSPAN_II, packet);
  return Array.from({ length: Math.ceil(payload.length / 64) }, (_, index) => {
    const part = payload.subarray(index * 64, (index + 1) * 64);
    const hasMore = (index + 1) * 64 < payload.length;
    if (version === 4) return ipv4('2f', part, id, index * 8 + (hasMore ? 0x2000 : 0));
    return ipv6('2c', after(`2f00 ${uint16(index * 64 + Number(hasMore))} 0000 ${uint16(id)}`, part));
  });
}
