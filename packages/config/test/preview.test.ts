import { expect, test } from 'vitest';
import { previewImport, readConfigFile } from '../src/index.ts';

const LINK_STATE = { 'afi-safis': { 'afi-safi': [{ 'afi-safi-name': 'LINKSTATE' }] } };
const peer = (address, config = {}, more = {}) => ({
  'neighbor-address': address,
  config,
  ...LINK_STATE,
  ...more,
});

function file(neighbor, as = 65000) {
  const bgp = { global: { config: { as, 'router-id': '10.0.0.1' } }, neighbors: { neighbor } };
  const protocols = { protocol: [{ identifier: 'BGP', name: 'core', bgp }] };
  return Buffer.from(
    JSON.stringify({ 'network-instances': { 'network-instance': [{ name: 'global-bgp', protocols }] } }),
  );
}

const KEYED = peer('::1', { 'has-password': true });
const RUNNING = file([KEYED, peer('::2', { description: 'old' })]);
const preview = (bytes, merge = false) => previewImport(RUNNING, readConfigFile(bytes), merge);

test('an export changes nothing, keys included', () => {
  expect(preview(RUNNING)).toEqual([]);
});

test('each change is named, and then each session that it touches', () => {
  const slower = { ...KEYED, timers: { config: { 'hold-time': 180 } } };
  expect(preview(file([slower, peer('::3')]))).toEqual([
    'set speaker core, peer ::1, timers, hold-time to 180',
    'remove speaker core, peer ::2',
    'add speaker core, peer ::3',
    'restart the session with ::1',
    'end the session with ::2',
    'start a session with ::3',
  ]);
  expect(preview(file([peer('::2', { description: 'new' })]), true)).toEqual([
    'set speaker core, peer ::2, description to "new", from "old"',
  ]);
  expect(preview(file([], 1), true)).toEqual([
    'set speaker core, global, as to 1, from 65000',
    'restart the session with ::1',
    'restart the session with ::2',
  ]);
});

test('a key is never shown, and the loss of one is', () => {
  expect(preview(file([peer('::1', { 'auth-password': 's3cret' })]), true)).toEqual([
    'set speaker core, peer ::1, auth-password',
    'restart the session with ::1, if that is a new key',
  ]);
  expect(preview(file([peer('::1')]))).toContain('unset speaker core, peer ::1, auth-password');
});

test('it refuses what the import would', () => {
  expect(() => preview(file([peer('::2', { 'has-password': true })]))).toThrow('no password is stored');
});
