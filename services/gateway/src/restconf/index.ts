import type { FastifyInstance } from 'fastify';
import type { GatewayContext } from '../context.ts';
import { peerOperations } from '../operational/index.ts';
import { computePathOperation } from '../paths/index.ts';
import { pcepOperations } from '../pce/odl-operations.ts';
import { registerDatastores } from './datastore.ts';
import { registerDiscovery } from './discovery.ts';
import { registerOperations } from './operations.ts';

export function registerRestconf(parent: FastifyInstance, context: GatewayContext): void {
  parent.register(async (app) => {
    // Bodies stay bytes until their character encoding is known.
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
    registerDiscovery(app);
    registerDatastores(app, context);
    registerOperations(app, [
      ...peerOperations(context),
      computePathOperation(context),
      ...pcepOperations(context),
    ]);
  });
}
