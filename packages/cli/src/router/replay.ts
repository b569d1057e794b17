import { formatCount } from '@bgpls/api/format';
import { type Capabilities, LINK_STATE_FAMILY, MAX_MESSAGE_LENGTH } from '@bgpls/bgp';
import { type Capture, describePosition, findRecordings, type Recording } from '@bgpls/capture';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { SimulatedPeer } from '@bgpls/simulator';
import { readInput } from '../decode/input.ts';
import type { replayFlags } from './flags.ts';
import { actAsRouter, readTarget, say } from './session.ts';

const SHOWN_WARNINGS = 5;
const SHOWN_SENDERS = 5;

function reportWarnings({ entries }: Capture): void {
  const warnings = entries.filter((entry) => entry.kind === 'warning');
  for (const { position, text } of warnings.slice(0, SHOWN_WARNINGS)) {
    say(`Warning: ${describePosition(position)}: ${text}`);
  }
  if (warnings.length > SHOWN_WARNINGS) say(`There are ${warnings.length} warnings; bgpls decode shows all.`);
}

function describe({ updates, from }: Recording): string {
  return `${formatCount(updates.length, 'link-state UPDATE')}${from ? ` from ${from.address}` : ''}`;
}

function reportChoice(chosen: Recording, others: Recording[]): void {
  say(`Playing ${describe(chosen)}.`);
  for (const text of chosen.assumed) say(`Assumed: ${text}.`);
  if (chosen.otherUpdates > 0)
    say(`Left out: ${formatCount(chosen.otherUpdates, 'UPDATE')} of other families.`);
  if (others.length > 0) {
    const list = others.slice(0, SHOWN_SENDERS).map(describe).join(', ');
    say(`Left out: ${formatCount(others.length, 'other connection')} (${list}). Choose with --sender.`);
  }
  if (chosen.usesAttribute99) {
    say(
      'These UPDATEs use attribute 99: the collector reads it only if iana-linkstate-attribute-type is false.',
    );
  }
}

/** The layout decides the two capabilities that change an UPDATE: the bytes are sent as they were captured. */
function capabilities({ open, layout }: Recording): Partial<Capabilities> {
  return {
    gracefulRestart: open?.capabilities.gracefulRestart,
    ...(layout.twoOctetAs && { fourOctetAs: undefined }),
    ...(layout.addPath && { addPath: [{ ...LINK_STATE_FAMILY, send: true, receive: false }] }),
  };
}

function missingCapability(
  { negotiated }: SimulatedPeer,
  { layout, updates }: Recording,
): string | undefined {
  if (layout.addPath && !negotiated.addPath) return 'ADD-PATH';
  if (!layout.twoOctetAs && negotiated.twoOctetAs) return 'four-octet AS numbers';
  const isExtended = updates.some(({ length }) => length > MAX_MESSAGE_LENGTH);
  return isExtended && !negotiated.extendedMessages ? 'extended messages' : undefined;
}

async function play(peer: SimulatedPeer, recording: Recording): Promise<void> {
  const missing = missingCapability(peer, recording);
  if (missing) {
    throw new UserError(
      `the capture uses ${missing}, which the collector does not accept from this neighbour`,
    );
  }
  peer.onRouteRefresh = () => peer.send(recording.updates);
  await peer.send(recording.updates);
  if (!recording.hasEndOfRib) await peer.endOfRib();
  say(`Sent ${formatCount(recording.updates.length, 'UPDATE')}. The routes stay until you press Ctrl-C.`);
}

export async function replay(file: string, settings: SettingsOf<typeof replayFlags>): Promise<void> {
  const target = readTarget(settings);
  const capture = await readInput(file);
  const [chosen, ...others] = findRecordings(capture, settings.sender, settings);
  reportWarnings(capture);
  reportChoice(chosen, others);
  const { open, from } = chosen;
  const capturedId = open?.bgpId === '0.0.0.0' ? undefined : open?.bgpId;
  const identity = { as: target.as ?? open?.as ?? from?.as, bgpId: target.bgpId ?? capturedId };
  await actAsRouter({ ...target, ...identity, capabilities: capabilities(chosen) }, (peer) =>
    play(peer, chosen),
  );
}
