/** The RPC `bgpls:compute-path`. */
import { type DataObject, quote, RestconfError } from '@bgpls/restconf';
import type { GatewayContext } from '../context.ts';
import { throwForRestconf, unpack } from '../model/restconf.ts';
import { defineOperation, type Operation } from '../restconf/operation.ts';
import { INPUT, type PathInput, pathQuery } from './input.ts';

async function speakerFor({ configuration }: GatewayContext, named: string | undefined): Promise<string> {
  const names = (await configuration.resolved()).speakers.map(({ name }) => name);
  if (named !== undefined && !names.includes(named))
    throw new RestconfError('invalid-value', `There is no speaker ${quote(named)}`);
  const speaker = named ?? (names.length === 1 ? names[0] : undefined);
  if (speaker !== undefined) return speaker;
  const choice = names.length > 0 ? `It must be one of ${names.join(', ')}` : 'None is configured';
  throw new RestconfError('missing-element', `speaker is missing. ${choice}`);
}

async function computePath(context: GatewayContext, input: PathInput): Promise<DataObject> {
  const speaker = await speakerFor(context, input.speaker);
  return unpack(
    await context.topologies.ask(speaker, 'computePath', pathQuery(input)).catch(throwForRestconf),
  );
}

export function computePathOperation(context: GatewayContext): Operation {
  return defineOperation({
    name: 'bgpls:compute-path',
    input: INPUT,
    readOnly: true,
    invoke: (input) => computePath(context, input),
  });
}
