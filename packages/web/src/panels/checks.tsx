import type { Checks, Finding } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { Pending } from '../controls/parts.tsx';
import type { Resource } from '../resource.ts';
import { hrefTo, NO_SELECTION } from '../view.ts';

type Check = Checks['checks'][number];

export function countFindings(checks: Check[]): { errors: number; warnings: number } {
  return {
    errors: checks.reduce((sum, { errors }) => sum + errors, 0),
    warnings: checks.reduce((sum, { warnings }) => sum + warnings, 0),
  };
}

export function ChecksPanel({ checks }: { checks: Resource<Checks> }): JSX.Element {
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
      {worstFirst.map((check) => (
        <CheckResult
          key={check.check}
          check={check}
          findings={findings.filter((it) => it.check === check.check)}
        />
      ))}
    </>
  );
}

function CheckResult({ check, findings }: { check: Check; findings: Finding[] }): JSX.Element {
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
        {findings.map(({ severity, message, nodes, links }) => (
          <li key={`${message} ${links[0]}`} class={severity}>
            <a
              href={hrefTo({ ...NO_SELECTION, ...(links[0] ? { link: links[0] } : { node: nodes[0]?.id }) })}
            >
              {message}
            </a>
          </li>
        ))}
      </ul>
      {findings.length < total && (
        <p class="muted">
          These are the first {findings.length}; <code>bgpls check</code> lists more.
        </p>
      )}
    </section>
  );
}
