import {
  decodeOpen,
  HEADER_LENGTH,
  isLinkState,
  MessageType,
  messageType,
  type Open,
  ProtocolError,
} from '@bgpls/bgp';
import { readUpdate } from '@bgpls/linkstate';
import type { CapturedMessage, CaptureEntry, Direction, UpdateLayout } from './entry.ts';

/** What was sent in one direction of one connection. */
export interface Sender {
  direction: Direction;
  open?: Open;
  updates: CapturedMessage[];
  layout: UpdateLayout;
  /** The input does not have both OPENs. */
  isLayoutInferred: boolean;
}

const SAMPLED_UPDATES = 200;
const LAYOUTS = [false, true].flatMap((addPath) =>
  [false, true].map((twoOctetAs) => ({ twoOctetAs, addPath })),
);
const HARMLESS_ACTIONS = new Set(['accept', 'ignore', 'keep-undecoded']);

function readableOpen(message: Buffer): Open | undefined {
  try {
    return decodeOpen(message);
  } catch (error) {
    if (error instanceof ProtocolError) return undefined;
    throw error;
  }
}

/** RFC 6793 section 3 and RFC 7911 section 5. */
function negotiatedLayout({ capabilities: sender }: Open, { capabilities: receiver }: Open): UpdateLayout {
  return {
    twoOctetAs: sender.fourOctetAs === undefined || receiver.fourOctetAs === undefined,
    addPath: Boolean(sender.addPath?.find(isLinkState)?.send && receiver.addPath?.find(isLinkState)?.receive),
  };
}

function misreads(bytes: Buffer, layout: UpdateLayout): number {
  const { announced, withdrawn, faults } = readUpdate(bytes, layout);
  // The upper half of a small path ID reads as the reserved NLRI type 0.
  const hasTypeZero = [...announced, ...withdrawn].some(({ nlri }) => nlri.readUInt16BE(0) === 0);
  return Number(hasTypeZero) + Number(faults.some(({ action }) => !HARMLESS_ACTIONS.has(action)));
}

/** Whether the lengths in a message add up, in some layout. Bytes that were put together wrongly seldom do. */
export function isSound(message: Buffer): boolean {
  const type = messageType(message);
  if (type === MessageType.open) return readableOpen(message) !== undefined;
  if (type === MessageType.update) return LAYOUTS.some((layout) => misreads(message, layout) === 0);
  if (type === MessageType.keepalive) return message.length === HEADER_LENGTH;
  return type === MessageType.notification || type === MessageType.routeRefresh;
}

/** Without both OPENs, the layout under which the UPDATEs make most sense. The usual one wins a tie. */
function inferredLayout(updates: CapturedMessage[]): UpdateLayout {
  const sample = updates.filter(({ layout }) => !layout).slice(0, SAMPLED_UPDATES);
  let best = { layout: { twoOctetAs: false, addPath: false }, misread: Number.POSITIVE_INFINITY };
  for (const layout of LAYOUTS) {
    const misread = sample.reduce((sum, update) => sum + misreads(update.bytes, layout), 0);
    if (misread < best.misread) best = { layout, misread };
    if (misread === 0) return layout;
  }
  return best.layout;
}

export function findSenders({ entries }: { entries: CaptureEntry[] }): Map<Direction, Sender> {
  const found = new Map<Direction, Omit<Sender, 'layout' | 'isLayoutInferred'>>();
  for (const entry of entries) {
    if (entry.kind !== 'message') continue;
    const sender = found.get(entry.direction) ?? { direction: entry.direction, updates: [] };
    found.set(entry.direction, sender);
    if (messageType(entry.bytes) === MessageType.open) sender.open ??= readableOpen(entry.bytes);
    if (messageType(entry.bytes) === MessageType.update) sender.updates.push(entry);
  }
  const senders = new Map<Direction, Sender>();
  for (const [direction, sender] of found) {
    const answer = direction.reverse && found.get(direction.reverse)?.open;
    const layout =
      sender.open && answer ? negotiatedLayout(sender.open, answer) : inferredLayout(sender.updates);
    senders.set(direction, { ...sender, layout, isLayoutInferred: !(sender.open && answer) });
  }
  return senders;
}

export function overrideLayout(known: UpdateLayout, forced: Partial<UpdateLayout>): UpdateLayout {
  return { twoOctetAs: forced.twoOctetAs ?? known.twoOctetAs, addPath: forced.addPath ?? known.addPath };
}

/** Those of the reader, and those about the layout where it is not the usual one. */
export function assumptionsAbout(
  message: CapturedMessage,
  sender: Sender,
  forced: Partial<UpdateLayout>,
): string[] {
  const assumed = [...(message.assumed ?? [])];
  if (!sender.isLayoutInferred || message.layout || messageType(message.bytes) !== MessageType.update)
    return assumed;
  const reason = 'as the input does not have both OPENs, and this gives the fewest faults';
  if (sender.layout.twoOctetAs && forced.twoOctetAs === undefined)
    assumed.push(`AS numbers have two octets, ${reason}`);
  if (sender.layout.addPath && forced.addPath === undefined) assumed.push(`ADD-PATH is in use, ${reason}`);
  return assumed;
}
