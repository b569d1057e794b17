// Small pieces that several panels use.
import type { Assumption, NodeRef } from '@bgpls/api';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Resource } from '../resource.ts';
import { details, hrefTo } from '../view.ts';

export function NodeLink({ node }: { node: NodeRef }): JSX.Element {
  return (
    <a href={hrefTo(details({ node: node.id }))}>
      <bdi>{node.name}</bdi>
    </a>
  );
}

/** A time of day, with the date unless it is today. */
export function timeText(value: string): string {
  const date = new Date(value);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, {
    dateStyle: isToday ? undefined : 'medium',
    timeStyle: 'medium',
    hourCycle: 'h23',
  });
}

export function Time({ value }: { value: string }): JSX.Element {
  return (
    <time dateTime={value} title={value}>
      {timeText(value)}
    </time>
  );
}

/** Stands in for an answer that has not come, or has failed. */
export function Pending({ resource }: { resource: Resource<unknown> }): JSX.Element {
  if (!resource.error) return <p class="muted">Loading…</p>;
  return <Notice tone="error">{resource.error.message}</Notice>;
}

/** A message that a screen reader speaks when it appears. */
export function Notice({
  tone,
  children,
}: {
  tone: 'good' | 'error';
  children: ComponentChildren;
}): JSX.Element {
  return (
    <p class={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {children}
    </p>
  );
}

/** What an answer rests on that the feed does not settle. */
export function Assumptions({ list = [] }: { list?: Assumption[] }): JSX.Element | null {
  if (list.length === 0) return null;
  return (
    <div class="notice warning">
      <b>Not certain</b>
      <ul class="reasons" aria-label="Assumptions">
        {[...new Set(list.map(({ message }) => message))].map((message) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </div>
  );
}

export function Section({
  title,
  note,
  children,
}: {
  title: string;
  note?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section>
      <h3>
        {title} {note && <span class="muted">{note}</span>}
      </h3>
      {children}
    </section>
  );
}

interface FieldProps {
  label: string;
  name: string;
  value?: string;
  placeholder?: string;
  required?: boolean;
  isSecret?: boolean;
}

/** It starts with `value`. Live updates leave what is typed alone. */
export function Field({ label, value, isSecret, ...input }: FieldProps): JSX.Element {
  const [text, setText] = useState(value ?? '');
  const kind = isSecret
    ? ({ type: 'password', autocomplete: 'new-password' } as const)
    : ({ type: 'text', autocomplete: 'off' } as const);
  return (
    <label class="field">
      <span>{label}</span>
      <input
        {...input}
        {...kind}
        spellcheck={false}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
    </label>
  );
}

/** The fields of a form, with those left blank as undefined. */
function readForm(form: HTMLFormElement): Record<string, string | undefined> {
  const entries = [...new FormData(form)].map(([name, value]) => [
    name,
    `${value}`.trim() ? `${value}` : undefined,
  ]);
  return Object.fromEntries(entries);
}

export function Form({
  label,
  onEdit,
  onSubmit,
  children,
}: {
  label: string;
  onEdit: () => void;
  onSubmit: (fields: Record<string, string | undefined>) => void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <form
      aria-label={label}
      onInput={onEdit}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(readForm(event.currentTarget));
      }}
    >
      {children}
    </form>
  );
}

export function SaveOrCancel({ onCancel }: { onCancel: () => void }): JSX.Element {
  return (
    <p class="actions">
      <button type="submit" class="primary">
        Save
      </button>
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </p>
  );
}
