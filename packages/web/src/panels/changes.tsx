import type { Change, Changes } from '@bgpls/api';
import type { JSX } from 'preact';
import { Pending, Time } from '../controls/parts.tsx';
import { type Resource, useResource } from '../resource.ts';
import { details, hrefTo } from '../view.ts';
import type { Page } from './page.ts';

const TONES = { added: 'good', changed: 'neutral', removed: 'error' };

export function ChangesPanel({ page }: { page: Page }): JSX.Element {
  return (
    <ChangeList
      changes={useResource('GET /changes', { speaker: page.speaker.name, limit: 200 }, page.revision)}
    />
  );
}

export function ChangeList({ changes }: { changes: Resource<Changes> }): JSX.Element {
  if (!changes.data) return <Pending resource={changes} />;
  if (changes.data.changes.length === 0) {
    return (
      <p class="muted">
        None since <Time value={changes.data.since} />, when this gateway began to follow the topology.
      </p>
    );
  }
  return (
    <ol class="changes">
      {changes.data.changes.map((change) => (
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
