import type { Graph, Impact, Loads, Rerouting, WorstFailures } from '@bgpls/api';
import { useIsTyping } from '../answers.ts';
import type { View, Visit } from '../view.ts';
import { type DemandFile, demandFile } from './demands.ts';
import { type Run, useRun } from './run.ts';
import { type Scenario, scenarioOf, WHAT_IF_TAB } from './scenario.ts';

export const QUESTIONS = { impact: 'Impact', load: 'Load', failures: 'Worst failures' };
type Question = keyof typeof QUESTIONS;

const FAILURES_SHOWN = 20;

/** What the banner, the map and the panel all show. */
export interface WhatIf {
  question: Question;
  /** What every request starts from. Undefined while the user types. */
  scope?: { speaker: string; at?: string };
  revision: number;
  scenario?: Scenario;
  file?: DemandFile;
  /** The view names a file that this tab does not have. */
  lacksFile: boolean;
  /** The loads are shown as they are without the scenario. */
  showsBefore: boolean;
  impact: Run<Impact>;
  loads: Run<Loads>;
  failures: Run<WorstFailures>;
}

/** Undefined unless the panel is open: everywhere else the page shows the network as it is. */
export function useWhatIf(visit: Visit, graph: Graph | undefined, liveRevision: number): WhatIf | undefined {
  const { view } = visit;
  const isOpen = view.tab === WHAT_IF_TAB;
  const isTyping = useIsTyping(visit);
  const scope = graph && isOpen && !isTyping ? { speaker: graph.speaker, at: graph.at } : undefined;
  const revision = graph?.at ? 0 : liveRevision;
  const question = view.ask === 'load' || view.ask === 'failures' ? view.ask : 'impact';
  const scenario = scenarioOf(view);
  const file = demandFile(view.demands);
  const lacksFile = view.demands !== undefined && !file;
  const showsBefore = question === 'load' && scenario !== undefined && view.loads === 'before';
  const assumed = showsBefore ? undefined : scenario;
  const asks = (it: Question): typeof scope => (question === it && !lacksFile ? scope : undefined);
  // Routers advertise only the loads that there are.
  const loadScope = file || !assumed ? asks('load') : undefined;
  const rankingScope = asks('failures');
  const impact = useRun('GET /impact', scope && scenario && { ...scope, ...scenario }, revision);
  const loads = useRun('POST /load', loadScope && { ...loadScope, ...assumed }, revision, file);
  const ranking = rankingScope && { ...rankingScope, limit: FAILURES_SHOWN };
  const failures = useRun('POST /failures', ranking, revision, file);
  if (!isOpen) return undefined;
  return { question, scope, revision, scenario, file, lacksFile, showsBefore, impact, loads, failures };
}

/** The pair whose paths are on the map. */
export function chosenMove({ worstCost, worstDelay }: Impact, { move }: View): Rerouting | undefined {
  const [kind, rank] = move?.split('-') ?? [];
  return (kind === 'delay' ? worstDelay : worstCost)[Number(rank) - 1] ?? worstCost[0] ?? worstDelay[0];
}
