import { quote, RestconfError } from '@bgpls/restconf';
import { type ConfigDocument, neighborsOf, peerGroupsOf, protocolsOf } from './document.ts';
import type { PeerData } from './openconfig.ts';

type PeerConfig = NonNullable<PeerData['config']>;

/** The `config` of every neighbour and peer group, under a description that identifies it. */
function peerConfigs(document: ConfigDocument): Map<string, PeerConfig> {
  const configs = new Map<string, PeerConfig>();
  for (const speaker of protocolsOf(document)) {
    const add = (peer: string, { config }: PeerData): void => {
      if (config) configs.set(`${peer} of speaker ${JSON.stringify(speaker.name)}`, config);
    };
    for (const each of neighborsOf(speaker)) add(`neighbour ${each['neighbor-address']}`, each);
    for (const each of peerGroupsOf(speaker))
      add(`peer group ${JSON.stringify(each['peer-group-name'])}`, each);
  }
  return configs;
}

/** Sets `has-password`, which a read shows in place of each password. */
export function markPasswords(document: ConfigDocument): void {
  for (const config of peerConfigs(document).values()) {
    if (config['auth-password'] !== undefined) config['bgpls:has-password'] = true;
  }
}

/** Makes an exported document like the stored one, with a password that no file can hold for each that was left out. */
export function standInPasswords(document: ConfigDocument): void {
  for (const config of peerConfigs(document).values()) {
    if (config['bgpls:has-password']) config['auth-password'] = '\0';
    delete config['bgpls:has-password'];
  }
}

/** Turns each `has-password` back into the password that it stood for. An empty password means none. */
export function restorePasswords(document: ConfigDocument, previous: ConfigDocument): void {
  const previousConfigs = peerConfigs(previous);
  for (const [peer, config] of peerConfigs(document)) {
    if (config['bgpls:has-password']) {
      config['auth-password'] ??= previousConfigs.get(peer)?.['auth-password'];
      if (config['auth-password'] === undefined) {
        throw new RestconfError(
          'missing-element',
          `The ${peer} has has-password, but no password is stored for it: give its auth-password`,
        );
      }
    }
    delete config['bgpls:has-password'];
    if (config['auth-password'] === '') delete config['auth-password'];
  }
}

/** Replaces each password of the form `${NAME}` with that variable, so that a file need hold no secret. */
export function expandPasswords(document: ConfigDocument, env: Record<string, string | undefined>): void {
  for (const [peer, config] of peerConfigs(document)) {
    const variable = /^\$\{(\w+)\}$/.exec(config['auth-password'] ?? '')?.[1];
    if (variable === undefined) continue;
    const password = Object.hasOwn(env, variable) ? env[variable] : undefined;
    if (!password) {
      throw new RestconfError(
        'invalid-value',
        `The variable ${quote(variable)}, the password of the ${peer}, is not set`,
      );
    }
    config['auth-password'] = password;
  }
}
