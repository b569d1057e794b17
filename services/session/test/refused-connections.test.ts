import { expect, test } from 'vitest';
import { RefusedConnections } from '../src/refused-connections.ts';

const MINUTE = 60_000;

test('a scan leaves only the latest addresses, and a router that keeps dialling stays among them', () => {
  const refused = new RefusedConnections();
  for (let host = 0; host < 1000; host++) {
    refused.add(`2001:db8::${host}`, '2001:db8:1::1', host);
    if (host % 10 === 9) refused.add('198.51.100.1', '198.51.100.10', host);
  }
  const list = refused.list(1000);
  expect(list).toHaveLength(20);
  expect(list.slice(0, 2)).toEqual([
    { address: '198.51.100.1', localAddress: '198.51.100.10', at: 999, attempts: 100 },
    { address: '2001:db8::999', localAddress: '2001:db8:1::1', at: 999, attempts: 1 },
  ]);
});

test('an address is forgotten ten minutes after its last attempt', () => {
  const refused = new RefusedConnections();
  refused.add('198.51.100.1', '198.51.100.10', 0);
  expect(refused.list(10 * MINUTE - 1)).toHaveLength(1);
  expect(refused.list(10 * MINUTE)).toEqual([]);
  refused.add('198.51.100.1', '198.51.100.10', 11 * MINUTE);
  expect(refused.list(11 * MINUTE)).toMatchObject([{ attempts: 1 }]);
});
