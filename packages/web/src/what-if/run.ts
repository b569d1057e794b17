import type { Input, Output, WhatIfEndpointName } from '@bgpls/api';
import { useEffect, useState } from 'preact/hooks';
import { api, asError, type Resource } from '../resource.ts';

interface State<Data> extends Resource<Data> {
  key?: string;
  /** Present while it runs. */
  progress?: { done: number; total: number };
  isCancelled?: boolean;
  /** That of the topology when the run began. */
  revision?: number;
  isQuick?: boolean;
}

export interface Run<Data> extends Pick<State<Data>, 'data' | 'error' | 'progress' | 'isCancelled'> {
  /** The network has changed since, and the run is too long to repeat unasked. */
  isOutdated: boolean;
  cancel: () => void;
  again: () => void;
}

const QUICK_MS = 3000;
const PAUSE_MS = 1000;

/**
 * A long run, which ends when its input changes. It never gives the answer to another input. `file` is apart from
 * the input, and known by its `key`, because it may be too large to compare at each render.
 */
export function useRun<Name extends WhatIfEndpointName>(
  name: Name,
  input: Input<Name> | undefined,
  revision: number,
  file?: { key: string; base64: string },
): Run<Output<Name>> {
  const key = input && JSON.stringify([input, file?.key]);
  const [stored, setState] = useState<State<Output<Name>>>({});
  const state: typeof stored = key && stored.key === key ? stored : {};
  const [attempt, setAttempt] = useState(0);
  const again = (): void => {
    setState((old) => ({ key: old.key, data: old.isQuick ? old.data : undefined }));
    setAttempt((count) => count + 1);
  };
  useEffect(() => {
    // A finished answer is kept, so that coming back to it costs nothing.
    if (!input || state.isCancelled || (state.data && state.revision !== undefined)) return;
    const abandoned = new AbortController();
    const report = (news: typeof stored): void => {
      if (!abandoned.signal.aborted)
        setState((old) => (old.key === key && old.isCancelled ? old : { key, ...news }));
    };
    const start = performance.now();
    const finish = (outcome: Resource<Output<Name>>): void =>
      report({ ...outcome, revision, isQuick: performance.now() - start < QUICK_MS });
    const onProgress = (progress: { done: number; total: number }): void =>
      report({ progress, data: performance.now() - start < QUICK_MS ? state.data : undefined });
    onProgress({ done: 0, total: 0 });
    api.run(name, { ...input, ...(file && { file: file.base64 }) }, onProgress, abandoned.signal).then(
      (data) => finish({ data }),
      (thrown) => finish({ error: asError(thrown) }),
    );
    return () => abandoned.abort();
  }, [key, attempt, state.isCancelled]);
  const isBehind = state.revision !== undefined && state.revision !== revision;
  useEffect(() => {
    if (!isBehind || !state.isQuick) return;
    const timer = setTimeout(again, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [key, isBehind, state.revision]);
  return {
    ...state,
    isOutdated: isBehind && !state.isQuick,
    cancel: () => setState({ key, isCancelled: true }),
    again,
  };
}
