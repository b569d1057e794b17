/** What the server says of itself in the data tree. */
import { createHash } from 'node:crypto';
import { type DataObject, KeyedList, MODULES } from '@bgpls/restconf';

/** They lend types and templates to others, and have no node or identity that we serve. */
const IMPORTED = ['ietf-inet-types', 'ietf-restconf', 'ietf-yang-types'];

/** RFC 8040 sections 9.1.1 and 9.1.2. */
const CAPABILITIES = ['defaults:1.0?basic-mode=explicit', 'depth:1.0', 'fields:1.0', 'with-defaults:1.0'];

export const LIBRARY_VERSION = MODULES.find(({ name }) => name === 'ietf-yang-library')?.revision ?? '';

export const SERVER_STATE: DataObject = {
  // RFC 7895.
  'ietf-yang-library:modules-state': {
    'module-set-id': createHash('sha256').update(JSON.stringify(MODULES)).digest('hex').slice(0, 16),
    module: new KeyedList(
      ['name', 'revision'],
      MODULES.map((module) => ({
        ...module,
        'conformance-type': IMPORTED.includes(module.name) ? 'import' : 'implement',
      })),
    ),
  },
  'ietf-restconf-monitoring:restconf-state': {
    capabilities: { capability: CAPABILITIES.map((name) => `urn:ietf:params:restconf:capability:${name}`) },
  },
};
