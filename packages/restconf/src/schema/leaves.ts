import { canonicalAddress, formatPrefix, parseIpv4, parsePrefix } from '@bgpls/bgp';
import { splitName } from '../modules.ts';
import { Decimal, Identity } from '../tree/data.ts';
import type { LeafSchema } from './nodes.ts';

function leaf<T extends string | number | boolean>(
  expected: string,
  parse: LeafSchema<T>['parse'],
): LeafSchema<T> {
  return { kind: 'leaf', expected, parse };
}

/** Characters that YANG strings exclude (RFC 7950 section 9.4), and the controls that terminals obey. */
const NOT_TEXT = /[^\t\n\r\x20-\x7e\u00a0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function text(maxOctets = 255): LeafSchema<string> {
  return leaf(`text of at most ${maxOctets} octets, without control characters`, (value) =>
    Buffer.byteLength(value) <= maxOctets && !NOT_TEXT.test(value) ? value : undefined,
  );
}

export const name: LeafSchema<string> = leaf('a name of 1 to 255 octets on one line', (value) =>
  value === '' || /[\t\n\r]/.test(value) ? undefined : text().parse(value),
);

export const boolean: LeafSchema<boolean> = leaf('true or false', (value) =>
  /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : undefined,
);

export function integer(min: number, max: number): LeafSchema<number> {
  return leaf(`a whole number from ${min} to ${max}`, (value) => {
    const number = /^[+-]?\d+(\.0+)?$/.test(value) ? Number(value) : Number.NaN;
    return number >= min && number <= max ? number : undefined;
  });
}

export const uint8 = integer(0, 0xff);
export const uint16 = integer(0, 0xffff);
export const uint32 = integer(0, 0xffff_ffff);
export const port = integer(1, 0xffff);

/** A decimal64 with two fraction digits, kept as a number. */
export function decimal(min: number, max: number): LeafSchema<number> {
  return {
    ...leaf(`a number from ${min} to ${max} with at most two decimals`, (value) => {
      const number = /^\+?\d+(\.\d{1,2}0*)?$/.test(value) ? Number(value) : Number.NaN;
      return number >= min && number <= max ? number : undefined;
    }),
    present: (value) => new Decimal(Number(value)),
  };
}

/** Plain or dotted (RFC 5396). AS 0 is reserved (RFC 7607). */
export const asNumber: LeafSchema<number> = leaf(
  'an AS number from 1 to 4294967295, plain or dotted (in JSON, a dotted one is a string)',
  (value, isJsonNumber) => {
    const [, first, low] = /^(?:AS ?)?(\d+)(?:\.(\d+))?$/i.exec(value) ?? [];
    // As JSON numbers, 1.1 and 1.10 are the same.
    if (low !== undefined && (isJsonNumber || Number(low) > 0xffff)) return undefined;
    const number = low === undefined ? Number(first) : Number(first) * 0x1_0000 + Number(low);
    return number >= 1 && number <= 0xffff_ffff ? number : undefined;
  },
);

export const address: LeafSchema<string> = leaf('an IPv4 or IPv6 address', canonicalAddress);

export const prefix: LeafSchema<string> = leaf('an IPv4 or IPv6 prefix, such as 10.0.0.0/24', (value) => {
  const parsed = parsePrefix(value);
  return parsed && formatPrefix(parsed);
});

/** RFC 6286 section 2.1. */
export const routerId: LeafSchema<string> = leaf('an IPv4 address other than 0.0.0.0', (value) =>
  parseIpv4(value) && value !== '0.0.0.0' ? value : undefined,
);

/** The first of these types that takes the value. */
export function union<T extends string | number>(...types: LeafSchema<T>[]): LeafSchema<T> {
  return leaf(types.map(({ expected }) => expected).join(', or '), (value) =>
    types.map((type) => type.parse(value)).find((parsed) => parsed !== undefined),
  );
}

function matching<T extends string>(choices: readonly T[], value: string): T | undefined {
  const loosely = (choice: string): string => choice.toLowerCase().replaceAll('_', '-');
  return choices.find((choice) => loosely(choice) === loosely(value));
}

export function enumeration<const T extends string>(...choices: T[]): LeafSchema<T> {
  return leaf(`one of ${choices.join(', ')}`, (value) => matching(choices, value));
}

/**
 * One of these `module:NAME` identities. The names must differ, since the prefix is not checked:
 * clients leave it out, or bind it to a neighbouring module.
 */
export function identity(...identities: string[]): LeafSchema<string> {
  const names = identities.map((each) => splitName(each).name);
  return {
    ...leaf(`one of ${names.join(', ')}`, (value) => {
      const found = matching(names, splitName(value).name);
      return found === undefined ? undefined : identities[names.indexOf(found)];
    }),
    present: (value) => new Identity(String(value)),
  };
}
