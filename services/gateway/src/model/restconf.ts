/** RESTCONF's data and errors between the threads. A message keeps no classes, so those are marked and made again. */
import { type DataObject, Decimal, Identity, isObject, KeyedList, RestconfError } from '@bgpls/restconf';
import { Refusal } from '../api/protocol/refusal.ts';

const CLASSES = [KeyedList, Decimal, Identity];
/** No YANG name has this character. */
const MARK = '#';

/** A data tree with no deferred member and no streamed list, as JSON. */
export type Packed = string;

export function pack(data: DataObject | readonly DataObject[]): Packed {
  return JSON.stringify(data, (_, value) => {
    if (typeof value === 'bigint') return { [MARK]: CLASSES.length, text: `${value}` };
    if (typeof value !== 'object' || value === null || isObject(value) || Array.isArray(value)) return value;
    return { [MARK]: CLASSES.findIndex((kind) => value instanceof kind), ...value };
  });
}

function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const members = value as Record<string, unknown>;
  for (const name in members) members[name] = revive(members[name]);
  if (members[MARK] === undefined) return value;
  const { [MARK]: mark, ...fields } = members;
  const kind = CLASSES[mark as number];
  return kind ? Object.assign(Object.create(kind.prototype), fields) : BigInt(fields.text as string);
}

export function unpack<Data extends DataObject | DataObject[] = DataObject>(packed: Packed): Data {
  return revive(JSON.parse(packed)) as Data;
}

export function throwForRestconf(error: unknown): never {
  if (!(error instanceof Refusal)) throw error;
  if (error.status < 500) throw new RestconfError('invalid-value', error.message);
  throw new RestconfError('operation-failed', error.message, { status: error.status });
}
