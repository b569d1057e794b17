import { canonicalAddress, formatPrefix, parsePrefix } from '@bgpls/bgp';
import { quote, RestconfError } from '../errors.ts';
import { type QualifiedName, splitName } from '../modules.ts';
import {
  type DataObject,
  type DataValue,
  Identity,
  isArray,
  isObject,
  KeyedList,
  type Member,
  StreamedList,
  scalarText,
  settle,
} from './data.ts';
import { PathReader, type ResourcePath } from './path.ts';

/** The node that a URL names. One entry of a list is given as a list of one. */
export interface Resource {
  /** `module:name`. */
  name: string;
  value: DataValue;
  /** It belongs to another module than the top-level node above it. */
  augmented: boolean;
  /** A list or leaf-list that was named without a key. */
  wholeList: boolean;
}

const DATASTORE = 'ietf-restconf:data';

/** A key as we would spell it, should it be an address, a prefix or a peer ID. */
function respell(text: string): string {
  const [, scheme = '', rest = ''] = /^(bgp:\/\/)?(.*)$/s.exec(text) ?? [];
  const prefix = parsePrefix(rest);
  return scheme + (prefix ? formatPrefix(prefix) : (canonicalAddress(rest) ?? rest));
}

function isKey(value: Member, text: string): boolean {
  return value instanceof Identity
    ? splitName(value.text).name.toLowerCase() === splitName(text).name.toLowerCase()
    : scalarText(value) === text;
}

function findInMemory({ keys, entries }: KeyedList, values: readonly string[]): DataObject | undefined {
  return entries.find((entry) => keys.every((key, index) => isKey(entry[key], values[index] ?? '')));
}

/** The member that a name in a URL or in `fields` stands for. The module only breaks a tie. */
function memberNamed(object: object, { module, name }: QualifiedName): string | undefined {
  const candidates = Object.keys(object).filter((member) => splitName(member).name === name);
  return (
    candidates.find((member) => member === `${module}:${name}`) ??
    candidates.find((member) => member === name) ??
    candidates[0]
  );
}

function missing(what: string): RestconfError {
  return new RestconfError('data-missing', `There is no ${what} here`);
}

/** If `value` is a list and the path goes on with keys, that entry. */
async function selectEntry(
  value: DataValue,
  name: string,
  reader: PathReader,
): Promise<DataValue | undefined> {
  let entry: DataValue | undefined;
  let values: string[] | undefined;
  if (value instanceof KeyedList) {
    values = reader.keys(value.keys);
    entry = values && (findInMemory(value, values) ?? findInMemory(value, values.map(respell)));
  } else if (value instanceof StreamedList) {
    values = reader.keys(value.source.keys);
    entry = values && (await value.source.find(values));
  } else if (isArray(value)) {
    values = reader.keys(['value']);
    entry = value.find((item) => values?.some((text) => isKey(item, text)));
  }
  if (values && entry === undefined) throw missing(`${name} ${values.map(quote).join(', ')}`);
  return entry;
}

function lengthOf(value: DataValue): number | undefined {
  if (value instanceof KeyedList) return value.entries.length;
  return isArray(value) ? value.length : undefined;
}

/** Walks from the root to the node that a URL names, working out nothing beside the way. */
export async function findResource(root: DataObject, path: ResourcePath): Promise<Resource> {
  const reader = new PathReader(path);
  let resource: Resource = { name: DATASTORE, value: root, augmented: false, wholeList: false };
  let parent: DataValue = root;
  let topModule: string | undefined;
  for (let step = reader.next(); step; step = reader.next()) {
    const object: DataObject = isObject(parent) ? parent : {};
    const member = memberNamed(object, step);
    const value = member === undefined ? undefined : await settle(object[member]);
    if (member === undefined || value === undefined || lengthOf(value) === 0) throw missing(quote(step.name));
    const module = splitName(member).module ?? splitName(resource.name).module;
    topModule ??= module;
    const entry = await selectEntry(value, step.name, reader);
    resource = {
      name: `${module}:${step.name}`,
      value: entry === undefined ? value : listOfOne(value, entry),
      augmented: module !== topModule,
      wholeList: entry === undefined && (value instanceof StreamedList || (lengthOf(value) ?? 0) > 1),
    };
    parent = entry ?? value;
  }
  return resource;
}

function listOfOne(list: DataValue, entry: DataValue): DataValue {
  if (isArray(list)) return list.filter((item) => item === entry).slice(0, 1);
  const { keys } = list instanceof StreamedList ? list.source : (list as KeyedList);
  return new KeyedList(keys, [entry as DataObject]);
}
