import { bindInput, EMPTY, quote, RestconfError, splitName } from '@bgpls/restconf';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { readBody, requireMedia } from './media.ts';
import type { Operation } from './operation.ts';
import { flavourOf, sendDocument } from './respond.ts';

const ROOTS = ['/restconf/operations', '/rests/operations'];

async function invoke(
  operation: Operation,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  requireMedia(request, flavourOf(request));
  const output = await operation.invoke(bindInput(operation.input, readBody(request)));
  if (!output) return reply.code(204).send();
  return sendDocument(request, reply, { name: `${splitName(operation.name).module}:output`, value: output });
}

function refuse(
  operations: readonly Operation[],
  request: FastifyRequest,
  reply: FastifyReply,
): FastifyReply {
  const { '*': name = '' } = request.params as Record<string, string>;
  const names = operations.map((operation) => operation.name);
  if (!names.includes(name)) {
    const message = `There is no operation ${quote(name)}; there are ${names.join(', ')}`;
    throw new RestconfError('operation-not-supported', message);
  }
  reply.header('allow', 'OPTIONS, POST');
  if (request.method === 'OPTIONS') return reply.send();
  throw new RestconfError('operation-not-supported', 'An operation is called with POST', { status: 405 });
}

export function registerOperations(app: FastifyInstance, operations: readonly Operation[]): void {
  const list = {
    name: 'ietf-restconf:operations',
    value: Object.fromEntries(operations.map(({ name }) => [name, EMPTY])),
  };
  for (const root of ROOTS) {
    app.get(root, (request, reply) => sendDocument(request, reply, list));
    app.all(`${root}/*`, async (request, reply) => refuse(operations, request, reply));
    for (const operation of operations) {
      // To Fastify's router a single colon begins a parameter.
      const url = `${root}/${operation.name.replace(':', '::')}`;
      app.post(url, { config: { readOnly: operation.readOnly } }, (request, reply) =>
        invoke(operation, request, reply),
      );
    }
  }
}
