import { setTimeout as sleep } from 'node:timers/promises';
import type { Change, StreamEvent } from '@bgpls/api';
import { errorMessage, type SettingsOf, UserError } from '@bgpls/runtime/base';
import { GatewayError } from '../../gateway/client.ts';
import { print } from '../../output.ts';
import type { Api } from '../api.ts';
import { changeText, eventText } from '../history/lines.ts';
import { jsonText, printLines, tell, warn } from '../terminal/report.ts';
import type { watchFlags } from './flags.ts';

type Settings = SettingsOf<typeof watchFlags>;

const RECONNECT_MS = 1000;

function clockOf(time: string): string {
  return new Date(time).toTimeString().slice(0, 'hh:mm:ss'.length);
}

function isWanted(change: Change, { kind = change.kind, match = '' }: Settings): boolean {
  return (
    change.kind === kind && `${change.title}\n${change.node.name}`.toLowerCase().includes(match.toLowerCase())
  );
}

async function show(event: StreamEvent, settings: Settings): Promise<void> {
  if (event.type === 'change' && !isWanted(event.change, settings)) return;
  if (event.type === 'event' && !event.event.text.toLowerCase().includes(settings.match?.toLowerCase() ?? ''))
    return;
  if (settings.json) await print([`${jsonText(event)}\n`]);
  else if (event.type === 'change')
    await printLines([`${clockOf(event.change.time)}  ${changeText({ ...event.change, last: [] })}`]);
  else if (event.type === 'event')
    await printLines([`${clockOf(event.event.updatedAt)}  ${eventText(event.event)}`]);
  else if (event.type === 'synced') tell(`watching ${event.speaker}; Ctrl-C stops`);
  if (event.type === 'out-of-date') warn(`changes may be late: ${event.reason}`);
  if (event.type === 'dropped') warn(`${event.reason}; changes are missed until the next connection`);
}

/** The events of one connection after another. Only the first must succeed, and a refusal is final. */
async function* follow(api: Api, { speaker, events }: Settings): AsyncGenerator<StreamEvent> {
  let latest: StreamEvent | undefined;
  for (; ; await sleep(RECONNECT_MS)) {
    try {
      for await (latest of api.events({ speaker, show: events ? 'events' : undefined })) yield latest;
    } catch (error) {
      if (!latest || (error instanceof GatewayError && error.status < 500))
        throw new UserError(errorMessage(error));
    }
    if (latest?.type === 'dropped') continue;
    latest = { type: 'dropped', reason: `lost the connection to ${api.url}` };
    yield latest;
  }
}

export async function watch(api: Api, settings: Settings): Promise<void> {
  if (settings.events && settings.kind)
    throw new UserError('--kind goes with changes, and not with --events');
  for await (const event of follow(api, settings)) await show(event, settings);
}
