/** Checks served data against the YANG module `bgpls`, with libyang's `yanglint`. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, temporaryDirectory } from '@bgpls/testkit';

export const YANG_MODULE = join(REPOSITORY, 'packages/odl/yang/bgpls.yang');

/** Gives its complaints, warnings included. */
export function yanglint(...args: string[]): string {
  const { status, stderr } = spawnSync('yanglint', args, { encoding: 'utf8' });
  return status === 0 ? stderr : `exit status ${status}: ${stderr}`;
}

/** The members of module `bgpls`, without their prefix, by the path of the node that has them. */
function collectExtras(path: string, value: unknown, found: Map<string, object[]>): void {
  if (typeof value !== 'object' || value === null) return;
  const ours: [string, unknown][] = [];
  for (const [name, member] of Object.entries(value)) {
    if (name.startsWith('bgpls:')) ours.push([name.slice('bgpls:'.length), member]);
    else collectExtras(Array.isArray(value) ? path : `${path}/${name.replace(/^.*:/, '')}`, member, found);
  }
  if (ours.length > 0) found.set(path, [...(found.get(path) ?? []), Object.fromEntries(ours)]);
}

function usesFor(path: string, module: string): string[] {
  const groupings = module.matchAll(/grouping (\S+) \{((?:\s*bgpls:extends "[^"]+";)+)/g);
  return [...groupings].flatMap(([, name, statements = '']) => {
    const parents = [...statements.matchAll(/"([^"]+)"/g)];
    return parents.some(([, parent]) => path.endsWith(`/${parent}`)) ? [`uses bgpls:${name};`] : [];
  });
}

/** Validates the `bgpls:` members of RFC 8040 JSON against the groupings that extend their parents. */
export function checkExtras(document: unknown): { parents: string[]; complaints: string } {
  const found = new Map<string, object[]>();
  collectExtras('', document, found);
  const module = readFileSync(YANG_MODULE, 'utf8');
  const nameOf = (path: string): string => path.slice(1).replaceAll('/', '.');
  const lists = [...found.keys()].map(
    (path) => `list ${nameOf(path)} { config false; ${usesFor(path, module).join(' ')} }`,
  );
  const data = [...found].map(([path, entries]) => [`harness:${nameOf(path)}`, entries]);

  const directory = temporaryDirectory();
  const [schemaFile, dataFile] = [join(directory, 'harness.yang'), join(directory, 'data.json')];
  const header = 'yang-version 1.1; namespace "urn:harness"; prefix h; import bgpls { prefix bgpls; }';
  writeFileSync(schemaFile, `module harness { ${header} ${lists.join('\n')} }`);
  writeFileSync(dataFile, JSON.stringify(Object.fromEntries(data)));
  return { parents: [...found.keys()], complaints: yanglint(YANG_MODULE, schemaFile, dataFile) };
}

/** Validates the input (`rpc`) or the output (`reply`) of an operation, and gives the complaints. */
export function checkOperation(type: 'rpc' | 'reply', document: object): string {
  const file = join(temporaryDirectory(), 'operation.json');
  writeFileSync(file, JSON.stringify(document));
  return yanglint('--type', type, YANG_MODULE, file);
}
