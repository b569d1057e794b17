import type { Change, NodeRef } from '@bgpls/api';
import { isoTime, type Label, type RecordedChange } from '@bgpls/archive';
import { differences } from '../changes/changes.ts';
import { describeRoute } from '../topology/views/attributes.ts';
import type { Viewer } from '../topology/views/viewer.ts';

/** In the names of its own time. A router that had none yet goes by the one that it has now. */
export function describeRecorded(viewer: Viewer, change: RecordedChange): Change {
  const { time, key, before, after, partial, inGap } = change;
  const { kind, area, ...ends } = change.label as Label;
  const named = ({ id, name }: NodeRef): NodeRef => ({
    id,
    name: name || (viewer.known(id) ? viewer.reference(id).name : id.split(':').slice(3).join(':')),
  });
  const [node, to] = [named(ends.node), ends.far && named(ends.far)];
  const nlri = (after ?? before)?.decoded.nlri;
  const prefix = nlri?.kind === 'prefix' ? nlri.prefix : undefined;
  const isChanged = partial || (before && after);
  return {
    time: isoTime(time),
    action: isChanged ? 'changed' : after ? 'added' : 'removed',
    kind,
    id: kind === 'node' ? node.id : key,
    title: prefix ?? (to ? `${node.name} → ${to.name}` : node.name),
    node,
    to,
    area,
    fields: isChanged ? differences(before, after, area) : [],
    last: before && !after ? describeRoute(before) : undefined,
    inGap: inGap || undefined,
  };
}
