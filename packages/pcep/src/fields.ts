/** The fields of which the tables build their layouts. One description both reads and writes. */
import { formatAddress, parseAddress } from '@bgpls/bgp';

/** Bytes that do not have the layout which they claim. */
export class MalformedError extends Error {
  override name = 'MalformedError';
}

/** Cannot pass the end of its bytes. */
export class Reader {
  readonly #bytes: Buffer;
  readonly #what: string;
  #bit = 0;

  constructor(bytes: Buffer, what: string) {
    this.#bytes = bytes;
    this.#what = what;
  }

  get left(): number {
    return this.#bytes.length - (this.#bit >> 3);
  }

  fail(problem: string): never {
    throw new MalformedError(`${this.#what} ${problem}`);
  }

  bits(count: number): number {
    if (this.#bit + count > this.#bytes.length * 8) this.fail('is too short');
    let value = 0;
    for (let wanted = count; wanted > 0; ) {
      const free = 8 - (this.#bit & 7);
      const taken = Math.min(free, wanted);
      const octet = this.#bytes[this.#bit >> 3] as number;
      value = value * (1 << taken) + ((octet >> (free - taken)) & ((1 << taken) - 1));
      this.#bit += taken;
      wanted -= taken;
    }
    return value;
  }

  octets(count: number): Buffer {
    if (count > this.left) this.fail('is too short');
    const start = this.#bit >> 3;
    this.#bit += count * 8;
    return this.#bytes.subarray(start, start + count);
  }

  skipPadding(length: number): void {
    this.octets(Math.min(-length & 3, this.left));
  }
}

export class Writer {
  readonly #octets: number[] = [];
  #free = 0;

  bits(count: number, value: number): void {
    if (!Number.isInteger(value) || value < 0 || value >= 2 ** count)
      throw new RangeError(`${value} does not fit in ${count} bits`);
    for (let left = count; left > 0; ) {
      const started = this.#free > 0 ? (this.#octets.pop() as number) : 0;
      this.#free ||= 8;
      const put = Math.min(this.#free, left);
      left -= put;
      this.#free -= put;
      this.#octets.push(started | (((value >>> left) & ((1 << put) - 1)) << this.#free));
    }
  }

  octets(bytes: Buffer): void {
    for (const octet of bytes) this.#octets.push(octet);
  }

  pad(): void {
    while (this.#octets.length % 4 !== 0) this.#octets.push(0);
  }

  done(): Buffer {
    return Buffer.from(this.#octets);
  }
}

export interface Field<Value> {
  read(reader: Reader): Value;
  write(writer: Writer, value: Value): void;
}

export type ValueOf<F> = F extends { read(reader: Reader): infer Value } ? Value : never;

export function encode<Value>(field: Field<Value>, value: Value): Buffer {
  const writer = new Writer();
  field.write(writer, value);
  return writer.done();
}

export function decode<Value>(field: Field<Value>, bytes: Buffer, what: string): Value {
  const reader = new Reader(bytes, what);
  const value = field.read(reader);
  return reader.left === 0 ? value : reader.fail('is too long');
}

export function uint(bits: number): Field<number> {
  return { read: (reader) => reader.bits(bits), write: (writer, value) => writer.bits(bits, value) };
}

/** Absent when it is zero. */
export function optional(bits: number): Field<number | undefined> {
  return {
    read: (reader) => reader.bits(bits) || undefined,
    write: (writer, value) => writer.bits(bits, value ?? 0),
  };
}

/** Absent when it is clear. */
export const flag: Field<boolean | undefined> = {
  read: (reader) => reader.bits(1) === 1 || undefined,
  write: (writer, value) => writer.bits(1, value ? 1 : 0),
};

export function reserved(bits: number): Field<undefined> {
  return { read: (reader) => void reader.bits(bits), write: (writer) => writer.bits(bits, 0) };
}

export const float: Field<number> = {
  read: (reader) => reader.octets(4).readFloatBE(),
  write(writer, value) {
    const bytes = Buffer.alloc(4);
    bytes.writeFloatBE(value);
    writer.octets(bytes);
  },
};

/** Without a length, it fills what is left. */
function address(length?: number): Field<string> {
  return {
    read(reader) {
      const bytes = reader.octets(length ?? reader.left);
      return bytes.length === 4 || bytes.length === 16 ? formatAddress(bytes) : reader.fail('has no address');
    },
    write(writer, value) {
      const bytes = parseAddress(value);
      if (!bytes || bytes.length !== (length ?? bytes.length))
        throw new RangeError(`${value} is not an address of the right IP version`);
      writer.octets(bytes);
    },
  };
}

export const ipv4 = address(4);
export const ipv6 = address(16);
export const anyAddress = address();

/** The rest, in hex. */
export const opaque: Field<string> = {
  read: (reader) => reader.octets(reader.left).toString('hex'),
  write: (writer, value) => writer.octets(Buffer.from(value, 'hex')),
};

/** The rest. IOS XR ends a name with NUL. */
export const text: Field<string> = {
  read(reader) {
    const bytes = reader.octets(reader.left);
    return bytes.toString('utf8', 0, bytes.findLastIndex((octet) => octet !== 0) + 1);
  },
  write: (writer, value) => writer.octets(Buffer.from(value)),
};

/** To the end. */
export function repeated<Value>(item: Field<Value>): Field<Value[]> {
  return {
    read(reader) {
      const values: Value[] = [];
      while (reader.left > 0) values.push(item.read(reader));
      return values;
    },
    write(writer, values) {
      for (const value of values) item.write(writer, value);
    },
  };
}

type Layout = Record<string, Field<unknown>>;
type Shown<L> = { [K in keyof L as K extends `_${string}` ? never : K]: ValueOf<L[K]> };
type WithOptionals<V> = { [K in keyof V as undefined extends V[K] ? never : K]: V[K] } & {
  [K in keyof V as undefined extends V[K] ? K : never]?: V[K];
};

/** Fields in wire order. The names of reserved ones begin with `_`. */
export function struct<L extends Layout>(layout: L): Field<WithOptionals<Shown<L>>> {
  const fields = Object.entries(layout);
  return {
    read(reader) {
      const values: Record<string, unknown> = {};
      for (const [name, field] of fields) {
        const value = field.read(reader);
        if (value !== undefined) values[name] = value;
      }
      return values as WithOptionals<Shown<L>>;
    },
    write(writer, values) {
      for (const [name, field] of fields) field.write(writer, (values as Record<string, unknown>)[name]);
    },
  };
}
