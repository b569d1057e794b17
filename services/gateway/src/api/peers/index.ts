import type { CheckedInput, EndpointName, Output } from '@bgpls/api';
import type { GatewayContext } from '../../context.ts';
import { addPeer, listPeers, removePeer, resetPeer } from './peers.ts';

type Handlers = {
  [Name in Extract<EndpointName, `${string} /${'peers' | 'speakers' | 'config'}${string}`>]: (
    input: CheckedInput<Name>,
  ) => Promise<Output<Name>>;
};

export function peerHandlers(context: GatewayContext): Handlers {
  return {
    'GET /peers': (query) => listPeers(context, query.speaker),
    'POST /peers': (body) => addPeer(context, body),
    'DELETE /peers': (query) => removePeer(context, query),
    'POST /peers/reset': (body) => resetPeer(context, body),
  };
}
