import type { Diff, Graph, Status } from '@bgpls/api';
import type { Resource } from '../resource.ts';
import type { View } from '../view.ts';

export type Speaker = Status['speakers'][number];

/** What the panels are given. */
export interface Page {
  status: Status;
  speaker: Speaker;
  graph: Graph;
  view: View;
  hasHistory: boolean;
  comparison: Resource<Diff>;
  /** Goes up when the topology changes. */
  revision: number;
  /** Goes up whenever it is time to read the peers again. */
  tick: number;
  refreshStatus: () => void;
}
