import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeKeepalive, encodeOpen, frameMessage, LINK_STATE_FAMILY, Notifications } from '@bgpls/bgp';
import { findRecordings, readCapture } from '@bgpls/capture';
import { ipPacket, pcapFile, segmentsOf } from '@bgpls/capture/testing';
import { encodeAnnouncement, encodeEndOfRib } from '@bgpls/linkstate';
import { referenceWorkload, SimulatedPeer } from '@bgpls/simulator';
import { cliProcess, freePort, runCli, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readTarget } from '../src/router/session.ts';

const ROUTES = [...referenceWorkload({ routers: 2 })];
const ADD_PATH = [{ ...LINK_STATE_FAMILY, send: true, receive: true }];
const IPV4_UPDATE = frameMessage(2, Buffer.from('0000000e400101004002004003040a000001080a', 'hex'));

const updates = (options) =>
  ROUTES.map(({ nlri, ...rest }) => encodeAnnouncement({ nlri: [nlri], ...rest }, options));
const UPDATES = updates();

function open(as, bgpId) {
  return encodeOpen({
    as,
    bgpId,
    holdTime: 180,
    capabilities: { families: [LINK_STATE_FAMILY], fourOctetAs: as },
  });
}

/** The collector speaks first, and a second router sends less than the first. */
const CAPTURE = pcapFile(
  [
    [
      [open(65_000, '10.9.9.9'), encodeKeepalive()],
      ['10.0.0.2', 179],
      ['10.0.0.1', 40_000],
    ],
    [[UPDATES[0]], ['10.0.0.3', 40_000], ['10.0.0.2', 179]],
    [
      [open(70_000, '10.1.2.3'), encodeKeepalive(), IPV4_UPDATE, ...UPDATES],
      ['10.0.0.1', 40_000],
      ['10.0.0.2', 179],
    ],
  ].flatMap(([messages, from, to]) =>
    segmentsOf(Buffer.concat(messages), 1400, { sequence: 1, from, to }).map(ipPacket),
  ),
);

function saved(bytes) {
  const file = join(temporaryDirectory(), 'capture');
  writeFileSync(file, bytes);
  return file;
}

async function collector(options) {
  const listener = await SimulatedPeer.listen({ as: 65_000, ...options });
  onTestFinished(() => listener.close());
  return { to: ['--to', `127.0.0.1:${listener.port}`], session: listener.accept() };
}

async function play(args) {
  const command = cliProcess(args, /^Sent /, {});
  onTestFinished(() => command.kill());
  await command.restart();
  return command;
}

async function received(peer, count) {
  await waitFor(() => peer.received.length > count);
  return peer.received.slice(1);
}

describe('bgpls replay', () => {
  test('plays the busiest router as it presented itself, and stays until it is interrupted', async () => {
    const { to, session } = await collector();
    const command = await play(['replay', saved(CAPTURE), ...to]);
    const peer = await session;
    expect(peer.remoteOpen).toMatchObject({ as: 70_000, bgpId: '10.1.2.3' });
    expect(await received(peer, UPDATES.length + 1)).toEqual([...UPDATES, encodeEndOfRib()]);
    expect(command.logs()).toContain('Left out: 1 UPDATE of other families');
    expect(command.logs()).toContain('1 link-state UPDATE from 10.0.0.3');
    await command.stop();
    expect(await command.ended).toBe('exit code 0');
    expect((await peer.closed).notification).toEqual(Notifications.administrativeShutdown);
  });

  test('takes flags over the capture, and fails when the collector ends the session', async () => {
    const { to, session } = await collector();
    const command = await play(['replay', saved(CAPTURE), ...to, '--as', '1.10', '--router-id', '10.7.7.7']);
    const peer = await session;
    expect(peer.remoteOpen).toMatchObject({ as: 65_546, bgpId: '10.7.7.7' });
    await peer.close(Notifications.maximumPrefixes);
    expect(await command.ended).toBe('exit code 1');
    expect(command.logs()).toContain('ended: NOTIFICATION cease: maximum number of prefixes reached');
  });

  test('negotiates ADD-PATH for UPDATEs that have path IDs, or says that it cannot', async () => {
    const withIds = updates({ pathId: 5 });
    const file = saved(Buffer.concat(withIds));
    const willing = await collector({ capabilities: { addPath: ADD_PATH } });
    await play(['replay', file, ...willing.to]);
    const peer = await willing.session;
    expect(peer.remoteOpen).toMatchObject({ as: 65_000, capabilities: { addPath: [{ send: true }] } });
    expect(await received(peer, withIds.length + 1)).toEqual([...withIds, encodeEndOfRib()]);

    const { stderr } = await runCli(['replay', file, ...(await collector()).to]);
    expect(stderr).toContain('the capture uses ADD-PATH, which the collector does not accept');
  });

  test('says so when nothing listens, or the collector lacks the family', async () => {
    const port = await freePort();
    expect(await runCli(['replay', '-', '--to', `127.0.0.1:${port}`], { input: CAPTURE })).toMatchObject({
      code: 1,
      stderr: `bgpls: no session with 127.0.0.1:${port}: nothing listens there\n`,
    });
    const { to } = await collector({ capabilities: { families: [{ afi: 1, safi: 1 }] } });
    expect((await runCli(['replay', '-', ...to], { input: CAPTURE })).stderr).toContain(
      'does not offer the link-state',
    );
  });

  test('can choose another sender, and names the senders there are', () => {
    const capture = readCapture(CAPTURE);
    expect(findRecordings(capture, '10.0.0.3')).toMatchObject([{ updates: [UPDATES[0]] }]);
    expect(() => findRecordings(capture, '10.0.0.2')).toThrow('they come from 10.0.0.3, 10.0.0.1');
    expect(() => findRecordings(readCapture(Buffer.concat(UPDATES)), 'r1')).toThrow('has no addresses');
    expect(() => findRecordings(readCapture(IPV4_UPDATE))).toThrow('has no link-state UPDATE');
  });
});

describe('the session flags', () => {
  test.each([
    ['collector.example:179', 'collector.example', 179],
    ['localhost', 'localhost', 1790],
    ['[::1]:179', '::1', 179],
    ['2001:DB8::1', '2001:db8::1', 1790],
  ])('--to %s', (to, host, port) => {
    expect(readTarget({ to })).toMatchObject({ host, port });
  });

  test.each([
    [{ to: '1790' }, '--to must be HOST:PORT'],
    [{ to: 'localhost:70000' }, '--to must be HOST:PORT'],
    [{ as: '4294967296' }, '--as must be'],
    [{ as: '1.65536' }, '--as must be'],
    [{ routerId: '::1' }, '--router-id must'],
    [{ localAddress: 'eth0' }, '--local-address must'],
  ])('%j is refused', (settings, reason) => {
    expect(() => readTarget({ to: 'localhost', ...settings })).toThrow(reason);
  });
});
