/**
 * Writes the codec of linkstate.proto. Each message has the name of a type of the decoded model, and each field that of
 * a member, so the compiler checks the result against the model. `bytes` are hexadecimal text there, `uint64` decimal
 * text, an enumeration its values' names, and a `oneof` a union that is told apart by `kind`.
 */
import { readFileSync } from 'node:fs';
import protobuf, { type Enum, type Field, type Type } from 'protobufjs';

export const PROTO_FILE = new URL('../proto/bgpls/v1/linkstate.proto', import.meta.url);
export const CODEC_FILE = new URL('../src/decoded-route/generated/codec.ts', import.meta.url);

/** Lists that the model has even when they are empty. It leaves out any other empty list. */
const ALWAYS_LISTED = [
  'PathAttributes.asPath',
  'AsPathSegment.asns',
  'SidBlock.ranges',
  'FlexAlgoUnsupported.types',
];
/** Numbers of which the model allows only some, with the one that stands for a missing field. */
const NARROWED: Record<string, { type: string; missing: string }> = {
  'PrefixNlri.ipVersion': { type: '4 | 6', missing: '4' },
};
const BGP_TYPES = [
  'RawTlv',
  'AsPathSegment',
  'Aggregator',
  'LabelBlock',
  'BgpPrefixSid',
  'UnrecognizedAttribute',
];

const LENGTH_DELIMITED = 2;
const SCALARS: Record<string, { wireType: number; zero: string }> = {
  uint32: { wireType: 0, zero: '0' },
  uint64: { wireType: 0, zero: "'0'" },
  bool: { wireType: 0, zero: 'false' },
  float: { wireType: 5, zero: '0' },
  string: { wireType: LENGTH_DELIMITED, zero: "''" },
  bytes: { wireType: LENGTH_DELIMITED, zero: "''" },
};

const isMessage = (field: Field): boolean => field.resolvedType instanceof protobuf.Type;
const isEnum = (field: Field): boolean => field.resolvedType instanceof protobuf.Enum;
const isUnion = (type: Type): boolean => type.oneofs?.kind !== undefined;
const qualified = (field: Field): string => `${field.parent?.name}.${field.name}`;
const kebab = (name: string): string => name.replace(/(?<=.)[A-Z]/g, '-$&').toLowerCase();
const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const tagOf = (field: Field, wireType = wireTypeOf(field)): number => field.id * 8 + wireType;
const isPacked = (field: Field): boolean => field.repeated && wireTypeOf(field) !== LENGTH_DELIMITED;

function wireTypeOf(field: Field): number {
  if (field.resolvedType) return isEnum(field) ? 0 : LENGTH_DELIMITED;
  const scalar = SCALARS[field.type];
  if (!scalar)
    throw new Error(`${qualified(field)} has the type ${field.type}, which the codec does not support`);
  return scalar.wireType;
}

function isAlwaysPresent(field: Field): boolean {
  return field.repeated ? ALWAYS_LISTED.includes(qualified(field)) : !field.partOf;
}

function writeValue(field: Field, value: string): string[] {
  const tagged = `writer.uint32(${tagOf(field)})`;
  if (isEnum(field)) return [`${tagged}.uint32(${field.type}Names.indexOf(${value}));`];
  if (!isMessage(field)) return [`${tagged}.${field.type}(${value});`];
  return [`const start = ${tagged}.open();`, `write${field.type}(writer, ${value});`, 'writer.close(start);'];
}

function writeList(field: Field, list: string): string[] {
  if (!isPacked(field)) return [`for (const item of ${list}) {`, ...indent(writeValue(field, 'item')), '}'];
  return [
    `const start = writer.uint32(${tagOf(field, LENGTH_DELIMITED)}).open();`,
    `for (const item of ${list}) writer.${field.type}(item);`,
    'writer.close(start);',
  ];
}

function writeField(field: Field, inUnion: boolean): string[] {
  const member = `value.${field.name}`;
  if (inUnion)
    return [`if (value.kind === '${kebab(field.name)}') {`, ...indent(writeValue(field, 'value')), '}'];
  const body = field.repeated ? writeList(field, member) : writeValue(field, member);
  if (!isAlwaysPresent(field)) return [`if (${member} !== undefined) {`, ...indent(body), '}'];
  return body.length === 1 ? body : ['{', ...indent(body), '}'];
}

function readValue(field: Field): string {
  if (isMessage(field)) return `read${field.type}(reader, reader.delimited())`;
  if (isEnum(field)) return `reader.named(${field.type}Names)`;
  const narrowed = NARROWED[qualified(field)];
  return `reader.${field.type}()${narrowed ? ` as ${narrowed.type}` : ''}`;
}

/** Starting a list with its first item spares the spare capacity that `push` would allocate. */
function appendTo(member: string, field: Field): string {
  return `if (${member}) ${member}.push(${readValue(field)}); else ${member} = [${readValue(field)}];`;
}

function readCases(field: Field, inUnion: boolean): string[] {
  const member = inUnion ? 'value' : `value.${field.name}`;
  const one = field.repeated ? appendTo(member, field) : `${member} = ${readValue(field)};`;
  const cases = [`case ${tagOf(field)}: ${one} break;`];
  if (isPacked(field)) {
    const loop = 'for (const last = reader.delimited(); reader.before(last); )';
    cases.push(`case ${tagOf(field, LENGTH_DELIMITED)}: ${loop} { ${one} } break;`);
  }
  return cases;
}

function initial(field: Field): string {
  if (field.repeated) return '[]';
  if (isMessage(field)) return 'undefined as never';
  if (isEnum(field)) return `${field.type}Names[0]`;
  return NARROWED[qualified(field)]?.missing ?? SCALARS[field.type]?.zero ?? '';
}

const readEmpty = (field: Field | undefined): string => `read${field?.type}(reader, end)`;

/** What comes before and after the loop over the fields. A union's last member stands for those of later versions. */
function readFrame(type: Type, kinds: Map<string, string>): { before: string; after: string[] } {
  if (isUnion(type)) {
    const after = [`return value ?? ${readEmpty(type.fieldsArray.at(-1))};`];
    return { before: `let value: ${modelType(type)} | undefined;`, after };
  }
  const present = type.fieldsArray.filter(isAlwaysPresent);
  const members = present.map((field) => `${field.name}: ${initial(field)}`);
  if (kinds.has(type.name)) members.unshift(`kind: '${kinds.get(type.name)}'`);
  const messages = present.filter((field) => isMessage(field) && !field.repeated);
  return {
    before: `const value: ${modelType(type)} = { ${members.join(', ')} };`,
    after: [...messages.map((field) => `value.${field.name} ??= ${readEmpty(field)};`), 'return value;'],
  };
}

function modelType(type: Type): string {
  return `${BGP_TYPES.includes(type.name) ? 'bgp' : 'linkstate'}.${type.name}`;
}

function messageCodec(type: Type, kinds: Map<string, string>): string[] {
  const declare = type.name === 'DecodedRoute' ? 'export function' : 'function';
  const { before, after } = readFrame(type, kinds);
  const cases = type.fieldsArray.flatMap((field) => readCases(field, isUnion(type)));
  const dispatch = [
    'const tag = reader.uint32();',
    'switch (tag) {',
    ...indent([...cases, 'default: reader.skip(tag);']),
    '}',
  ];
  return [
    `${declare} write${type.name}(writer: ProtoWriter, value: ${modelType(type)}): void {`,
    ...indent(type.fieldsArray.flatMap((field) => writeField(field, isUnion(type)))),
    '}',
    '',
    `${declare} read${type.name}(reader: ProtoReader, end: number): ${modelType(type)} {`,
    ...indent([before, 'while (reader.before(end)) {', ...indent(dispatch), '}', ...after]),
    '}',
    '',
  ];
}

function enumNames({ name, values }: Enum): string {
  const names = Object.keys(values).map((value) =>
    value
      .toLowerCase()
      .replaceAll('_', '-')
      .slice(kebab(name).length + 1),
  );
  return `const ${name}Names = [${names.map((value) => `'${value}'`).join(', ')}] as const;`;
}

export function routeCodecSource(): string {
  const { root } = protobuf.parse(readFileSync(PROTO_FILE, 'utf8'));
  const declared = (root.resolveAll().lookup('bgpls.v1') as protobuf.Namespace).nestedArray;
  const types = declared.filter((type) => type instanceof protobuf.Type);
  const variants = types.filter(isUnion).flatMap((type) => type.fieldsArray);
  const kinds = new Map(variants.map((field) => [field.type, kebab(field.name)]));
  return [
    '// Generated from linkstate.proto by scripts/generate-route-codec.ts. Do not edit.',
    "import type * as bgp from '@bgpls/bgp';",
    "import type * as linkstate from '@bgpls/linkstate';",
    "import type { ProtoReader } from '../proto-reader.ts';",
    "import type { ProtoWriter } from '../proto-writer.ts';",
    '',
    ...declared.filter((type) => type instanceof protobuf.Enum).map(enumNames),
    '',
    ...types.flatMap((type) => messageCodec(type, kinds)),
  ].join('\n');
}

export function generate(): { file: URL; text: string } {
  return { file: CODEC_FILE, text: routeCodecSource() };
}
