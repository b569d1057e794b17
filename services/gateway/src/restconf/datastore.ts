import {
  createEdit,
  deleteEdit,
  type Edit,
  mergeEdit,
  replaceEdit,
  resolveTarget,
  type Step,
} from '@bgpls/config';
import {
  type DataObject,
  type Flavour,
  findResource,
  formatSegment,
  mergeTrees,
  narrow,
  type ResourcePath,
  RestconfError,
} from '@bgpls/restconf';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Revision } from '../configuration.ts';
import type { GatewayContext } from '../context.ts';
import { VARY } from '../http/stream.ts';
import { operationalTree } from '../operational/index.ts';
import { SERVER_STATE } from './library.ts';
import { PATCH_TYPES, readBody, requireMedia } from './media.ts';
import { checkIfMatch, conditionally, entityTag, isNotModified } from './preconditions.ts';
import { type Content, readParameters, readQuery } from './query.ts';
import { sendDocument } from './respond.ts';

interface Root {
  url: string;
  flavour: Flavour;
  /** Legacy roots fix what RFC 8040 leaves to `?content=`. */
  content?: Content;
}

const ROOTS: readonly Root[] = [
  { url: '/restconf/config', flavour: 'legacy', content: 'config' },
  { url: '/restconf/operational', flavour: 'legacy', content: 'nonconfig' },
  { url: '/restconf/data', flavour: 'rfc8040' },
  { url: '/rests/data', flavour: 'rfc8040' },
];

const STATUS: Record<Flavour, { posted: number; done: number }> = {
  legacy: { posted: 204, done: 200 },
  rfc8040: { posted: 201, done: 204 },
};

const STATE_ROOTS = /^\/+([\w-]+:)?(bgp-rib|modules-state|restconf-state)(\/|$)/;
const READ_METHODS = ['GET', 'HEAD', 'OPTIONS'];
const WRITE_METHODS = ['POST', 'PUT', 'PATCH', 'DELETE'];

/** From the raw URL, as Fastify's wildcard has decoded the slashes and commas inside keys. */
function pathOf({ url }: FastifyRequest, { flavour }: Root): ResourcePath {
  return { flavour, text: url.replace(/^(\/+[^/?]+){2}|\?.*/gs, '') };
}

function treeOf(context: GatewayContext, revision: Revision, flavour: Flavour, content: Content): DataObject {
  if (content === 'config') return revision.tree;
  const operational = {
    ...operationalTree(context, { config: revision.resolved, flavour }),
    ...SERVER_STATE,
  };
  return content === 'all' ? mergeTrees(revision.tree, operational) : operational;
}

function isConfigured({ tree }: Revision, path: ResourcePath): Promise<boolean> {
  return findResource(tree, path).then(
    () => true,
    () => false,
  );
}

async function read(
  context: GatewayContext,
  root: Root,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const media = requireMedia(request, root.flavour);
  const query = readQuery(request, root.flavour);
  const content = root.content ?? query.content;
  const path = pathOf(request, root);
  // An export must not replace a good backup with an empty one.
  const isExport = content === 'config' && resolveTarget(path).length === 0;
  const loss = isExport ? await context.configuration.loss() : undefined;
  if (loss) throw new RestconfError('operation-failed', loss, { status: 503 });
  const revision = await context.configuration.read();
  const resource = await findResource(treeOf(context, revision, root.flavour, content), path);
  if (resource.wholeList && media.encoding === 'xml') {
    throw new RestconfError(
      'invalid-value',
      'An XML document holds one entry: name its key, or read the parent',
    );
  }
  const isTagged = content !== 'nonconfig' && (await isConfigured(revision, path));
  const tag = isTagged ? entityTag(request, revision.number, media.encoding) : undefined;
  checkIfMatch(request, { exists: true, revision: isTagged ? revision.number : undefined });
  if (tag) reply.header('etag', tag);
  // State changes while the tag stays, so an answer that holds any is sent again.
  if (isNotModified(request, content === 'config' ? tag : undefined))
    return reply.code(304).header('vary', VARY).send();
  return sendDocument(
    request,
    reply,
    { ...resource, value: narrow(resource.value, query.selection) },
    root.flavour,
    media,
  );
}

function editOf(request: FastifyRequest, target: Step[]): Edit {
  if (request.method === 'DELETE') return deleteEdit(target);
  const body = readBody(request);
  if (request.method === 'POST') return createEdit(target, body);
  return request.method === 'PUT' ? replaceEdit(target, body) : mergeEdit(target, body);
}

function locationOf(request: FastifyRequest, { url, flavour }: Root, target: Step[]): string {
  const segments = target.map(({ member, keys }) =>
    formatSegment(flavour, member, Object.values(keys ?? {}).map(String)),
  );
  return [request.host ? `${request.protocol}://${request.host}${url}` : url, ...segments].join('/');
}

/** The steps of a URL that can be written, or undefined if it is outside the configuration. */
function writableTarget(request: FastifyRequest, root: Root): Step[] | undefined {
  const path = pathOf(request, root);
  const isState = root.content === 'nonconfig' || STATE_ROOTS.test(path.text);
  return isState ? undefined : resolveTarget(path);
}

async function write(
  context: GatewayContext,
  root: Root,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const target = writableTarget(request, root);
  if (!target) {
    reply.header('allow', READ_METHODS.join(', '));
    throw new RestconfError('operation-not-supported', 'Operational data can only be read', { status: 405 });
  }
  // People write to the URL that they have just read, with its `content`.
  readParameters(request, root.flavour, ['content']);
  const edit = editOf(request, target);
  const { created } = await context.configuration.write(...conditionally(request, target, edit));
  if (request.method === 'POST') {
    return reply
      .code(STATUS[root.flavour].posted)
      .header('location', locationOf(request, root, edit.target))
      .send();
  }
  return reply.code(request.method === 'PUT' && created ? 201 : STATUS[root.flavour].done).send();
}

function isWritable(request: FastifyRequest, root: Root): boolean {
  try {
    return writableTarget(request, root) !== undefined;
  } catch (error) {
    if (error instanceof RestconfError && error.tag === 'unknown-element') return false;
    throw error;
  }
}

function describe(root: Root, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (!isWritable(request, root)) return reply.header('allow', READ_METHODS.join(', ')).send();
  return reply
    .headers({ allow: [...READ_METHODS, ...WRITE_METHODS].join(', '), 'accept-patch': PATCH_TYPES })
    .send();
}

export function registerDatastores(app: FastifyInstance, context: GatewayContext): void {
  for (const root of ROOTS) {
    for (const url of [root.url, `${root.url}/*`]) {
      app.route({
        method: ['GET', 'HEAD'],
        url,
        handler: (request, reply) => read(context, root, request, reply),
      });
      app.route({
        method: WRITE_METHODS,
        url,
        handler: (request, reply) => write(context, root, request, reply),
      });
      app.options(url, async (request, reply) => describe(root, request, reply));
    }
  }
}
