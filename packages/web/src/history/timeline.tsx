import type { HistoryState, NetworkEvent } from '@bgpls/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { timeText } from '../controls/parts.tsx';
import { useResource } from '../resource.ts';
import { goTo, hrefTo, type View } from '../view.ts';
import { toneOf, viewOfEvent } from './events.tsx';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const SPANS = {
  '15 min': 15 * MINUTE_MS,
  '1 h': HOUR_MS,
  '6 h': 6 * HOUR_MS,
  '24 h': 24 * HOUR_MS,
  '7 d': 168 * HOUR_MS,
  All: Infinity,
};
const STEPS = 1000;
const MARKED_EVENTS = 300;

interface Props {
  speaker: string;
  history: HistoryState | undefined;
  view: View;
  tick: number;
}

type Stretch = Record<'left' | 'width', string>;

const iso = (time: number): string => new Date(time).toISOString();

/** The past as a line to move along, with its events and its gaps. */
export function Timeline({ history, ...props }: Props): JSX.Element {
  return (
    <section class="timeline" aria-label="Timeline">
      {history?.oldest ? (
        <Line history={history} oldest={Date.parse(history.oldest)} {...props} />
      ) : (
        <p class="muted">{history && `No timeline: ${history.problem}.`}</p>
      )}
    </section>
  );
}

function Line({
  speaker,
  history,
  oldest,
  view,
  tick,
}: Props & { history: HistoryState; oldest: number }): JSX.Element {
  const [span, setSpan] = useState<keyof typeof SPANS>('24 h');
  const [dragged, setDragged] = useState<number>();
  const [at, compared] = [view.at, view.compare].map((time) => Date.parse(time ?? '') || undefined);
  // The collector's clock counts, unless its history stands still.
  const now = history.problem ? Date.now() : Date.parse(history.completeUntil ?? '');
  const length = SPANS[span];
  // A time that the latest stretch does not reach gets a stretch around it.
  const end =
    at && at < now - length ? Math.min(now, (Math.ceil((2 * at) / length) + 1) * (length / 2)) : now;
  const start = Math.max(oldest, end - length);
  const share = (time: number): number => Math.min(1, Math.max(0, (time - start) / Math.max(1, end - start)));
  const stretch = (from: number, to: number): Stretch => ({
    left: `${100 * share(from)}%`,
    width: `${100 * (share(to) - share(from))}%`,
  });
  const since = iso(Math.floor((end - Math.min(length, end)) / HOUR_MS) * HOUR_MS);
  const query = { speaker, since, until: end < now ? iso(end) : undefined, limit: MARKED_EVENTS };
  const { data } = useResource('GET /history/events', query, tick);
  const events = (data?.events ?? []).filter(({ updatedAt }) => Date.parse(updatedAt) >= start);
  const timeOf = (step: number): number | undefined =>
    step >= STEPS && end === now ? undefined : Math.round(start + (step / STEPS) * (end - start));
  const shown = dragged === undefined ? at : timeOf(dragged);
  const label = shown ? timeText(iso(shown)) : 'Now';
  const isCut = data?.next && Date.parse(data.events.at(-1)?.time ?? '') > start;
  return (
    <>
      <select
        aria-label="Length of the timeline"
        value={span}
        onChange={({ currentTarget }) => setSpan(currentTarget.value as typeof span)}
      >
        {Object.keys(SPANS).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <div class="track">
        {history.simulatedUntil && share(Date.parse(history.simulatedUntil)) > 0 && (
          <span class="stretch simulated" style={stretch(start, Date.parse(history.simulatedUntil))} />
        )}
        {history.gaps.map(({ from, to, reason }) =>
          Date.parse(to ?? iso(end)) < start || Date.parse(from) > end ? null : (
            <span
              key={from}
              class="stretch gap"
              style={stretch(Date.parse(from), to ? Date.parse(to) : end)}
              title={`Not recorded: ${reason}`}
            />
          ),
        )}
        {compared && (
          <span
            class="stretch compared"
            style={stretch(Math.min(compared, at ?? end), Math.max(compared, at ?? end))}
          />
        )}
        {events.map((event) => (
          <Marker
            key={event.id}
            event={event}
            style={stretch(
              Date.parse(event.time),
              event.state === 'open' ? end : Date.parse(event.endedAt ?? event.time),
            )}
          />
        ))}
        <input
          type="range"
          aria-label="Time"
          aria-valuetext={label}
          min={0}
          max={STEPS}
          value={dragged ?? Math.round(STEPS * share(at ?? end))}
          onInput={({ currentTarget }) => setDragged(currentTarget.valueAsNumber)}
          onChange={({ currentTarget }) => {
            const time = timeOf(currentTarget.valueAsNumber);
            setDragged(undefined);
            goTo({ at: time === undefined ? undefined : iso(time) });
          }}
        />
        <p class="ends muted">
          <span>
            {timeText(iso(start))}
            {history.simulatedUntil &&
              share(Date.parse(history.simulatedUntil)) > 0 &&
              `, simulated until ${timeText(history.simulatedUntil)}`}
            {isCut && `; only the latest ${MARKED_EVENTS} events are marked`}
          </span>
          {end < now && <span>{timeText(iso(end))}</span>}
        </p>
      </div>
      <b class="moment">{label}</b>
    </>
  );
}

function Marker({ event, style }: { event: NetworkEvent; style: Stretch }): JSX.Element {
  const text = `${timeText(event.time)}: ${event.text}`;
  return (
    // The list of events has them too, for the keyboard.
    <a
      class={`marker ${toneOf(event)}`}
      style={style}
      href={hrefTo(viewOfEvent(event))}
      title={text}
      tabIndex={-1}
    >
      <span class="visually-hidden">{text}</span>
    </a>
  );
}
