import type { Link, Path, Paths } from '@bgpls/api';
import { formatCount, formatDelay } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { NodeLink, Pending } from '../controls/parts.tsx';
import { type Resource, useResource } from '../resource.ts';
import { details, hrefTo, PATH_FIELDS, type View } from '../view.ts';
import type { Page } from './page.ts';
import { PathForm } from './path-form.tsx';

const EQUAL_COST_PATHS = 4;

/** The paths that the view asks for, computed again whenever the topology changes. */
export function usePaths(
  view: View,
  scope: { speaker: string } | undefined,
  revision: number,
): Resource<Paths> {
  const { from, to } = view;
  const list = (text: string | undefined): string[] | undefined =>
    text?.split(',').filter((item) => item.trim());
  const constraints = {
    ...Object.fromEntries(PATH_FIELDS.map((name) => [name, view[name]])),
    excludeNodes: list(view.excludeNodes),
    excludeLinks: list(view.excludeLinks),
    maxPaths: view.disjoint ? undefined : EQUAL_COST_PATHS,
  };
  const input =
    scope && view.tab === 'path' && from && to ? { ...scope, ...constraints, from, to } : undefined;
  return useResource('GET /paths', input, revision);
}

export function PathPanel({
  page: { graph, view },
  paths,
}: {
  page: Page;
  paths: Resource<Paths>;
}): JSX.Element {
  return (
    <>
      <PathForm graph={graph} view={view} />
      <div class="paths" aria-live="polite">
        {view.from && view.to ? (
          <Result paths={paths} />
        ) : (
          <p class="muted">Name two routers, or click them on the map.</p>
        )}
      </div>
    </>
  );
}

function Result({ paths }: { paths: Resource<Paths> }): JSX.Element {
  if (!paths.data) return <Pending resource={paths} />;
  const { noPath, morePaths, cutShort, metric } = paths.data;
  return (
    <>
      {noPath && <p class="notice error">{noPath.message}</p>}
      {cutShort && (
        <p class="notice warning">The search was cut short, so a pair, or a cheaper one, may exist.</p>
      )}
      {paths.data.paths.map((path, index, all) => (
        <article key={index} class={`path path-${index}`} aria-label={`Path ${index + 1}`}>
          <div class="row">
            <h2>{all.length > 1 ? `Path ${index + 1}` : 'Path'}</h2>
            <span class="muted">
              {[formatCount(path.links.length, 'hop'), costOf(path.cost, metric)].filter(Boolean).join(' · ')}
            </span>
          </div>
          {path.stale && <p class="notice warning">This path rests on stale routes.</p>}
          <Segments path={path} />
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
    <>
      <h3>{title}</h3>
      <ol class="stack" aria-label={title}>
        {segments.map(({ sid, type, to }, index) => (
          <li key={index}>
            <b class="mono">{sid}</b>
            <span class="muted">
              {type} SID to <bdi>{to.name}</bdi>
            </span>
          </li>
        ))}
      </ol>
    </>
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
                  {link.localAddress ?? 'unnumbered'}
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
