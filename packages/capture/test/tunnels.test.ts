import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasTool, temporaryDirectory } from '@bgpls/testkit';
import { expect, test } from 'vitest';
import { readCapture } from '../src/index.ts';
import { inFragments, ipPacket, pcapFile, segmentsOf, TUNNELS } from '../src/testing/index.ts';
import { ALL, MESSAGES, read, STREAM } from './support.ts';

const PACKETS = segmentsOf(STREAM, 200).map(ipPacket);

test.each(Object.entries(TUNNELS))('%s', (_name, tunnel) => {
  const file = pcapFile(PACKETS.map(tunnel));
  expect(read(file)).toEqual(ALL);
  expect(readCapture(file).entries[0].direction.from).toEqual({ address: '10.0.0.1', port: 40_000 });
});

test.skipIf(!hasTool('tshark'))(
  'tshark finds the same segment in each of those tunnels, and in the fragments',
  () => {
    const packetFrom = (port) => ipPacket({ payload: MESSAGES[0], sequence: 1, from: ['10.0.0.1', port] });
    // tshark shows such a payload only as data.
    const { 'ERSPAN III with an IP packet': _, ...known } = TUNNELS;
    const ports = Object.keys(known).map((_, index) => 40_000 + index);
    const frames = [
      ...Object.values(known).map((tunnel, index) => tunnel(packetFrom(ports[index]))),
      ...inFragments(packetFrom(4), 1, 4),
      ...inFragments(packetFrom(6), 1, 6),
    ];
    const file = join(temporaryDirectory(), 'tunnels.pcap');
    writeFileSync(file, pcapFile(frames));
    const args = [
      '-r',
      file,
      '-d',
      'udp.port==8472,vxlan',
      '-Y',
      'tcp.len == 319',
      '-T',
      'fields',
      '-e',
      'tcp.srcport',
    ];
    const found = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' });
    expect(found.trim().split('\n').map(Number)).toEqual([...ports, 4, 6]);
  },
);

test('a packet that is mirrored twice counts once', () => {
  expect(
    read(pcapFile(PACKETS.flatMap((packet) => [TUNNELS['ERSPAN II'](packet), TUNNELS.VXLAN(packet)]))),
  ).toEqual(ALL);
});

test.each([4, 6])('fragments of IPv%i are put together, in any order and with repeats', (version) => {
  const fragments = PACKETS.map((packet, id) => inFragments(packet, id, version));
  expect(read(pcapFile(fragments.flat()))).toEqual(ALL);
  expect(read(pcapFile(fragments.flatMap((all) => all.toReversed().flatMap((one) => [one, one]))))).toEqual(
    ALL,
  );
});

test('a lost fragment is a gap, and a later packet with its identifier is not mixed in', () => {
  const [first, ...rest] = PACKETS.map((packet) => inFragments(packet, 7, 4));
  const found = read(pcapFile([...first.slice(0, -1), ...rest.flat()]));
  expect(found.filter((entry) => !entry.startsWith('packet'))).toEqual(ALL.slice(1));
});

test('tunnels are followed eight deep', () => {
  const nested = (depth) =>
    pcapFile(
      PACKETS.map((packet) =>
        Array(depth)
          .fill(TUNNELS.GRE)
          .reduce((inner, tunnel) => tunnel(inner), packet),
      ),
    );
  expect(read(nested(8))).toEqual(ALL);
  expect(() => read(nested(9))).toThrow('no BGP message in this pcap input');
});
