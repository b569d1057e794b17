import { SCENARIO_ROWS, type ScenarioPartName } from '@bgpls/graph/scenario';
import { z } from 'zod';

type Values = string | number | readonly (string | number)[];

const values = z.preprocess(
  (given: Values) => [given].flat().map(String),
  z.array(z.string().trim().min(1)).max(100),
);

/** The members of a request that is asked under a scenario. */
export const scenarioShape = Object.fromEntries(
  SCENARIO_ROWS.map(([name, { description }]) => [
    name,
    values.optional().describe(`What if: ${description}.`),
  ]),
) as Record<ScenarioPartName, z.ZodOptional<typeof values>>;
