import type { CheckedInput, EndpointName, Output } from '@bgpls/api';
import type { GatewayContext } from '../../context.ts';
import { addPeer, changePeer, removePeer, resetPeer } from './peer-changes.ts';
import { listPeers } from './peers.ts';
import { changeSpeaker, listSpeakers, removeSpeaker } from './speakers.ts';

type Handlers = {
  [Name in Extract<EndpointName, `${string} /${'peers' | 'speakers'}${string}`>]: (
    input: CheckedInput<Name>,
  ) => Promise<Output<Name>>;
};

export function peerHandlers(context: GatewayContext): Handlers {
  return {
    'GET /peers': (query) => listPeers(context, query.speaker),
    'POST /peers': (body) => addPeer(context, body),
    'PATCH /peers': (body) => changePeer(context, body),
    'DELETE /peers': (query) => removePeer(context, query),
    'POST /peers/reset': (body) => resetPeer(context, body),
    'GET /speakers': () => listSpeakers(context),
    'PATCH /speakers': (body) => changeSpeaker(context, body),
    'DELETE /speakers': (query) => removeSpeaker(context, query),
  };
}
