import type { LinkDetail } from '@bgpls/api';
import type { JSX } from 'preact';
import { NodeLink, Pending, Time } from '../controls/parts.tsx';
import { findNode } from '../names.ts';
import { useResource } from '../resource.ts';
import { AttributeTable, DetailsTitle } from './attributes.tsx';
import type { Page } from './page.ts';

export function LinkPanel({ page, id }: { page: Page; id: string }): JSX.Element {
  const detail = useResource('GET /link', { speaker: page.speaker.name, id }, page.revision);
  if (!detail.data) {
    return (
      <>
        <DetailsTitle>Link</DetailsTitle>
        <Pending resource={detail} />
      </>
    );
  }
  const { forward, reverse } = detail.data;
  // A pseudonode's side has the metric 0 and no attributes by definition (RFC 2328 section 12.4.2).
  const isToLan = [forward.link.from, forward.link.to].some(({ id }) => findNode(page.graph, id)?.pseudonode);
  const columns = [forward, ...(reverse ? [reverse] : [])].map(({ link, route }) => ({
    heading: (
      <>
        <bdi>{link.from.name}</bdi> → <bdi>{link.to.name}</bdi>
      </>
    ),
    attributes: route.attributes,
  }));
  return (
    <>
      <DetailsTitle>
        <NodeLink node={forward.link.from} /> – <NodeLink node={forward.link.to} />
      </DetailsTitle>
      <p class="tags">
        <span class="tag">{forward.link.area}</span>
        {(forward.link.stale || reverse?.link.stale) && <span class="tag warning">stale</span>}
      </p>
      <Condition detail={detail.data} />
      <AttributeTable columns={columns} areAlike={!isToLan} />
    </>
  );
}

function Condition({ detail: { forward, reverse } }: { detail: LinkDetail }): JSX.Element | null {
  const announced = [forward, reverse].filter((direction) => direction && !direction.withdrawnAt);
  if (announced.length === 2) return null;
  if (announced[0]) {
    return (
      <p class="notice warning">
        One-way: only <bdi>{announced[0].link.from.name}</bdi> announces this link, so no path uses it.
      </p>
    );
  }
  return (
    <p class="notice error">
      Down since <Time value={forward.withdrawnAt ?? ''} />. These are its last known attributes.
    </p>
  );
}
