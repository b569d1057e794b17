/** The RPC `bgpls:compute-path`. */
import { computePaths, NameError } from '@bgpls/graph';
import { type DataObject, RestconfError } from '@bgpls/restconf';
import type { GatewayContext } from '../context.ts';
import { defineOperation, type Operation } from '../restconf/operation.ts';
import { INPUT, type PathInput, pathQuery } from './input.ts';
import { pathOutput } from './output.ts';

async function onlySpeaker({ configuration }: GatewayContext): Promise<string> {
  const names = (await configuration.resolved()).speakers.map(({ name }) => name);
  const [only] = names;
  if (only !== undefined && names.length === 1) return only;
  const choice = names.length > 0 ? `It must be one of ${names.join(', ')}` : 'None is configured';
  throw new RestconfError('missing-element', `speaker is missing. ${choice}`);
}

async function computePath(context: GatewayContext, input: PathInput): Promise<DataObject> {
  const { graph, outOfDate } = await context.topologies.get(input.speaker ?? (await onlySpeaker(context)));
  try {
    return pathOutput(computePaths(graph, pathQuery(input)), outOfDate);
  } catch (error) {
    if (!(error instanceof NameError)) throw error;
    const doubt = outOfDate ? ` (the topology is out of date: ${outOfDate})` : '';
    throw new RestconfError('invalid-value', error.message + doubt);
  }
}

export function computePathOperation(context: GatewayContext): Operation {
  return defineOperation({
    name: 'bgpls:compute-path',
    input: INPUT,
    readOnly: true,
    invoke: (input) => computePath(context, input),
  });
}
