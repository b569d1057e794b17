import type { Trace } from '@bgpls/api';
import { ROUTE_TYPES, TRACE_ENDINGS, traceVerdict } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { Section } from '../controls/parts.tsx';
import { NextHops, TableLink } from './next-hops.tsx';

const LISTED = 200;

const OUTCOME_TONES = {
  delivered: 'good',
  leaves: 'neutral',
  unknown: 'warning',
  'black-hole': 'error',
  loop: 'error',
};

export function Verdict({ trace }: { trace: Trace }): JSX.Element {
  return <p class={`notice ${OUTCOME_TONES[trace.outcome]}`}>{traceVerdict(trace)}</p>;
}

/** What each router on the way does with the packet. */
export function TraceSteps({ trace: { steps } }: { trace: Trace }): JSX.Element {
  return (
    <Section
      title="Trace"
      note={steps.length > LISTED ? `the first ${LISTED} of ${steps.length} routers` : undefined}
    >
      <table aria-label="Trace">
        <thead>
          <tr>
            <th class="number">Hop</th>
            <th>Router, route</th>
            <th>Next hops</th>
          </tr>
        </thead>
        <tbody>
          {steps.slice(0, LISTED).map(({ node, depth, action, route, nextHops }) => (
            <tr key={node.id}>
              <td class="number">{depth}</td>
              <td>
                <TableLink node={node} /> {route?.stale && <span class="tag warning">stale</span>}
                {route && (
                  <div class="aside" title={ROUTE_TYPES[route.type]}>
                    {route.prefix}, {route.type}
                  </div>
                )}
              </td>
              <td>{action === 'forwards' ? <NextHops hops={nextHops} /> : TRACE_ENDINGS[action]}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
