// What the page shows is kept in the URL's fragment, so that every view can be shared and Back works.
import { PATH_PARAMETER_ROWS } from '@bgpls/api/path-parameters';
import { SCENARIO_ROWS } from '@bgpls/api/scenario-parts';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';

const PATH_FIELDS = ['from', 'to', ...PATH_PARAMETER_ROWS.map(([name]) => name)] as const;
const TABLE_FIELDS = ['show', 'address', 'routeAlgorithm', 'routeTopology'] as const;
const SELECTION_FIELDS = ['node', 'link', 'prefix', 'finding', ...TABLE_FIELDS] as const;
const POLICY_FIELDS = ['headEnd', 'policy', 'policyOf'] as const;
const WHAT_IF_FIELDS = [
  ...SCENARIO_ROWS.map(([name]) => name),
  'ask',
  'demands',
  'loads',
  'move',
  'backup',
] as const;
const FIELDS = [
  'speaker',
  'at',
  'compare',
  'tab',
  'list',
  'area',
  ...POLICY_FIELDS,
  ...WHAT_IF_FIELDS,
  ...SELECTION_FIELDS,
  ...PATH_FIELDS,
] as const;
type Field = (typeof FIELDS)[number];
export type View = Partial<Record<Field, string>>;

export const NO_SELECTION: View = Object.fromEntries(SELECTION_FIELDS.map((field) => [field, undefined]));

/** One stay at an entry of the browser's history. */
export interface Visit {
  view: View;
  /** The field that is being typed into. Further keys there add no entry to the history. */
  typedField?: Field;
  /** What was noted when the user last left this entry, if Back or Forward led here. */
  notes: Map<string, unknown>;
}

const notesByEntry = new Map<string, Map<string, unknown>>();
const noteTakers = new Map<string, () => unknown>();
const listeners = new Set<(visit: Visit) => void>();
let entry = '';
let current = arrive();

function parseView(fragment: string): View {
  const parameters = new URLSearchParams(fragment.slice(1));
  // A scenario is worked out on one time, so the map must not mix in another.
  if (parameters.get('tab') === 'what-if') parameters.delete('compare');
  return Object.fromEntries(FIELDS.map((field) => [field, parameters.get(field) || undefined]));
}

function arrive(): Visit {
  if (typeof history.state !== 'string') history.replaceState(`${Math.random()}`, '');
  entry = history.state;
  return { view: parseView(location.hash), notes: notesByEntry.get(entry) ?? new Map() };
}

function takeNotes(): void {
  notesByEntry.set(entry, new Map([...noteTakers].map(([name, take]) => [name, take()])));
}

function show(visit: Visit): void {
  current = visit;
  for (const listener of listeners) listener(visit);
}

// The browser would restore the scroll before a panel's answers have come.
history.scrollRestoration = 'manual';
// Following a link to a fragment fires this too, and at once, unlike `hashchange`.
addEventListener('popstate', () => {
  takeNotes();
  show(arrive());
});

export function useVisit(): Visit {
  const [visit, setVisit] = useState(current);
  useLayoutEffect(() => {
    listeners.add(setVisit);
    setVisit(current);
    return () => listeners.delete(setVisit);
  }, []);
  return visit;
}

/** Notes something whenever the user leaves a view, and gives that note when they have come back to it. */
export function useNote<Note>(visit: Visit, name: string, take: () => Note | undefined): Note | undefined {
  useEffect(() => {
    noteTakers.set(name, take);
    return () => noteTakers.delete(name);
  });
  return visit.notes.get(name) as Note | undefined;
}

/** The link to the present view with some fields changed. */
export function hrefTo(changes: View): string {
  const fields = Object.entries({ ...current.view, ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(fields)}`;
}

function navigate(changes: View, typedField?: Field): void {
  const href = hrefTo(changes);
  const isSameEntry = href === hrefTo({}) || (typedField !== undefined && typedField === current.typedField);
  if (isSameEntry) history.replaceState(null, '', href);
  else {
    takeNotes();
    history.pushState(null, '', href);
  }
  show({ ...arrive(), typedField });
}

export function goTo(changes: View): void {
  navigate(changes);
}

/** Puts what a control holds into the view, key by key, so that the two never differ. */
export function typeInto(field: Field, text: string): void {
  navigate({ [field]: text }, field);
}

/** The changes that open the details of a node or a link. */
export function details(selection: Pick<View, 'node' | 'link' | 'prefix'>): View {
  return { ...NO_SELECTION, tab: undefined, ...selection };
}
