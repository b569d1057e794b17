import type { DataObject, JsonObject } from '@bgpls/restconf';
import { checkMandatory, parseBody, present, quote, RestconfError } from '@bgpls/restconf';
import type { CollectorConfig, NeighborConfig } from './collector-config.ts';
import { asDocument, CONFIG_SCHEMA, type ConfigDocument } from './document.ts';
import { bindDatastore, datastoreEdit, type Edit } from './edit.ts';
import { expandPasswords, markPasswords, restorePasswords } from './passwords.ts';
import { APPLICATION_PEERS, resolveConfig } from './resolve.ts';

/** Speakers share one listening port, so the source address alone must say whose a connection is. */
function checkOwnership({ speakers }: CollectorConfig): void {
  const owners = new Map<string, string>();
  for (const { name, neighbors, dynamicNeighbors } of speakers) {
    const sources = [
      ...neighbors.filter(({ peerGroup }) => peerGroup !== APPLICATION_PEERS).map(({ address }) => address),
      ...dynamicNeighbors.map(({ prefix }) => prefix),
    ];
    for (const source of sources) {
      const owner = owners.get(source);
      if (owner !== undefined) {
        throw new RestconfError(
          'in-use',
          `${source} cannot be a neighbour of both ${quote(owner)} and ${quote(name)}: speakers share the ` +
            'listening port, and a connection is known by its source address alone',
        );
      }
      owners.set(source, name);
    }
  }
}

function checkLocalAddress({ address, localAddress }: NeighborConfig): void {
  if (localAddress === undefined || localAddress.includes(':') === address.includes(':')) return;
  throw new RestconfError(
    'invalid-value',
    `The local address ${localAddress} and the neighbour ${address} are of different IP versions`,
  );
}

/** The document that an edit makes of the stored one, which is left as it is. Throws if that is not valid. */
export function applyEdit(stored: unknown, edit: Edit): { document: ConfigDocument; created: boolean } {
  const previous = asDocument(stored);
  const document = structuredClone(previous);
  const { created } = edit.apply(document);
  restorePasswords(document, previous);
  checkMandatory(CONFIG_SCHEMA, document as JsonObject, '');
  const config = resolveConfig(document);
  checkOwnership(config);
  for (const speaker of config.speakers) speaker.neighbors.forEach(checkLocalAddress);
  return { document, created };
}

/** The configuration as clients read it: with `has-password` in place of each password. */
export function configTree(stored: unknown): DataObject {
  const document = structuredClone(asDocument(stored));
  markPasswords(document);
  return present(CONFIG_SCHEMA, document as JsonObject);
}

type Environment = Record<string, string | undefined>;

/** Reads a JSON or XML file of the whole configuration, taking `${NAME}` passwords from `env`. */
export function readConfigFile(bytes: Buffer, env: Environment = {}): ConfigDocument {
  const document = bindDatastore(parseBody(bytes));
  expandPasswords(document, env);
  // The values from the environment have not been through the schema yet.
  return bindDatastore(parseBody(Buffer.from(JSON.stringify({ data: document }))));
}

/** The document that importing a file makes of the stored one. */
export function importDocument(
  stored: unknown,
  bytes: Buffer,
  { merge = false, env }: { merge?: boolean; env?: Environment } = {},
): ConfigDocument {
  return applyEdit(stored, datastoreEdit(readConfigFile(bytes, env), merge)).document;
}
