// What the page shows is kept in the URL's fragment, so that every view can be shared and Back works.
import { useEffect, useMemo, useState } from 'preact/hooks';

export const PATH_FIELDS = [
  'from',
  'to',
  'metric',
  'bandwidth',
  'priority',
  'excludeNodes',
  'excludeLinks',
  'excludeSrlgs',
  'excludeAny',
  'includeAny',
  'includeAll',
  'algorithm',
  'topology',
  'disjoint',
  'dataplane',
] as const;
export type PathField = (typeof PATH_FIELDS)[number];

const FIELDS = ['speaker', 'tab', 'node', 'link', 'prefix', 'area', ...PATH_FIELDS] as const;
export type View = Partial<Record<(typeof FIELDS)[number], string>>;

export const NO_SELECTION: View = { node: undefined, link: undefined, prefix: undefined };

function parseView(fragment: string): View {
  const parameters = new URLSearchParams(fragment.slice(1));
  return Object.fromEntries(FIELDS.map((field) => [field, parameters.get(field) || undefined]));
}

export function useView(): View {
  const [fragment, setFragment] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setFragment(location.hash);
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return useMemo(() => parseView(fragment), [fragment]);
}

/** The link to the present view with some fields changed. */
export function hrefTo(changes: View): string {
  const fields = Object.entries({ ...parseView(location.hash), ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(fields)}`;
}

export function goTo(changes: View): void {
  location.hash = hrefTo(changes);
}

/** The changes that open the details of a node or a link. */
export function details(selection: Pick<View, 'node' | 'link' | 'prefix'>): View {
  return { ...NO_SELECTION, tab: undefined, ...selection };
}
