import { formatCount } from '@bgpls/api/format';
import {
  type DecodedEntry,
  type DecodedMessage,
  type DecodedUpdate,
  describePosition,
  type Endpoint,
} from '@bgpls/capture';
import {
  formatHex,
  memberName,
  type Nlri,
  PATH_WORDING,
  protocolName,
  TLV_WORDING,
  type Wording,
} from '@bgpls/linkstate';
import { hostAndPort, terminalText } from '@bgpls/runtime/base';

const INDENT = '  ';
const LINE_WIDTH = 110;

function isLeaf(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isLeaf);
  return typeof value !== 'object' || Buffer.isBuffer(value);
}

/** The members of messages other than UPDATE that are in seconds. */
const SECONDS = ['holdTime', 'restartTime'];

function plainText(value: unknown, key: string): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number' && key === 'flags') return formatHex(value);
  if (SECONDS.includes(key)) return `${value} s`;
  return terminalText(Buffer.isBuffer(value) ? value.toString('hex') : String(value)) || 'none';
}

/** Prints any part of the decoded model, as the TLV table words it. */
class Printer {
  readonly lines: string[] = [];
  /** The meaning of many flags depends on it. */
  protocolId = 0;

  line(depth: number, text: string): void {
    this.lines.push(INDENT.repeat(depth) + text);
  }

  members(depth: number, object: object, wording?: Wording): void {
    for (const [key, value] of Object.entries(object)) {
      if (value === undefined) continue;
      const inner = wording?.members?.[key];
      if (isLeaf(value)) this.line(depth, `${memberName(key)}: ${this.#leaf(value, key, inner)}`);
      else for (const item of [value].flat()) this.branch(depth, key, item, inner);
      const remark = inner?.remark?.(value as never);
      if (remark) this.line(depth, remark);
    }
  }

  /** On one line where it is flat and short. */
  branch(depth: number, key: string, object: object, wording?: Wording): void {
    const entries = Object.entries(object).filter(([, value]) => value !== undefined);
    if (entries.every(([, value]) => isLeaf(value))) {
      const parts = entries.map(
        ([name, value]) => `${memberName(name)} ${this.#leaf(value, name, wording?.members?.[name])}`,
      );
      const text = `${memberName(key)}: ${parts.join(', ') || 'empty'}`;
      if (depth * INDENT.length + text.length <= LINE_WIDTH) {
        this.line(depth, text);
        return;
      }
    }
    this.line(depth, memberName(key));
    this.members(depth + 1, object, wording);
  }

  #leaf(value: unknown, key: string, wording: Wording | undefined): string {
    const texts = [value].flat().map((item) => {
      const exact = wording?.exact?.(item as never, this.protocolId);
      return exact === undefined ? plainText(item, key) : terminalText(exact);
    });
    return texts.join(', ') || 'none';
  }
}

function printNlri(printer: Printer, verb: string, nlri: Nlri, pathId: number | undefined): void {
  const described =
    nlri.kind === 'unknown' ? nlri.interAsLink && { kind: 'inter-AS link', ...nlri.interAsLink } : nlri;
  if (described) {
    const { kind, protocolId, identifier, ...descriptors } = described;
    printer.protocolId = protocolId;
    printer.line(1, `${verb} ${kind} (${protocolName(protocolId)}, instance ${identifier})`);
    printer.members(2, { pathId, ...descriptors }, TLV_WORDING);
  } else if (nlri.kind === 'unknown') {
    printer.line(1, `${verb} NLRI of unknown type ${nlri.type}`);
    printer.members(2, { pathId, value: nlri.value });
  }
}

function printUpdate(
  printer: Printer,
  { faults, withdrawn, announced, endOfRib, otherFamilies = [] }: DecodedUpdate,
): void {
  for (const { offset, path, reason, action } of faults) {
    printer.line(1, `FAULT at offset ${offset}, ${path}: ${reason} [${action}]`);
  }
  for (const { afi, safi } of otherFamilies)
    printer.line(1, `another family, not decoded: AFI ${afi}, SAFI ${safi}`);
  if (endOfRib) printer.line(1, 'End-of-RIB');
  for (const { nlri, pathId } of withdrawn) printNlri(printer, 'withdraw', nlri, pathId);
  for (const { nlri, pathId, linkState } of announced) {
    printNlri(printer, 'announce', nlri, pathId);
    if (!linkState) continue;
    printer.line(2, 'link-state attribute');
    printer.members(3, linkState, TLV_WORDING);
  }
  if (announced[0]) printer.branch(1, 'pathAttributes', announced[0].path, PATH_WORDING);
}

/** An object, a TLV or a hop: its own fields on one line, and below it the TLVs or hops that it holds. */
function printPcep(printer: Printer, depth: number, item: { kind: string }): void {
  const {
    kind,
    tlvs = [],
    hops = [],
    ...fields
  } = item as { kind: string } & Record<'tlvs' | 'hops', (typeof item)[]>;
  if (Object.keys(fields).length > 0) printer.branch(depth, kind, fields);
  else printer.line(depth, memberName(kind));
  for (const inner of [...hops, ...tlvs]) printPcep(printer, depth + 1, inner);
}

function describeEndpoint({ address, port, as }: Endpoint): string {
  return port === undefined ? `${address} (AS ${as})` : hostAndPort(address, port);
}

function heading(message: DecodedMessage): string {
  const { type, length, position, time, from, to } = message;
  const notes = [
    `${length} octets`,
    describePosition(position),
    time,
    from && to && `${describeEndpoint(from)} > ${describeEndpoint(to)}`,
    message.type === 'update' && message.twoOctetAs && 'read with two-octet AS numbers',
    message.type === 'update' && message.addPath && 'read with ADD-PATH',
  ];
  const title = message.type === 'pcep' ? `PCEP ${message.message}` : type.toUpperCase();
  return `${title}  ${notes.filter(Boolean).join(', ')}`;
}

function messageText(message: DecodedMessage): string {
  const printer = new Printer();
  printer.line(0, heading(message));
  for (const text of message.assumed ?? []) printer.line(1, `ASSUMED ${text}`);
  if (message.type === 'update') {
    printUpdate(printer, message);
  } else if (message.type === 'pcep') {
    if (message.meaning) printer.line(1, message.meaning);
    for (const object of message.objects) printPcep(printer, 1, object);
  } else if (message.type === 'attribute') {
    printer.protocolId = message.protocolId;
    printer.members(1, message.linkState, TLV_WORDING);
  } else {
    const { type, assumed, length, position, time, from, to, ...body } = message;
    printer.members(1, body);
  }
  return printer.lines.join('\n');
}

/** The entries as text, and a last line that counts them. */
export function* treeLines(entries: Iterable<DecodedEntry>): Generator<string> {
  const counts = { message: 0, announcement: 0, withdrawal: 0, fault: 0, warning: 0 };
  for (const entry of entries) {
    if (entry.type === 'warning') {
      counts.warning++;
      yield `WARNING  ${describePosition(entry.position)}: ${entry.text}\n\n`;
      continue;
    }
    counts.message++;
    if (entry.type === 'malformed') counts.fault++;
    if (entry.type === 'update') {
      counts.announcement += entry.announced.length;
      counts.withdrawal += entry.withdrawn.length;
      counts.fault += entry.faults.length;
    }
    yield `${messageText(entry)}\n\n`;
  }
  const totals = Object.entries(counts).map(([name, count]) => formatCount(count, name));
  yield `${totals.join(', ')}\n`;
}
