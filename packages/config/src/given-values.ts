import { type LeafSchema, leaves, quote, RestconfError } from '@bgpls/restconf';
import { holdTime, peerConfig } from './openconfig.ts';

/** As a person gave it, in a form or on a command line. */
export type Given = string | number;

/** Reads a value by the rule of its leaf, and names it in a refusal as a form does. */
function reader<T extends Given>(
  words: string,
  leaf: LeafSchema<T>,
  expected = leaf.expected,
): (given: Given) => T {
  return (given) => {
    const text = leaf.secret ? `${given}` : `${given}`.trim();
    const value = leaf.parse(text, typeof given === 'number');
    if (value !== undefined) return value;
    const instead = leaf.secret ? '' : `, not ${quote(text)}`;
    throw new RestconfError('invalid-value', `${words} must be ${expected}${instead}`);
  };
}

const AS_NUMBER = 'a number from 1 to 4294967295, plain or dotted';

const wholeHoldTime: LeafSchema<number> = {
  ...holdTime,
  parse: (text) => (/^\d+$/.test(text) ? holdTime.parse(text) : undefined),
};

export const read = {
  speaker: reader("the speaker's name", leaves.name),
  speakerAs: reader("the collector's AS", leaves.asNumber, AS_NUMBER),
  routerId: reader('the router ID', leaves.routerId),
  address: reader("the peer's address", leaves.address),
  peerAs: reader("the peer's AS", leaves.asNumber, AS_NUMBER),
  remotePort: reader("the peer's port", leaves.port),
  localAddress: reader('the local address', leaves.address),
  holdTime: reader('the hold time', wholeHoldTime, '0, or from 3 to 65535 whole seconds'),
  maxPrefixes: reader('the route limit', peerConfig['bgpls:max-prefixes']),
  password: reader('the TCP MD5 key', peerConfig['auth-password']),
  description: reader('the description', peerConfig.description),
};
