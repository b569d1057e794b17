import { describe, expect, test } from 'vitest';
import { collisionSurvivor, LINK_STATE_FAMILY, Notifications, transition } from '../src/index.ts';

const IPV4 = { afi: 1, safi: 1 };
const open = (bgpId, capabilities = {}, rest = {}) => ({
  as: 64496,
  holdTime: 90,
  bgpId,
  capabilities: { families: [LINK_STATE_FAMILY], fourOctetAs: 64496, ...capabilities },
  ...rest,
});
const settings = { local: open('10.0.0.1'), peerAs: 64496, connectRetry: 30 };
const remote = open('10.0.0.2', {}, { holdTime: 9 });
const receiveOpen = (theirs, local = settings.local, peerAs = 64496) =>
  transition({ name: 'OPENSENT' }, { type: 'open', open: theirs }, { ...settings, local, peerAs });
const { negotiated } = receiveOpen(remote).state;

const EVENTS = {
  start: { type: 'start' },
  startPassive: { type: 'start-passive', dialAfter: 5 },
  stop: { type: 'stop', reason: { cause: 'reset', text: '', sent: Notifications.administrativeReset } },
  retryTimer: { type: 'timer-expired', timer: 'connect-retry' },
  holdTimer: { type: 'timer-expired', timer: 'hold' },
  keepaliveTimer: { type: 'timer-expired', timer: 'keepalive' },
  connected: { type: 'tcp-connected' },
  failed: { type: 'tcp-failed', text: '' },
  open: { type: 'open', open: remote },
  badOpen: { type: 'open', open: { ...remote, as: 1 } },
  badMessage: { type: 'message-error', text: '', notification: Notifications.badMessageLength },
  notification: { type: 'notification', notification: Notifications.administrativeShutdown },
  keepalive: { type: 'keepalive' },
  update: { type: 'update' },
  refresh: { type: 'route-refresh' },
};

// Read off RFC 4271 section 8.2.2 and RFC 6608: the next state, then the effects. `close` shows what is sent.
const DIAL = 'CONNECT connect-retry=30 dial';
const SEND_OPEN = 'OPENSENT connect-retry=0 send-open hold=240';
const DROP = 'IDLE close';
const STATES = ['IDLE', 'CONNECT', 'ACTIVE', 'OPENSENT', 'OPENCONFIRM', 'ESTABLISHED'];
// biome-ignore format: a table
const TABLE = {
  start:          [DIAL, 'CONNECT', 'ACTIVE', 'OPENSENT', 'OPENCONFIRM', 'ESTABLISHED'],
  startPassive:   ['ACTIVE connect-retry=5', 'CONNECT', 'ACTIVE', 'OPENSENT', 'OPENCONFIRM', 'ESTABLISHED'],
  stop:           ['IDLE', DROP, DROP, `${DROP} 6/4`, `${DROP} 6/4`, `${DROP} 6/4`],
  retryTimer:     ['IDLE', DIAL, DIAL, `${DROP} 5/0`, `${DROP} 5/0`, `${DROP} 5/0`],
  holdTimer:      ['IDLE', DROP, DROP, `${DROP} 4/0`, `${DROP} 4/0`, `${DROP} 4/0`],
  keepaliveTimer: ['IDLE', DROP, DROP, `${DROP} 5/0`, 'OPENCONFIRM send-keepalive keepalive=3', 'ESTABLISHED send-keepalive keepalive=3'],
  connected:      ['IDLE', SEND_OPEN, SEND_OPEN, 'OPENSENT', 'OPENCONFIRM', 'ESTABLISHED'],
  failed:         ['IDLE', DROP, DROP, 'ACTIVE close connect-retry=30', DROP, DROP],
  open:           ['IDLE', DROP, DROP, 'OPENCONFIRM send-keepalive keepalive=3 hold=9', `${DROP} 5/2 01`, `${DROP} 5/3 01`],
  badOpen:        ['IDLE', DROP, DROP, `${DROP} 2/2`, `${DROP} 5/2 01`, `${DROP} 5/3 01`],
  badMessage:     ['IDLE', DROP, DROP, `${DROP} 1/2`, `${DROP} 1/2`, `${DROP} 1/2`],
  notification:   ['IDLE', DROP, DROP, DROP, DROP, DROP],
  keepalive:      ['IDLE', DROP, DROP, `${DROP} 5/1 04`, 'ESTABLISHED hold=9 established', 'ESTABLISHED hold=9'],
  update:         ['IDLE', DROP, DROP, `${DROP} 5/1 02`, `${DROP} 5/2 02`, 'ESTABLISHED hold=9'],
  refresh:        ['IDLE', DROP, DROP, `${DROP} 5/1 05`, `${DROP} 5/2 05`, 'ESTABLISHED hold=9'],
};

function showEffect(effect) {
  if (effect.type === 'set-timer') return `${effect.timer}=${effect.seconds}`;
  const sent = effect.reason?.sent;
  return sent ? `close ${sent.code}/${sent.subcode} ${sent.data?.toString('hex') ?? ''}`.trim() : effect.type;
}
const show = ({ state, effects }) => [state.name, ...effects.map(showEffect)].join(' ');

describe.each(STATES)('in %s', (name) => {
  test.each(Object.keys(EVENTS))('%s', (event) => {
    const step = transition(Object.freeze({ name, negotiated }), EVENTS[event], settings);
    expect(show(step)).toBe(TABLE[event][STATES.indexOf(name)]);
  });
});

describe('negotiation', () => {
  test.each([
    ['a hold time of 1', { holdTime: 1 }, `${DROP} 2/6`],
    ['a hold time of 2', { holdTime: 2 }, `${DROP} 2/6`],
    ['a hold time of 3', { holdTime: 3 }, 'OPENCONFIRM send-keepalive keepalive=1 hold=3'],
    ['a hold time of 0', { holdTime: 0 }, 'OPENCONFIRM send-keepalive keepalive=0 hold=0'],
    ['a hold time above ours', { holdTime: 180 }, 'OPENCONFIRM send-keepalive keepalive=30 hold=90'],
    ['a zero identifier', { bgpId: '0.0.0.0' }, `${DROP} 2/3`],
    ['our identifier', { bgpId: '10.0.0.1' }, `${DROP} 2/3`],
    ['no link-state', { capabilities: { families: [IPV4] } }, `${DROP} 2/7 010440040047`],
  ])('%s', (_, change, expected) => {
    expect(show(receiveOpen({ ...remote, ...change }))).toBe(expected);
  });

  test('an external peer may have our identifier', () => {
    expect(receiveOpen(open('10.0.0.1', {}, { as: 65000 }), settings.local, 65000).state.name).toBe(
      'OPENCONFIRM',
    );
  });

  const addPath = (send, receive, family = LINK_STATE_FAMILY) => ({
    addPath: [{ ...family, send, receive }],
  });
  const restart = (...families) => ({ gracefulRestart: { restarting: false, restartTime: 9, families } });
  const both = { families: [IPV4, LINK_STATE_FAMILY] };
  test.each([
    [addPath(false, true), addPath(true, false), { addPath: true }],
    [addPath(false, true), addPath(false, true), { addPath: false }],
    [addPath(false, true), addPath(true, true, IPV4), { addPath: false }],
    [{}, addPath(true, true), { addPath: false }],
    [restart(), restart(LINK_STATE_FAMILY), { gracefulRestart: true }],
    [restart(), restart(IPV4), { gracefulRestart: false }],
    [{}, restart(LINK_STATE_FAMILY), { gracefulRestart: false }],
    [{}, {}, { twoOctetAs: false }],
    [{}, { fourOctetAs: undefined }, { twoOctetAs: true }],
    [both, both, { otherFamilies: [IPV4] }],
    [both, {}, { otherFamilies: [] }],
    [{}, both, { otherFamilies: [] }],
  ])('ours %j and theirs %j give %j', (ours, theirs, expected) => {
    expect(receiveOpen(open('10.0.0.2', theirs), open('10.0.0.1', ours)).state.negotiated).toMatchObject(
      expected,
    );
  });
});

test('a collision is won by the higher identifier as an unsigned number, then by the higher AS', () => {
  expect(collisionSurvivor(open('10.0.0.10'), open('10.0.0.9'))).toBe('outbound');
  expect(collisionSurvivor(open('10.0.0.1'), open('200.0.0.1'))).toBe('inbound');
  expect(collisionSurvivor(open('10.0.0.1'), open('10.0.0.1', {}, { as: 1 }))).toBe('outbound');
  expect(collisionSurvivor(open('10.0.0.1'), open('10.0.0.1', {}, { as: 65000 }))).toBe('inbound');
});
