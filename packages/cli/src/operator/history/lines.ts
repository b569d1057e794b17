import type { Change, Gap, NetworkEvent } from '@bgpls/api';
import { localTime, zonedTime } from './time.ts';

/** The rest of a removed thing's values are in the JSON. */
const LAST_VALUES = 4;

/** Without its time. */
export function changeText({
  action,
  kind,
  title,
  node,
  area,
  fields,
  last = [],
  inGap,
}: Omit<Change, 'time'>): string {
  const subject = `${title}${kind === 'prefix' ? ` of ${node.name}` : ''} (${area})`;
  const differences = fields
    .map((field) => `${field.name} ${field.old ?? 'none'} → ${field.new ?? 'none'}`)
    .join('; ');
  // What follows only says again which one it is.
  const descriptors = last.findIndex(({ name }) => name === 'Instance');
  const values = last
    .slice(0, descriptors < 0 ? LAST_VALUES : Math.min(descriptors, LAST_VALUES))
    .map(({ name, value }) => `${name} ${value}`)
    .join('; ');
  const detail = (differences || (values && `it had ${values}`)).replaceAll('\n', ', ');
  const columns = `${action.padEnd('changed'.length)}  ${kind.padEnd('prefix'.length)}`;
  return `${columns}  ${subject}${detail && `: ${detail}`}${inGap ? ' [during the gap]' : ''}`;
}

export function eventText({ text, simulated }: NetworkEvent): string {
  return simulated ? `${text} [simulated]` : text;
}

export function gapText({ from, to, reason }: Gap): string {
  return `${to ? `from ${localTime(from)} to ${zonedTime(to)}` : `since ${zonedTime(from)}`}: ${reason}`;
}
