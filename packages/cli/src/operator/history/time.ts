import { UserError } from '@bgpls/runtime/base';

const UNITS: [RegExp, number][] = [
  [/^s(ec(ond)?s?)?$/, 1000],
  [/^m(in(ute)?s?)?$/, 60_000],
  [/^h(rs?|ours?)?$/, 3_600_000],
  [/^d(ays?)?$/, 86_400_000],
  [/^w(eeks?)?$/, 604_800_000],
];
const SPAN = /(\d+(?:\.\d+)?) ?([a-z]+) ?/g;
const DAY_AND_CLOCK =
  /^(?:(today|yesterday)|(\d{4})-(\d\d)-(\d\d))?(?:[ t]|^|$)(?:(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?(am|pm)? ?(z|utc|[+-]\d\d:?\d\d)?)?$/;

/** As in `2h ago` or `1 h 30 min ago`. The last word may be left out. */
function readSpan(text: string): number | undefined {
  const spans = text.replace(/ ?ago$/, '').replace(/^-/, '');
  if (spans === '' || spans.replace(SPAN, '') !== '') return undefined;
  const parts = [...spans.matchAll(SPAN)].map(
    ([, count, unit = '']) => Number(count) * (UNITS.find(([names]) => names.test(unit))?.[1] ?? Number.NaN),
  );
  return parts.reduce((sum, part) => sum + part, 0);
}

/** In minutes east of UTC. */
function readZone(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes));
}

function readDayAndClock(text: string, now: number): number {
  const [whole, word, year, month, date, hour = '0', minute = '0', second = '0', fraction = '0', half, zone] =
    DAY_AND_CLOCK.exec(text) ?? [];
  const hours = half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);
  if (!whole || Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59)
    return Number.NaN;
  const offsetMs = 60_000 * (zone ? readZone(zone) : -new Date(now).getTimezoneOffset());
  const day = new Date(year ? `${year}-${month}-${date}` : now + offsetMs);
  if (year && day.getUTCDate() !== Number(date)) return Number.NaN;
  const clock = [hours, Number(minute), Number(second), Math.round(1000 * Number(fraction))] as const;
  const daysBefore = (days: number): number => {
    const parts = [day.getUTCFullYear(), day.getUTCMonth(), day.getUTCDate() - days, ...clock] as const;
    return zone ? Date.UTC(...parts) - offsetMs : new Date(...parts).getTime();
  };
  // A time of day alone is the last time that it was so.
  return daysBefore(word === 'yesterday' || (!word && !year && daysBefore(0) > now) ? 1 : 0);
}

/** A time as people give it, in this machine's zone unless it names another. */
export function readTime(given: string, now = Date.now()): number | undefined {
  const text = given.trim().toLowerCase().replace(/\s+/g, ' ');
  const span = text === 'now' ? 0 : readSpan(text);
  const time = span === undefined ? readDayAndClock(text, now) : Math.round(now - span);
  return time >= 0 ? time : undefined;
}

export const TIME_FORMS = '22:00, "2h ago", "yesterday 22:00" or 2030-01-31T22:00:00Z';

/** In RFC 3339, for the gateway. */
export function requireTime(given: string, what: string): string {
  const time = readTime(given);
  if (time === undefined) throw new UserError(`${what} must be a time such as ${TIME_FORMS}, not "${given}"`);
  return new Date(time).toISOString();
}

/** In this machine's zone, as `2030-01-31 22:00:00`. */
export function localTime(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - 60_000 * date.getTimezoneOffset())
    .toISOString()
    .slice(0, 19)
    .replace('T', ' ');
}

/** With its zone, so that it cannot be mistaken. */
export function zonedTime(time: string): string {
  return `${localTime(time)} ${/GMT(...)(..)/.exec(new Date(time).toTimeString())?.slice(1).join(':')}`;
}
