import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Notice } from '../controls/parts.tsx';
import { asError } from '../resource.ts';
import { inFormWords } from '../wording.ts';

export interface Action {
  /** Does nothing while an earlier one is under way. */
  run(work: () => Promise<unknown>): void;
  failure: string | undefined;
  forget(): void;
}

/** What the controls that change the configuration share. */
export interface Setting {
  /** Changes whenever an earlier failure may no longer hold. */
  situation: string;
  onChange(): void;
}

/** A change of the configuration, and why it failed, for as long as the situation lasts. */
export function useAction({ situation, onChange }: Setting): Action {
  const [failure, setFailure] = useState<{ situation: string; message: string }>();
  const isBusy = useRef(false);
  if (failure && failure.situation !== situation) setFailure(undefined);
  return {
    async run(work) {
      if (isBusy.current) return;
      isBusy.current = true;
      addEventListener('click', swallowRepeats, true);
      setFailure(undefined);
      try {
        await work();
        onChange();
      } catch (thrown) {
        setFailure({ situation, message: asError(thrown).message });
      }
      isBusy.current = false;
    },
    failure: failure?.message,
    forget: () => setFailure(undefined),
  };
}

/** By the second click of a double click, the form may be empty, or another button may be in this one's place. */
function swallowRepeats(event: MouseEvent): void {
  if (event.detail < 2) {
    removeEventListener('click', swallowRepeats, true);
    return;
  }
  event.preventDefault();
  event.stopPropagation();
}

export function Failure({
  of,
  labels = {},
}: {
  of: Action;
  labels?: Record<string, string>;
}): JSX.Element | null {
  return of.failure ? <Notice tone="error">{inFormWords(of.failure, labels)}</Notice> : null;
}
