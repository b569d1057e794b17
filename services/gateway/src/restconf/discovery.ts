import { KeyedList, MODULES } from '@bgpls/restconf';
import type { FastifyInstance } from 'fastify';
import { LIBRARY_VERSION } from './library.ts';
import { sendDocument } from './respond.ts';

/** RFC 8040 section 3.1. */
const ROOT_LINK = { rel: 'restconf', href: '/rests' };
const HOST_META = `<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0">
  <Link rel="${ROOT_LINK.rel}" href="${ROOT_LINK.href}"/>
</XRD>
`;

const API_ROOT = {
  name: 'ietf-restconf:restconf',
  value: { data: {}, operations: {}, 'yang-library-version': LIBRARY_VERSION },
};
const VERSION_LEAF = { name: 'ietf-restconf:yang-library-version', value: LIBRARY_VERSION };

const MODULE_LIST = {
  name: 'ietf-restconf:modules',
  value: {
    module: new KeyedList(
      ['name', 'revision'],
      MODULES.map((module) => ({ ...module })),
    ),
  },
};

export function registerDiscovery(app: FastifyInstance): void {
  app.get('/.well-known/host-meta', async (_request, reply) =>
    reply.type('application/xrd+xml').send(HOST_META),
  );
  app.get('/.well-known/host-meta.json', async () => ({ links: [ROOT_LINK] }));
  for (const url of ['/rests', '/restconf']) {
    app.get(url, (request, reply) => sendDocument(request, reply, API_ROOT, 'rfc8040'));
    app.get(`${url}/yang-library-version`, (request, reply) =>
      sendDocument(request, reply, VERSION_LEAF, 'rfc8040'),
    );
  }
  app.get('/restconf/modules', (request, reply) => sendDocument(request, reply, MODULE_LIST));
}
