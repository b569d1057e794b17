import type { Link, LinkDetail } from '@bgpls/api';
import type { JSX } from 'preact';
import { NodeLink, Pending, Section, Time } from '../controls/parts.tsx';
import { findNode } from '../names.ts';
import { useResource } from '../resource.ts';
import { details, hrefTo } from '../view.ts';
import { AttributeTable, DetailsTitle } from './attributes.tsx';
import { EvidenceList } from './evidence.tsx';
import { interfaceOf, scopeOf } from './node-links.tsx';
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
  const { forward, reverse, evidence, sameWire } = detail.data;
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
        <span class="tag">{scopeOf(forward.link)}</span>
        {(forward.link.stale || reverse?.link.stale) && <span class="tag warning">stale</span>}
      </p>
      <Condition detail={detail.data} />
      {forward.link.doubtful && (
        <p class="notice warning">
          Doubtful pairing: the feed does not settle which of the links between these routers belong together.
        </p>
      )}
      <AttributeTable columns={columns} areAlike={!isToLan} />
      <SameWire links={sameWire} />
      <EvidenceList title="Why these are one link" evidence={evidence} />
    </>
  );
}

function SameWire({ links }: { links: Link[] }): JSX.Element | null {
  if (links.length === 0) return null;
  return (
    <Section title="Also on this wire">
      <table aria-label="Also on this wire">
        <tbody>
          {links.map((link) => (
            <tr key={link.id}>
              <td>
                <a href={hrefTo(details({ link: link.id }))}>
                  <bdi>{link.from.name}</bdi> → <bdi>{link.to.name}</bdi>
                </a>
              </td>
              <td class="mono">{interfaceOf(link)}</td>
              <td>{scopeOf(link)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}

function Condition({ detail: { forward, reverse } }: { detail: LinkDetail }): JSX.Element | null {
  const announced = [forward, reverse].filter((direction) => direction && !direction.withdrawnAt);
  if (announced.length === 2) return null;
  if (announced[0]) {
    if (!announced[0].link.oneWay) return null;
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
