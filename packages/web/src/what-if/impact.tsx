import type { Impact, Rerouting } from '@bgpls/api';
import { formatDelay } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { Section } from '../controls/parts.tsx';
import { hrefTo, type View } from '../view.ts';
import { chosenMove } from './answers.ts';
import { choosing, More, Pair } from './parts.tsx';
import { MOVE_COLOURS } from './sketch.ts';

const MOST_LISTED = 40;
const FORMATS = { cost: String, delay: formatDelay };

export function ImpactResult({ impact, view }: { impact: Impact; view: View }): JSX.Element {
  const { cutOff, lostPairs, reroutedPairs, policies, newFindings } = impact;
  const losses = cutOff.routers.length + cutOff.prefixes.length;
  const figures = {
    'routers cut off': cutOff.routers.length,
    'prefixes cut off': cutOff.prefixes.length,
    'pairs lose traffic': lostPairs,
    'pairs rerouted': reroutedPairs,
  };
  const chosen = chosenMove(impact, view);
  return (
    <>
      {losses + lostPairs > 0 ? (
        <p class="notice error">Traffic would be lost.</p>
      ) : (
        <p class="notice good">Nothing would be cut off.</p>
      )}
      <dl class="figures">
        {Object.entries(figures).map(([title, count]) => (
          <div key={title}>
            <dt>{title}</dt>
            <dd>{count.toLocaleString('en-US')}</dd>
          </div>
        ))}
      </dl>
      {losses > 0 && (
        <Section title="Cut off">
          <ul class="named" aria-label="Cut off">
            {cutOff.routers.slice(0, MOST_LISTED).map(({ id, name }) => (
              <li key={id}>
                <a href={hrefTo(choosing({ node: id }))}>{name}</a>
              </li>
            ))}
            {cutOff.prefixes.slice(0, MOST_LISTED).map((prefix) => (
              <li key={prefix} class="mono">
                {prefix}
              </li>
            ))}
          </ul>
          <More
            shown={
              Math.min(cutOff.routers.length, MOST_LISTED) + Math.min(cutOff.prefixes.length, MOST_LISTED)
            }
            total={losses}
          />
        </Section>
      )}
      <Moves kind="cost" moves={impact.worstCost} chosen={chosen} />
      <Moves kind="delay" moves={impact.worstDelay} chosen={chosen} />
      <Concerns
        title="Policies"
        items={policies.map(({ name, headEnd, effect, reason }) => ({
          severity: effect === 'breaks' ? 'error' : 'warning',
          message: `${name} at ${headEnd.name} ${effect}: ${reason}`,
        }))}
      />
      <Concerns title="New findings" items={newFindings} />
    </>
  );
}

function Moves({
  kind,
  moves,
  chosen,
}: {
  kind: keyof typeof FORMATS;
  moves: Rerouting[];
  chosen: Rerouting | undefined;
}): JSX.Element | null {
  if (moves.length === 0) return null;
  const format = FORMATS[kind];
  return (
    <Section title={`The ${kind} grows most for`}>
      <ul class="moves">
        {moves.map((move, index) => (
          <li key={index}>
            <a class="row" href={hrefTo({ move: `${kind}-${index + 1}` })} aria-current={move === chosen}>
              <span>
                <Pair from={move.before.hops[0]} to={move.before.hops.at(-1)} />
              </span>
              <span class="muted">
                from {format(move.before.value)} to {format(move.after.value)}
              </span>
            </a>
            {move === chosen &&
              (['before', 'after'] as const).map((when) => (
                <p key={when} class="branch" style={{ '--route': `var(--path-${MOVE_COLOURS[when]})` }}>
                  <span class="muted">{when}</span>
                  <span>{move[when].hops.map(({ name }) => name).join(' → ')}</span>
                </p>
              ))}
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Concerns({
  title,
  items,
}: {
  title: string;
  items: { severity: string; message: string }[];
}): JSX.Element | null {
  if (items.length === 0) return null;
  return (
    <Section title={title}>
      <ul class="concerns">
        {items.slice(0, MOST_LISTED).map(({ severity, message }, index) => (
          <li key={index} class={severity}>
            <span>{message}</span>
          </li>
        ))}
      </ul>
      <More shown={MOST_LISTED} total={items.length} />
    </Section>
  );
}
