// Small pieces that the panel's answers share.
import type { Assumption, NodeRef } from '@bgpls/api';
import { SCENARIO_ROWS } from '@bgpls/api/scenario-parts';
import type { JSX } from 'preact';
import { Assumptions, Notice } from '../controls/parts.tsx';
import { hrefTo, NO_SELECTION, type View } from '../view.ts';
import { inFormWords } from '../wording.ts';
import type { Run } from './run.ts';

const LABELS = Object.fromEntries(SCENARIO_ROWS.map(([part, { label }]) => [part, label]));

/** A run's answer, or its progress, or why there is none. */
export function Answer<Data extends { assumptions: Assumption[] }>({
  run,
  omitsAssumptions,
  children,
}: {
  run: Run<Data>;
  /** Where another answer on show has the same. */
  omitsAssumptions?: boolean;
  children: (data: Data) => JSX.Element;
}): JSX.Element {
  const { data, error, progress, isCancelled, isOutdated } = run;
  const again = (words: string): JSX.Element => (
    <p class="run">
      <span class="muted">{words}</span>
      <button type="button" onClick={run.again}>
        Run again
      </button>
    </p>
  );
  if (error)
    return (
      <>
        <Notice tone="error">{inFormWords(error.message, LABELS)}</Notice>
        {again('')}
      </>
    );
  if (isCancelled) return again('Cancelled.');
  if (!data)
    return (
      <p class="run">
        {progress?.total ? (
          <progress key="measured" aria-label="Computing" value={progress.done} max={progress.total} />
        ) : (
          <progress key="starting" aria-label="Computing" />
        )}
        <button type="button" disabled={!progress} onClick={run.cancel}>
          Cancel
        </button>
      </p>
    );
  return (
    <>
      {isOutdated && <div class="notice warning">{again('The network has changed since this answer.')}</div>}
      {children(data)}
      {!omitsAssumptions && <Assumptions list={data.assumptions} />}
    </>
  );
}

/** Links of which one is in force. The first is the default. */
export function Switch({
  label,
  field,
  options,
  chosen,
}: {
  label: string;
  field: keyof View;
  options: Record<string, string>;
  chosen: string;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset is for the controls of a form
    <div class="switch" role="group" aria-label={label}>
      {Object.entries(options).map(([value, title], index) => (
        <a
          key={value}
          href={hrefTo({ [field]: index > 0 ? value : undefined })}
          aria-current={value === chosen}
        >
          {title}
        </a>
      ))}
    </div>
  );
}

/** Chooses a router or a link without leaving the panel. */
export function choosing(choice: Pick<View, 'node' | 'link'>): View {
  return { ...NO_SELECTION, ...choice };
}

export function Pair({ from, to }: { from?: NodeRef; to?: NodeRef }): JSX.Element {
  return (
    <>
      <bdi>{from?.name}</bdi> → <bdi>{to?.name}</bdi>
    </>
  );
}

export function More({ shown, total }: { shown: number; total: number }): JSX.Element | null {
  return total > shown ? <p class="aside">and {(total - shown).toLocaleString('en-US')} more</p> : null;
}
