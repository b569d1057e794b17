import type { Change, Changes } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { Pending, Time } from '../controls/parts.tsx';
import { EventList, UnstableList } from '../history/events.tsx';
import { DIFF_COLOURS } from '../map/emphasis.ts';
import { type Resource, useResource } from '../resource.ts';
import { details, hrefTo } from '../view.ts';
import type { Page } from './page.ts';

const TONES = { added: 'good', changed: 'neutral', removed: 'error' };

const LISTS = [
  { list: undefined, title: 'Routes' },
  { list: 'events', title: 'Events' },
  { list: 'unstable', title: 'Least stable' },
];

export function ChangesPanel({ page }: { page: Page }): JSX.Element {
  const { view, hasHistory, comparison } = page;
  if (view.compare) return <Comparison comparison={comparison} />;
  const current = hasHistory ? LISTS.find(({ list }) => list === view.list)?.list : undefined;
  return (
    <>
      {hasHistory && (
        <p class="switch">
          {LISTS.map(({ list, title }) => (
            <a key={title} href={hrefTo({ list })} aria-current={list === current}>
              {title}
            </a>
          ))}
        </p>
      )}
      {current === 'events' && <EventList page={page} />}
      {current === 'unstable' && <UnstableList page={page} />}
      {!current && <RouteChanges page={page} />}
    </>
  );
}

function RouteChanges({ page }: { page: Page }): JSX.Element {
  return (
    <ChangeList
      changes={useResource('GET /changes', { speaker: page.speaker.name, limit: 200 }, page.revision)}
    />
  );
}

function Comparison({ comparison }: Pick<Page, 'comparison'>): JSX.Element {
  if (!comparison.data) return <Pending resource={comparison} />;
  const { from, to, total, changes, outOfDate } = comparison.data;
  return (
    <>
      <h2>{formatCount(total, 'difference')}</h2>
      <p class="muted">
        From <Time value={from} /> to <Time value={to} />. On the map, links are{' '}
        <b style={{ color: `var(--path-${DIFF_COLOURS.added})` }}>added</b>,{' '}
        <b style={{ color: `var(--path-${DIFF_COLOURS.changed})` }}>changed</b> or{' '}
        <b style={{ color: 'var(--down)' }}>removed</b>.
        {total > changes.length && ` Only the first ${changes.length} are shown.`}
      </p>
      {outOfDate && <p class="notice warning">Not certain, as {outOfDate}</p>}
      <Items changes={changes} />
    </>
  );
}

export function ChangeList({ changes }: { changes: Resource<Changes> }): JSX.Element {
  if (!changes.data) return <Pending resource={changes} />;
  if (changes.data.changes.length === 0) {
    return (
      <p class="muted">
        None since <Time value={changes.data.since} />, when{' '}
        {changes.data.history ? 'the history begins' : 'this gateway began to follow the topology'}.
      </p>
    );
  }
  return <Items changes={changes.data.changes} />;
}

function Items({ changes }: { changes: Change[] }): JSX.Element {
  return (
    <ol class="changes">
      {changes.map((change) => (
        <ChangeItem key={`${change.time} ${change.action} ${change.id}`} change={change} />
      ))}
    </ol>
  );
}

function ChangeItem({ change }: { change: Change }): JSX.Element {
  const { kind, action, title, fields } = change;
  const target =
    kind === 'link'
      ? { link: change.id }
      : { node: change.node.id, prefix: kind === 'prefix' ? title : undefined };
  return (
    <li>
      <div class="row">
        <span class={`tag ${TONES[action]}`}>
          {kind} {action}
        </span>
        <a href={hrefTo(details(target))} title={change.area}>
          <bdi>{title}</bdi>
        </a>
        {kind === 'prefix' && <bdi class="muted">at {change.node.name}</bdi>}
        <Time value={change.time} />
      </div>
      {fields.map((field) => (
        <p key={field.name} class="difference">
          <span class="muted">{field.name}</span> <del>{field.old ?? 'none'}</del> →{' '}
          <ins>{field.new ?? 'none'}</ins>
        </p>
      ))}
    </li>
  );
}
