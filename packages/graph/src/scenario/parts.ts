/**
 * What a scenario may assume. Its type, the API's schema, the commands' flags and the page's form all come from these
 * rows. It imports nothing, so that all of them can.
 */

export interface ScenarioPart {
  /** What a form calls it. */
  readonly label: string;
  /** Its flag. `bgpls impact` leaves out the `fail-`. */
  readonly flag: string;
  readonly placeholder: string;
  readonly description: string;
  /** One value in words. */
  says(value: string): string;
}

export const SCENARIO_PARTS = {
  failNodes: {
    label: 'Routers down',
    flag: 'fail-node',
    placeholder: 'routers',
    description: 'take these routers or LANs down',
    says: (value) => `${value} is down`,
  },
  failLinks: {
    label: 'Links down',
    flag: 'fail-link',
    placeholder: 'links',
    description: 'take these links down: interface addresses, link IDs, or A--B for all between two routers',
    says: (value) => `the link ${value} is down`,
  },
  failSrlgs: {
    label: 'SRLGs down',
    flag: 'fail-srlg',
    placeholder: 'numbers',
    description: 'take every link of these SRLGs down',
    says: (value) => `SRLG ${value} is down`,
  },
  overload: {
    label: 'Overloaded routers',
    flag: 'overload',
    placeholder: 'routers',
    description: "set these routers' overload bit, or in OSPF their maximum metric",
    says: (value) => `${value} is overloaded`,
  },
  setMetric: {
    label: 'Changed metrics',
    flag: 'set-metric',
    placeholder: 'link=metric',
    description: 'change an IGP metric: A--B=50 in both directions, or ADDRESS=50 on one interface',
    says: (value) => `the link ${value.replace(/\s*=\s*(?=\d+$)/, ' has the metric ')}`,
  },
  addLink: {
    label: 'New links',
    flag: 'add-link',
    placeholder: 'A--B=metric',
    description: 'add a link: A--B=10, or A--B=10@100G with its bandwidth',
    says: (value) =>
      `there is a new link ${value.replace(/\s*=\s*(?=\d[^=]*$)/, ' with the metric ').replace(/@(?=[^@]*$)/, ' and ')}`,
  },
} as const satisfies Record<string, ScenarioPart>;

export type ScenarioPartName = keyof typeof SCENARIO_PARTS;

export const SCENARIO_ROWS = Object.entries(SCENARIO_PARTS) as [ScenarioPartName, ScenarioPart][];

export type Scenario = { readonly [Name in ScenarioPartName]?: readonly (string | number)[] };

/** A sentence for each thing that it assumes. With none, it is the network as it is. */
export function describeScenario(scenario: Scenario): string[] {
  return SCENARIO_ROWS.flatMap(
    ([name, { says }]) => scenario[name]?.map((value) => says(`${value}`.trim())) ?? [],
  );
}
