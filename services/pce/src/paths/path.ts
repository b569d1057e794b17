import type { PolicyMove, PolicyProblem } from '@bgpls/api';
import type { Carriage, GraphNode, PolicyConstraints } from '@bgpls/client';
import type { PolicyConfig } from '@bgpls/config';
import type { Hop, PcepObject } from '@bgpls/pcep';
import type { Report } from '../pcep/report.ts';

export type Reason = Pick<PolicyMove, 'cause' | 'message'>;

/** Why we have created a path, and with what cannot be changed without creating it anew. */
export interface LedgerEntry {
  headEnd: string;
  identity: string;
}

/** Something to ask of a router. */
export type Command =
  | { type: 'update'; route: Hop[]; reason: Reason }
  | {
      type: 'create';
      route: Hop[];
      reason: Reason;
      source: string;
      destination: string;
      policy: PolicyConfig;
    }
  /** To reclaim is to ask for the delegation of a path that we created (RFC 8281 section 6). */
  | { type: 'remove' | 'reclaim'; route?: undefined; reason?: undefined };

export type Action = Command | { type: 'record'; entry: LedgerEntry | undefined };

export interface LabelledCarriage extends Carriage {
  labels: readonly number[];
}

/** What was last found out about a path. */
export interface Verdict {
  control: 'computed' | 'explicit' | 'none';
  action?: Action;
  problem?: PolicyProblem;
  headEnd?: GraphNode;
  endpoint?: GraphNode;
  constraints?: PolicyConstraints;
  ignored?: string[];
  wanted?: number[];
  /** Of the labels that the router has, or is about to have. */
  carriage?: LabelledCarriage;
  /** Of the wanted labels, where those differ. */
  candidate?: LabelledCarriage;
  /** Why it must move at once. That holds until it has moved. */
  urgency?: Reason;
  /** Since when the candidate has been the better path. */
  betterSince?: number;
  /** Any change of the topology may bear on it. */
  isUnsettled?: boolean;
}

/** A path that a router reports, a policy that is meant for the router, or both. Times are `performance.now()`. */
export interface Path {
  /** The address of the router's session. */
  readonly address: string;
  readonly name: string;
  report?: Report;
  policy?: PolicyConfig;
  /** Another policy that has the same name, or the same endpoint, colour and preference, comes first. */
  rival?: string;
  /** The constraints of the request that we answered for it. */
  requested?: PcepObject[];
  /** What the router has yet to answer. */
  sent?: { command: Command; srpId: number; at: number; before: number[] };
  /** What the router last refused, or left unanswered. */
  refusal?: { command: Command; problem: PolicyProblem; at: number };
  lastMove?: PolicyMove;
  verdict?: Verdict;
}

export function sameLabels(a: readonly number[] | undefined, b: readonly number[] | undefined): boolean {
  return a !== undefined && a.length === b?.length && a.every((label, at) => label === b[at]);
}
