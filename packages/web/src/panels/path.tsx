import type { Link, Path, Paths } from '@bgpls/api';
import { formatCount, formatDelay } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Assumptions, NodeLink, Notice } from '../controls/parts.tsx';
import { pathColourNumber } from '../map/palette.ts';
import type { Resource } from '../resource.ts';
import { details, hrefTo } from '../view.ts';
import { inFormWords } from '../wording.ts';
import { interfaceOf } from './node-links.tsx';
import type { Page } from './page.ts';
import { PATH_LABELS, PathForm } from './path-form.tsx';

export function PathPanel({
  page: { graph, view },
  paths,
}: {
  page: Page;
  paths: Resource<Paths>;
}): JSX.Element {
  const answer = useRef<HTMLDivElement>(null);
  return (
    <>
      <PathForm
        graph={graph}
        view={view}
        onSubmit={() => answer.current?.scrollIntoView({ block: 'nearest' })}
      />
      <div ref={answer} class="paths" aria-live="polite">
        {view.from?.trim() && view.to?.trim() ? (
          <Result paths={paths} />
        ) : (
          <p class="muted">Name two routers, or click them on the map.</p>
        )}
      </div>
    </>
  );
}

function Result({ paths: { data, error } }: { paths: Resource<Paths> }): JSX.Element {
  // A path that could not be computed again after a change may be wrong by now.
  if (error) return <Notice tone="error">{inFormWords(error.message, PATH_LABELS)}</Notice>;
  if (!data) return <p class="muted">Finding the path…</p>;
  const { noPath, morePaths, cutShort, metric, paths } = data;
  return (
    <>
      {noPath && <p class="notice error">{noPath.message}</p>}
      {cutShort && (
        <p class="notice warning">The search was cut short, so a path, or a cheaper one, may exist.</p>
      )}
      {paths.map((path, index) => (
        <article
          key={index}
          class="path"
          style={{ '--route': `var(--path-${pathColourNumber(index)})` }}
          aria-label={`Path ${index + 1}`}
        >
          <div class="row">
            <h2>{paths.length > 1 ? `Path ${index + 1} of ${paths.length}` : 'Path'}</h2>
            <span class="muted">
              {[formatCount(path.links.length, 'hop'), costOf(path.cost, metric)].filter(Boolean).join(' · ')}
            </span>
          </div>
          {path.stale && <p class="notice warning">This path rests on stale routes.</p>}
          <Segments path={path} />
          <Assumptions list={path.assumptions} />
          <Hops path={path} metric={metric} />
        </article>
      ))}
      {morePaths && <p class="muted">There are more paths of the same cost.</p>}
    </>
  );
}

function costOf(cost: number | undefined, metric: Paths['metric']): string {
  if (metric === 'hops' || cost === undefined) return '';
  return metric === 'delay' ? formatDelay(cost) : `${metric.toUpperCase()} ${cost}`;
}

function linkCost(link: Link, metric: Paths['metric']): number | undefined {
  return { igp: link.igpMetric, te: link.teMetric, delay: link.delay, hops: 1 }[metric];
}

function Segments({ path: { segments, segmentsProblem } }: { path: Path }): JSX.Element | null {
  if (segmentsProblem) return <p class="notice warning">{segmentsProblem}</p>;
  if (!segments?.[0]) return null;
  const title = typeof segments[0].sid === 'number' ? 'Label stack' : 'SID list';
  return (
    <div class="segments">
      <h3>{title}</h3>
      <ol class="stack" aria-label={title}>
        {segments.map(({ sid, type, to }, index) => (
          <li key={index} title={`${type} SID to ${to.name}`}>
            <b class="mono">{sid}</b>{' '}
            <span class="muted">
              {type === 'node' ? 'to' : 'link to'} <bdi>{to.name}</bdi>
            </span>
          </li>
        ))}
      </ol>
    </div>
  );
}

function Hops({ path, metric }: { path: Path; metric: Paths['metric'] }): JSX.Element {
  return (
    <ol class="hops" aria-label="Hops">
      {path.hops.map((hop, index) => {
        const link = path.links[index];
        return (
          <li key={hop.id}>
            <NodeLink node={hop} />
            {link && (
              <>
                <a class="mono muted" href={hrefTo(details({ link: link.id }))}>
                  {interfaceOf(link)}
                </a>
                <span class="muted">{costOf(linkCost(link, metric), metric)}</span>
              </>
            )}
          </li>
        );
      })}
    </ol>
  );
}
