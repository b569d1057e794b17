/** Defines `now`, in milliseconds. Leases use Redis's clock, so the services' clocks need not agree. */
export const LUA_NOW = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`;

/** Defines `each_chunk`, which runs a command over a `packList` argument, as Lua's stack holds few values at once. */
export const LUA_EACH_CHUNK = `
local function each_chunk(command, key, packed, use)
  local list = cmsgpack.unpack(packed)
  for first = 1, #list, 4000 do
    local reply = redis.call(command, key, unpack(list, first, math.min(first + 3999, #list)))
    if use then use(reply) end
  end
end
`;

/**
 * Defines `write_even_if_full`, which takes any hash of the script's, and gives 1 if Redis is at `maxmemory`. Call it
 * before the first write: a full Redis lets a script go on once it has deleted something, even a field that is not there.
 */
export const LUA_EVEN_IF_FULL = `
local function write_even_if_full(hash)
  local probe = redis.pcall('HSET', hash, 'probe', '')
  redis.call('HDEL', hash, 'probe')
  return type(probe) == 'table' and string.find(probe.err, 'OOM') and 1 or 0
end
`;

const ARRAY_32 = 0xdd;
const STRING_32 = 0xdb;

const HEADER_SIZE = 5;

function newList(count: number, contentSize: number): Buffer {
  const packed = Buffer.allocUnsafe(HEADER_SIZE * (1 + count) + contentSize);
  packed[0] = ARRAY_32;
  packed.writeUInt32BE(count, 1);
  return packed;
}

function putHeader(packed: Buffer, offset: number, size: number): number {
  packed[offset] = STRING_32;
  return packed.writeUInt32BE(size, offset + 1);
}

function putItem(packed: Buffer, offset: number, item: Buffer): number {
  packed.set(item, putHeader(packed, offset, item.length));
  return offset + HEADER_SIZE + item.length;
}

/** Many values as one MessagePack argument: ioredis spends more on each argument than Redis does on each route. */
export function packList(items: readonly Buffer[]): Buffer {
  const packed = newList(
    items.length,
    items.reduce((size, item) => size + item.length, 0),
  );
  let offset = HEADER_SIZE;
  for (const item of items) offset = putItem(packed, offset, item);
  return packed;
}

export function unpackList(packed: Buffer): Buffer[] {
  const items: Buffer[] = [];
  for (let offset = HEADER_SIZE; offset < packed.length; ) {
    const end = offset + HEADER_SIZE + packed.readUInt32BE(offset + 1);
    items.push(packed.subarray(offset + HEADER_SIZE, end));
    offset = end;
  }
  return items;
}

/** How a value is written in place. `write` gives the offset after it. */
export interface Layout<Value> {
  size(value: Value): number;
  write(value: Value, into: Buffer, offset: number): number;
}

/** A `packList` of fields and values in turn, with no buffer made for each value. */
export function packFields<Value extends { field: Buffer }>(
  values: readonly Value[],
  layout: Layout<Value>,
): Buffer {
  const size = values.reduce((sum, value) => sum + value.field.length + layout.size(value), 0);
  const packed = newList(2 * values.length, size);
  let offset = HEADER_SIZE;
  for (const value of values) {
    const header = putItem(packed, offset, value.field);
    offset = layout.write(value, packed, header + HEADER_SIZE);
    putHeader(packed, header, offset - header - HEADER_SIZE);
  }
  return packed;
}

/** The pairs of a flat field-value reply. */
export function pairs(flat: readonly Buffer[]): [Buffer, Buffer][] {
  const result: [Buffer, Buffer][] = [];
  for (let index = 0; index + 1 < flat.length; index += 2) {
    result.push([flat[index] as Buffer, flat[index + 1] as Buffer]);
  }
  return result;
}

export function parseJson<Value>(bytes: Buffer): Value {
  return JSON.parse(bytes.toString()) as Value;
}
