import { canonicalAddress, type Open } from '@bgpls/bgp';
import { readUpdate } from '@bgpls/linkstate';
import { UserError } from '@bgpls/runtime/base';
import type { Capture } from './capture.ts';
import type { Endpoint, UpdateLayout } from './entry.ts';
import { assumptionsAbout, findSenders, overrideLayout, type Sender } from './senders.ts';

/** The link-state side of what one router sent over one connection. */
export interface Recording {
  from?: Endpoint;
  open?: Open;
  layout: UpdateLayout;
  /** Faulty ones included. */
  updates: Buffer[];
  /** UPDATEs of other address families, which are left out. */
  otherUpdates: number;
  hasEndOfRib: boolean;
  usesAttribute99: boolean;
  /** What was assumed about any of the UPDATEs, each thing once. */
  assumed: Set<string>;
}

function record(sender: Sender, forced: Partial<UpdateLayout>): Recording {
  const { direction, open, updates, layout } = sender;
  const recording: Recording = {
    from: direction.from,
    open,
    layout,
    updates: [],
    otherUpdates: 0,
    hasEndOfRib: false,
    usesAttribute99: false,
    assumed: new Set(),
  };
  for (const update of updates) {
    const own = overrideLayout(update.layout ?? layout, forced);
    const { announced, withdrawn, endOfRib, faults } = readUpdate(update.bytes, own);
    const isFaulty = faults.some(({ action }) => action !== 'ignore' && action !== 'accept');
    if (announced.length + withdrawn.length === 0 && !endOfRib && !isFaulty) {
      recording.otherUpdates++;
      continue;
    }
    recording.updates.push(update.bytes);
    recording.layout = own;
    for (const text of assumptionsAbout(update, sender, forced)) recording.assumed.add(text);
    recording.hasEndOfRib ||= endOfRib;
    recording.usesAttribute99 ||= faults.some(({ code }) => code === 'attribute-99');
  }
  return recording;
}

/** The connections that carried link-state UPDATEs, optionally from one address only; the one with most comes first. */
export function findRecordings(
  capture: Capture,
  from?: string,
  forced: Partial<UpdateLayout> = {},
): [Recording, ...Recording[]] {
  const all = [...findSenders(capture).values()]
    .map((sender) => record(sender, forced))
    .filter(({ updates }) => updates.length > 0);
  if (all.length === 0)
    throw new UserError('the input has no link-state UPDATE; bgpls decode shows what it has');
  const [first, ...rest] = all
    .filter((recording) => from === undefined || recording.from?.address === canonicalAddress(from))
    .reverse()
    .sort((a, b) => b.updates.length - a.updates.length);
  if (first && (from === undefined || first.from)) return [first, ...rest];
  const senders = [...new Set(all.flatMap((recording) => recording.from?.address ?? []))];
  const known = senders.length > 0 ? `they come from ${senders.join(', ')}` : 'the input has no addresses';
  throw new UserError(`no link-state UPDATE comes from ${from}; ${known}`);
}
