import type { Policy } from '@bgpls/api';
import { describeConstraints } from '@bgpls/api/policies';
import type { ComponentChildren, JSX } from 'preact';
import { NodeLink, Notice, Pending, Time } from '../controls/parts.tsx';
import { hrefTo, typeInto, type View } from '../view.ts';
import { headEndOf, type PolicyAnswers } from './answers.ts';

const CONTROLS = { computed: 'kept on the best path', explicit: 'kept on given labels', none: 'only listed' };

export function PoliciesPanel({
  view,
  answers: { list, chosen },
}: {
  view: View;
  answers: PolicyAnswers;
}): JSX.Element {
  const { instances = [], policies = [], next } = list.data ?? {};
  return (
    <>
      <label class="field">
        <span>Head end</span>
        <input
          type="text"
          placeholder="all"
          spellcheck={false}
          value={view.headEnd ?? ''}
          onInput={(event) => typeInto('headEnd', event.currentTarget.value)}
        />
      </label>
      {(!list.data || list.error) && <Pending resource={list} />}
      {list.data && instances.length === 0 && <Notice tone="error">No PCE is running.</Notice>}
      {instances.map(
        ({ name, holding }) =>
          holding && (
            <p key={name} class="notice warning">
              The PCE moves no path, as {holding}.
            </p>
          ),
      )}
      {chosen && <Details policy={chosen} />}
      {list.data && policies.length === 0 && (
        <p class="muted">
          There is none. <code>bgpls policy add</code> adds one.
        </p>
      )}
      <ul class="policies" aria-label="Policies">
        {policies.map((policy) => (
          <Row key={`${headEndOf(policy)} ${policy.name}`} policy={policy} view={view} />
        ))}
      </ul>
      {next && <p class="muted">These are the first {policies.length}. Name a head end to see its own.</p>}
    </>
  );
}

function Row({ policy, view }: { policy: Policy; view: View }): JSX.Element {
  const { name, headEnd, endpoint, from, to, state, problem } = policy;
  const policyOf = headEndOf(policy);
  const isChosen = view.policy === name && view.policyOf === policyOf;
  const isWell = !problem && (state === 'up' || state === 'active');
  return (
    <li>
      <a
        href={hrefTo(isChosen ? { policy: undefined, policyOf: undefined } : { policy: name, policyOf })}
        aria-current={isChosen}
      >
        <bdi>{name}</bdi>
      </a>
      <span class="muted">
        <bdi>{headEnd?.name ?? from}</bdi> → <bdi>{endpoint?.name ?? to}</bdi>
      </span>
      <span class={`tag ${isWell ? 'good' : 'warning'}`}>{problem?.kind ?? state}</span>
    </li>
  );
}

function Fact({ name, children }: { name: string; children: ComponentChildren }): JSX.Element | null {
  if (children === undefined || children === '') return null;
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

function Details({ policy }: { policy: Policy }): JSX.Element {
  const { problem, lastMove, movesAt, hops } = policy;
  return (
    <section aria-label="The chosen policy" ref={(section) => reveal(section, policy.name)}>
      <h2>
        <bdi>{policy.name}</bdi>
      </h2>
      {problem && <p class="notice warning">{problem.message}</p>}
      <dl class="facts">
        <Fact name="State">{`${policy.state}, ${CONTROLS[policy.control]}`}</Fact>
        <Fact name="Colour">{policy.color}</Fact>
        <Fact name="Binding SID">{policy.bindingSid}</Fact>
        <Fact name="Constraints">{describeConstraints(policy.constraints)}</Fact>
        <Fact name="Not honoured">{policy.ignored.join('; ')}</Fact>
        <Fact name="Wanted labels">{policy.wantedLabels?.join(' ')}</Fact>
        <Fact name="Reported labels">{policy.reportedLabels?.join(' ')}</Fact>
        <Fact name="Moves at">{movesAt && <Time value={movesAt} />}</Fact>
        <Fact name="Last moved">
          {lastMove && (
            <>
              <Time value={lastMove.at} />: {lastMove.message}
            </>
          )}
        </Fact>
      </dl>
      <ol class="hops" aria-label="Hops">
        {hops.map((hop, index) => (
          <li key={`${index} ${hop.id}`}>
            <NodeLink node={hop} />
          </li>
        ))}
      </ol>
    </section>
  );
}

/** Once for each policy, as its row may be far below. */
function reveal(section: HTMLElement | null, name: string): void {
  if (!section || section.dataset.name === name) return;
  section.dataset.name = name;
  section.scrollIntoView({ block: 'nearest' });
}
