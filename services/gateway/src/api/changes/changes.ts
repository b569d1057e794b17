import type { Change, Changes, CheckedInput } from '@bgpls/api';
import type { GraphChange, GraphRoute } from '@bgpls/graph';
import type { Topology } from '../../model/topology.ts';
import { describeRoute } from '../topology/views/attributes.ts';
import type { Viewer } from '../topology/views/viewer.ts';
import type { Entry } from './recent.ts';

interface Subject {
  id: string;
  title: string;
  node: string;
  routes: readonly GraphRoute[];
}

/** What changed, before and after. */
function subjectsOf(viewer: Viewer, change: GraphChange): (Subject | undefined)[] {
  switch (change.kind) {
    case 'node':
      return [change.before, change.after].map(
        (it) => it && { id: it.id, title: viewer.reference(it.id).name, node: it.id, routes: it.routes },
      );
    case 'link':
      return [change.before, change.after].map(
        (it) => it && { id: it.id, title: viewer.linkTitle(it), node: it.from, routes: [it.route] },
      );
    case 'prefix':
      return [change.before, change.after].map(
        (it) => it && { id: it.id, title: it.prefix, node: it.node, routes: [it.route] },
      );
  }
}

export function differences(
  before: GraphRoute | undefined,
  after: GraphRoute | undefined,
  area: string,
): Change['fields'] {
  if (!before || !after) return [{ name: 'Area', [before ? 'old' : 'new']: area }];
  const [old, current] = [before, after].map(
    (route) => new Map(describeRoute(route).map(({ name, value }) => [name, value])),
  );
  return [...new Set([...(current?.keys() ?? []), ...(old?.keys() ?? [])])]
    .map((name) => ({ name, old: old?.get(name), new: current?.get(name) }))
    .filter((field) => field.old !== field.new);
}

export function describeChange(viewer: Viewer, { time, change }: Entry): Change | undefined {
  const [before, after] = subjectsOf(viewer, change);
  const subject = after ?? before;
  // A node has a route in each of its areas, and one change concerns one of them.
  const oldRoute = before?.routes.find((route) => !after?.routes.includes(route));
  const newRoute = after?.routes.find((route) => !before?.routes.includes(route));
  const route = newRoute ?? oldRoute;
  if (!subject || !route) return undefined;
  const area = viewer.area(subject.node, route);
  return {
    time: new Date(time).toISOString(),
    action: before && after ? 'changed' : after ? 'added' : 'removed',
    kind: change.kind,
    id: subject.id,
    title: subject.title,
    node: viewer.reference(subject.node),
    to: change.kind === 'link' ? viewer.reference((change.after ?? change.before)?.to ?? '') : undefined,
    area,
    fields: before && after ? differences(oldRoute, newRoute, area) : [],
    last: after ? undefined : describeRoute(route),
  };
}

export function recentChanges(
  { heading, recent, viewer }: Topology,
  { limit }: CheckedInput<'GET /changes'>,
): Changes {
  const entries = Array.from({ length: limit }, (_, age) => recent.entry(recent.count - 1 - age));
  return {
    ...heading,
    history: false,
    since: new Date(recent.since).toISOString(),
    changes: entries.flatMap((entry) => (entry && describeChange(viewer, entry)) ?? []),
  };
}
