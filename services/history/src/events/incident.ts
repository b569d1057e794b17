/** The life of a loss, whether of a link, a router or a feed: it goes, it returns, and it may flap. */
import type { NetworkEvent } from '@bgpls/api';
import { formatDuration } from '@bgpls/api/format';
import { isoTime } from '@bgpls/archive';
import type { Journal, Particulars } from './journal.ts';

/** A loss this soon after a return goes on with the same event. */
const FLAP_MS = 5 * 60_000;
/** The loss that is the last to have an alert of its own, until there has been no change for `STEADY_MS`. */
const FLAPPING_COUNT = 3;
const STEADY_MS = 60_000;
/** What stays away for this long was taken out of service. */
const FORGET_MS = 30 * 86_400_000;

/** Stored as JSON. */
export interface Incident {
  readonly key: string;
  /** Such as `Link r1 – r2 (IS-IS L2)`. */
  title: string;
  /** Such as `with 3 links`. */
  remark?: string;
  about: Omit<Particulars, 'text'>;
  down: boolean;
  /** When it last went or returned. */
  since: number;
  event?: NetworkEvent;
  muted?: boolean;
}

function wording({ title, remark, down, about }: Incident, { count, durationMs = 0 }: NetworkEvent): string {
  const lost = about.kind === 'feed-lost' ? 'lost' : 'down';
  const duration = durationMs < 1000 ? `${durationMs} ms` : formatDuration(durationMs);
  const state = down ? `${lost}${remark ? `, ${remark}` : ''}` : 'back';
  if (count > 1) return `${title} is flapping: ${lost} ${count} times, and now ${state}`;
  return down ? `${title} is ${state}` : `${title} is back after ${duration}`;
}

export function transition(journal: Journal, incident: Incident, down: boolean, at: number): void {
  if (incident.down === down && (incident.event || !down)) return;
  const [time, earlier] = [Math.max(at, incident.since), incident.event];
  const goesOn = earlier && (!down || time - incident.since <= FLAP_MS);
  const event = goesOn ? earlier : journal.begin(time, { ...incident.about, text: '', count: 0 });
  if (!goesOn) incident.muted = false;
  if (down) event.count++;
  else event.durationMs = (event.durationMs ?? 0) + time - incident.since;
  Object.assign(incident, { down, since: time, event });
  event.state = down ? 'open' : 'closed';
  event.updatedAt = isoTime(time);
  event.endedAt = down ? undefined : event.updatedAt;
  event.findings = undefined;
  event.text = wording(incident, event);
  journal.tell(event, !incident.muted);
  incident.muted ||= event.count >= FLAPPING_COUNT;
  journal.remember(incident.key, incident);
}

/** Sends the alert that says how a flapping has ended. Gives whether the incident need no longer be kept. */
export function age(journal: Journal, incident: Incident, now: number): boolean {
  const { event, muted, down, since } = incident;
  if (event && muted && now - since >= STEADY_MS) {
    incident.muted = false;
    event.text = `${incident.title} has stopped flapping after ${event.count} losses, and is ${down ? 'down' : 'up'}`;
    journal.tell(event);
    journal.remember(incident.key, incident);
  }
  return now - since > (down ? FORGET_MS : FLAP_MS);
}
