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

const ARRAY_32 = 0xdd;
const STRING_32 = 0xdb;

/** Many values as one MessagePack argument: ioredis spends more on each argument than Redis does on each route. */
export function packList(items: readonly Buffer[]): Buffer {
  let size = 5;
  for (const item of items) size += 5 + item.length;
  const packed = Buffer.allocUnsafe(size);
  packed[0] = ARRAY_32;
  let offset = packed.writeUInt32BE(items.length, 1);
  for (const item of items) {
    packed[offset] = STRING_32;
    offset = packed.writeUInt32BE(item.length, offset + 1);
    packed.set(item, offset);
    offset += item.length;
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
