import type { Checks, Finding, Graph } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { findingKey } from '../answers.ts';
import { NodeLink, Pending } from '../controls/parts.tsx';
import { edgeTitles } from '../names.ts';
import type { Resource } from '../resource.ts';
import { details, hrefTo, NO_SELECTION } from '../view.ts';
import type { Page } from './page.ts';

type Check = Checks['checks'][number];

export function countFindings(checks: Check[]): { errors: number; warnings: number } {
  return {
    errors: checks.reduce((sum, { errors }) => sum + errors, 0),
    warnings: checks.reduce((sum, { warnings }) => sum + warnings, 0),
  };
}

export function ChecksPanel({ page, checks }: { page: Page; checks: Resource<Checks> }): JSX.Element {
  if (!checks.data) return <Pending resource={checks} />;
  const { findings } = checks.data;
  const { errors, warnings } = countFindings(checks.data.checks);
  const worstFirst = checks.data.checks.toSorted(
    (a, b) => Math.sign(b.errors) - Math.sign(a.errors) || Math.sign(b.warnings) - Math.sign(a.warnings),
  );
  return (
    <>
      <p class="muted">
        {formatCount(errors, 'error')} and {formatCount(warnings, 'warning')}. An error misroutes or drops
        traffic now; a warning may be intended.
      </p>
      {page.view.finding && !findings.some((it) => findingKey(it) === page.view.finding) && (
        <p class="notice neutral">The finding that was selected is no longer in this list.</p>
      )}
      {worstFirst.map((check) => (
        <CheckResult
          key={check.check}
          page={page}
          check={check}
          findings={findings.filter((it) => it.check === check.check)}
        />
      ))}
    </>
  );
}

function CheckResult({
  page,
  check,
  findings,
}: {
  page: Page;
  check: Check;
  findings: Finding[];
}): JSX.Element {
  const total = check.errors + check.warnings;
  const tone = check.errors > 0 ? 'error' : 'warning';
  return (
    <section class="check">
      <div class="row">
        <h2>{check.title}</h2>
        <span class={`tag ${total === 0 ? 'good' : tone}`}>
          {total === 0 ? 'none' : total.toLocaleString('en-US')}
        </span>
      </div>
      <ul class="concerns">
        {findings.map((finding) => {
          const key = findingKey(finding);
          const isChosen = key === page.view.finding;
          return (
            <li key={key} class={finding.severity}>
              <a
                href={hrefTo({ ...NO_SELECTION, finding: isChosen ? undefined : key })}
                aria-current={isChosen}
              >
                {finding.message}
              </a>
              {isChosen && <Named graph={page.graph} finding={finding} />}
            </li>
          );
        })}
      </ul>
      {findings.length < total && (
        <p class="muted">
          These are the first {findings.length}; <code>bgpls check</code> lists more.
        </p>
      )}
    </section>
  );
}

/** The way to the details of all that a finding names. */
function Named({ graph, finding: { nodes, links } }: { graph: Graph; finding: Finding }): JSX.Element {
  const ids = new Set(links);
  const titleOf = edgeTitles(graph);
  return (
    <ul class="named" aria-label="Routers and links of the finding">
      {[...new Map(nodes.map((node) => [node.id, node])).values()].map((node) => (
        <li key={node.id}>
          <NodeLink node={node} />
        </li>
      ))}
      {graph.edges
        .filter(({ id, reverse = id }) => ids.has(id) || ids.has(reverse))
        .map((edge) => (
          <li key={edge.id}>
            <a href={hrefTo(details({ link: edge.id }))}>{titleOf(edge)}</a>
          </li>
        ))}
    </ul>
  );
}
