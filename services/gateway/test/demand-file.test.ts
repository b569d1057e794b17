import { expect, test } from 'vitest';
import { readDemandFile } from '../src/api/what-if/demand-file.ts';

const read = (text, encoding) =>
  readDemandFile(Buffer.from(text, encoding)).demands.map(
    ({ from, to, bandwidth }) => `${from} ${to} ${bandwidth}`,
  );
const USUAL = ['r0 r1 2500000000', 'r1 r0 800000000'];

test.each([
  ['a list', 'from,to,bandwidth\nr0,r1,2.5G\nr1,r0,800M\n'],
  ['a list without a header', 'r0,r1,2500000000\nr1,r0,8e8'],
  [
    'a title, semicolons and decimal commas',
    'Busy hour;;\n;;\nSource;Destination;Traffic (Gbit/s)\r\nr0;r1;2,5\r\nr1;r0;0,8\r\n;;\r\n',
  ],
  [
    'other columns in another order',
    'note\tDemand [Mbps]\tDST\tSRC\nx\t2 500\tr1\tr0\n\t800\tr0\tr1\n\t\tr0\tr9',
  ],
  ['marks of thousands', 'from,to,bandwidth\nr0,r1,"2,500,000,000"\nr1,r0,"800,000 kbit/s"'],
  ["Excel's separator line and a margin", 'sep=;\n;from;to;bandwidth\n;r0;r1;2,5E+09\n;r1;r0;800.000.000'],
  ['a matrix', 'Gbit/s,r0,r1\nr0,,2.5\nr1,0.8,-\n'],
  ['a matrix under a title', 'Demands in Mbit/s\n\n ;r0;r1\nr0; ;2500\nr1;800\n'],
  ['a matrix without its corner', 'r0,r1\nr0,,2.5G\nr1,800M,\n'],
  [
    'JSON',
    '{"demands": [{"from": "r0", "to": "r1", "bandwidth": "2.5G"}, {"from": "r1", "to": "r0", "bandwidth": 8e8}]}',
  ],
])('%s gives the demands, in UTF-8 and UTF-16', (_, text) => {
  expect([read(text), read(`\ufeff${text}`, 'utf16le')]).toEqual([USUAL, USUAL]);
});

test('addresses as names are not taken for amounts', () => {
  expect(read('10.0.0.1,10.0.0.2,5')).toEqual(['10.0.0.1 10.0.0.2 5']);
  expect(read(',10.0.0.1,10.0.0.2\n10.0.0.1,,5')).toEqual(['10.0.0.1 10.0.0.2 5']);
});

test.each([
  ['r0;r1;1,500\nr1;r0;20', 'line 1: "1,500" may be 1500 or 1.5'],
  ['r0;r1;1.500', 'line 1: "1.500" may be 1.5 or 1500'],
  ['from,to,bandwidth\nr0,r1,2,5', 'line 2 has more than 3 cells'],
  ['from,to,bandwidth\nr0,r1,lots', 'line 2: "lots" is no bandwidth'],
  ['r0,r1,lots\nr1,r0,5', 'line 1: "lots" is no bandwidth'],
  ['from,to,bandwidth\nr0,r1,-5', 'line 2: "-5" is no bandwidth'],
  ['from,to,bandwidth\nr0,r1,5 MB/s', 'is in bytes'],
  ['from,to,day,night\nr0,r1,1,2', 'just one column for the amount'],
  ['from,to,bandwidth\n,r1,5', 'line 2: a demand needs two routers'],
  ['[{"from": "r0", "to": "r1"}]', 'demand 1: bandwidth must be in bit/s'],
  ['from,to,bandwidth\n', 'the file has no demands'],
  ['PK\x03\x04\x14\0', 'save the sheet as CSV'],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
