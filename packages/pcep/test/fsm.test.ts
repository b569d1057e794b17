import { expect, test } from 'vitest';
import { Errors, errorMessageOf, faultInRouterOpen, openOf, transition } from '../src/index.ts';

const open = (changes = {}) =>
  openOf(
    { keepalive: 30, deadTimer: 120, update: true, instantiation: true, associationTypes: [], ...changes },
    1,
  );
const got = (type, ...objects) => ({ type: 'message', message: { type, objects } });
const expired = (timer) => ({ type: 'expired', timer });
const UP = [got('Open', open({ deadTimer: 40 })), got('Keepalive')];
const PROPOSAL = got('PCErr', ...errorMessageOf(Errors.negotiableSession, open({ keepalive: 5 })).objects);

/** The state after the events, and the effects of the last one in a few words each. */
function play(events) {
  let [state, effects] = transition({ name: 'idle' }, { type: 'connected', open: open() });
  for (const event of events) [state, effects] = transition(state, event, faultInRouterOpen);
  const words = effects.map(({ type, message, timer, seconds }) => {
    if (type === 'timer') return `${timer} ${seconds}`;
    if (type !== 'send') return type;
    const { type: error, value, reason } = message.objects.at(-1) ?? {};
    return [message.type, error, value, reason].filter((part) => part !== undefined).join(' ');
  });
  return [state.name, ...words].join(', ');
}

test.each([
  ['opening, Open, wait 60', []],
  ['opening, Keepalive, wait 60', UP.slice(0, 1)],
  ['up, wait 0, keepalive 30, dead 40, up', UP],
  ['up, wait 0, keepalive 30, dead 0, up', [got('Open', open({ keepalive: 0 })), got('Keepalive')]],
  ['up, wait 0, keepalive 5, dead 40, up', [UP[0], PROPOSAL, UP[1]]],
  ['closed, PCErr 1 6, close', [UP[0], PROPOSAL, PROPOSAL]],
  ['closed, PCErr 1 2, close', [expired('wait')]],
  ['closed, PCErr 1 7, close', [UP[0], expired('wait')]],
  ['closed, PCErr 1 1, close', [got('Keepalive')]],
  ['closed, PCErr 1 1, close', [UP[0], got('PCRpt')]],
  ['closed, PCErr 1 1, close', [{ type: 'malformed', reason: '' }]],
  ['closed, PCErr 1 8, close', [got('Open', { ...open(), version: 2 })]],
  ['closed, PCErr 10 21, close', [got('Open', open({ msd: 0 }))]],
  ['up, dead 40, deliver', [...UP, got('PCRpt')]],
  ['up, Keepalive, keepalive 30', [...UP, expired('keepalive')]],
  ['closed, Close 2, close', [...UP, expired('dead')]],
  ['closed, Close 3, close', [...UP, { type: 'malformed', reason: '' }]],
  ['closed, Close 1, close', [...UP, { type: 'stop', reason: '' }]],
  ['closed, close', [...UP, got('Close', { kind: 'close', reason: 1 })]],
  ['up, dead 40, unknown-messages 60, PCErr 2 0', [...UP, got(99)]],
  ['closed, Close 5, close', [...UP, ...Array(5).fill(got(99))]],
  [
    'up, dead 40, unknown-messages 60, PCErr 2 0',
    [...UP, ...Array(4).fill(got(99)), expired('unknown-messages'), got(99)],
  ],
])('%s (case %#)', (outcome, events) => {
  expect(play(events)).toBe(outcome);
});
