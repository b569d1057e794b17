import type { EventPage, NetworkEvent } from '@bgpls/api';
import { formatCount, formatDuration } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { Pending, Time } from '../controls/parts.tsx';
import type { Page } from '../panels/page.ts';
import { useResource } from '../resource.ts';
import { details, hrefTo, NO_SELECTION, type View } from '../view.ts';

const LISTED = 200;
/** The rest of an event's routes have come by then. */
const SETTLED_MS = 1000;

export function toneOf({ kind, state, findings }: NetworkEvent): string {
  if (state) return kind === 'feed-lost' ? 'warning' : 'error';
  return kind === 'finding' && !findings?.[0]?.cleared ? 'warning' : 'neutral';
}

/** The network just after the event began, with its router or link selected. */
export function viewOfEvent({ kind, time, endedAt, nodes, links }: NetworkEvent): View {
  const at = Math.min(Date.parse(time) + SETTLED_MS, endedAt ? Date.parse(endedAt) - 1 : Infinity);
  const [link, node] = [kind === 'router-down' ? undefined : links[0], nodes[0]?.id];
  return {
    ...NO_SELECTION,
    ...(link ? { link } : { node }),
    compare: undefined,
    at: new Date(Math.max(at, Date.parse(time))).toISOString(),
  };
}

function Gaps({ gaps = [] }: Pick<EventPage, 'gaps'>): JSX.Element | null {
  const last = gaps.at(-1);
  if (!last) return null;
  return (
    <p class="muted">
      The history has {formatCount(gaps.length, 'gap')}. The last began at <Time value={last.from} />:{' '}
      {last.reason}.
    </p>
  );
}

export function EventList({ page }: { page: Page }): JSX.Element {
  const answer = useResource('GET /history/events', { speaker: page.speaker.name, limit: LISTED }, page.tick);
  if (!answer.data) return <Pending resource={answer} />;
  const { events, since, gaps } = answer.data;
  return (
    <>
      {events.length === 0 && (
        <p class="muted">
          None since <Time value={since} />.
        </p>
      )}
      <ol class="changes" aria-label="Events">
        {events.map((event) => (
          <li key={event.id}>
            <div class="row">
              <span class={`tag ${event.state === 'closed' ? 'neutral' : toneOf(event)}`}>
                {event.kind.replace('-', ' ')}
              </span>
              {event.simulated && <span class="muted">simulated</span>}
              <Time value={event.time} />
            </div>
            <a href={hrefTo(viewOfEvent(event))}>
              <bdi>{event.text}</bdi>
            </a>
          </li>
        ))}
      </ol>
      <Gaps gaps={gaps} />
    </>
  );
}

export function UnstableList({ page }: { page: Page }): JSX.Element {
  const answer = useResource('GET /history/unstable', { speaker: page.speaker.name, limit: LISTED }, 0);
  if (!answer.data) return <Pending resource={answer} />;
  return (
    <>
      <p class="muted">
        {formatCount(answer.data.total, 'link has', 'links have')} failed since{' '}
        <Time value={answer.data.since} />
        {answer.data.simulated && ', the simulated past included'}.
      </p>
      <ol class="changes" aria-label="Least stable links">
        {answer.data.links.map(({ title, links, failures, downMs }) => (
          <li key={links[0]}>
            <a href={hrefTo(details({ link: links[0] }))}>
              <bdi>{title}</bdi>
            </a>
            <p class="muted">
              {formatCount(failures, 'failure')}, down for {formatDuration(downMs)}
            </p>
          </li>
        ))}
      </ol>
    </>
  );
}
