/** Entity tags and conditional requests (RFC 7232). Each resource has the datastore's tag (RFC 8040 section 3.5.2). */
import type { Edit, Step } from '@bgpls/config';
import { type Encoding, type JsonObject, RestconfError } from '@bgpls/restconf';
import type { FastifyRequest } from 'fastify';
import { acceptsGzip } from '../http/stream.ts';

/** What a request's target is now. */
interface Target {
  exists: boolean;
  /** Absent for operational data, which has no tag. */
  revision?: number;
}

/** RFC 8040 section 3.4.1.2: each representation has its own. */
export function entityTag(request: FastifyRequest, revision: number, encoding: Encoding): string {
  return `"${revision}-${encoding}${acceptsGzip(request) ? '-gzip' : ''}"`;
}

function tagsIn(header: string | undefined): string[] | undefined {
  return header?.split(',').map((tag) => tag.trim());
}

/** The tag of any representation will do, so that what was read as XML can be written as JSON. */
function names(tags: string[], { exists, revision }: Target): boolean {
  return tags.some((tag) =>
    tag === '*' ? exists : revision !== undefined && /^"(\d+)(-[\w-]+)?"$/.exec(tag)?.[1] === `${revision}`,
  );
}

function failed(message: string): RestconfError {
  return new RestconfError('operation-failed', message, { status: 412 });
}

export function checkIfMatch({ headers }: FastifyRequest, target: Target): void {
  const tags = tagsIn(headers['if-match']);
  if (!tags || names(tags, target)) return;
  if (tags.includes('*')) throw failed('If-Match is *, and the resource does not exist');
  if (target.revision === undefined) throw failed('If-Match names a tag, and operational data has none');
  throw failed('The configuration has changed since it was read');
}

/** These are compared weakly (section 3.2). */
function ifNoneMatch({ headers }: FastifyRequest): string[] {
  return tagsIn(headers['if-none-match'])?.map((tag) => tag.replace(/^W\//, '')) ?? [];
}

/** For a read of a resource that exists. Give `tag` only if it covers all of the answer. */
export function isNotModified(request: FastifyRequest, tag: string | undefined): boolean {
  return ifNoneMatch(request).some((given) => given === '*' || given === tag);
}

function holds(parent: unknown, [step, ...below]: readonly Step[]): boolean {
  if (!step || parent === undefined) return parent !== undefined;
  const value = (parent as JsonObject)[step.member];
  const keys = Object.entries(step.keys ?? {});
  const isEntry = (entry: JsonObject): boolean => keys.every(([key, wanted]) => entry[key] === wanted);
  return holds(step.keys ? (value as JsonObject[] | undefined)?.find(isEntry) : value, below);
}

/** The two arguments of a write that is made only if the request's conditions hold for the revision that it changes. */
export function conditionally(
  request: FastifyRequest,
  steps: readonly Step[],
  edit: Edit,
): [edit: Edit, onRevision: (revision: number) => void] {
  let revision: number | undefined;
  const apply: Edit['apply'] = (document) => {
    const target = { exists: holds(document, steps), revision };
    // Section 5: a request that fails anyway gets that failure.
    const result = edit.apply(document);
    checkIfMatch(request, target);
    if (target.exists && names(ifNoneMatch(request), target))
      throw failed('If-None-Match forbids the write, as the resource exists');
    return result;
  };
  return [
    { ...edit, apply },
    (current): void => {
      revision = current;
    },
  ];
}
