// The view names a file of demands. Its bytes stay in this tab, and only the gateway reads them.
import type { Graph } from '@bgpls/api';
import { checksum } from '../checksum.ts';
import { findNode } from '../names.ts';
import { DEMO_DEMANDS } from './demo-demands.ts';

export interface DemandFile {
  /** What the view calls it. */
  key: string;
  name: string;
  base64: string;
}

export const DEMO_FILE: DemandFile = { key: 'demo', name: 'demo-demands.csv', base64: btoa(DEMO_DEMANDS) };

/** In base64, a larger one would not fit a request. */
const MOST_MEBIBYTES = 12;

const files = new Map([[DEMO_FILE.key, DEMO_FILE]]);

export function demandFile(key: string | undefined): DemandFile | undefined {
  return key === undefined ? undefined : files.get(key);
}

export function fileNameIn(key: string): string {
  return key.replace(/~\w+$/, '');
}

export function fitsDemoDemands(graph: Graph): boolean {
  const [, ...routers] = DEMO_DEMANDS.slice(0, DEMO_DEMANDS.indexOf('\n')).split(',');
  return routers.every((name) => findNode(graph, name));
}

/** Gives its key. */
export async function keepFile(file: File): Promise<string> {
  if (file.size === 0) throw new Error(`${file.name} is empty`);
  if (file.size > MOST_MEBIBYTES * 2 ** 20) throw new Error(`${file.name} is over ${MOST_MEBIBYTES} MiB`);
  const url = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`);
    reader.onerror = () => reject(new Error(`${file.name} cannot be read`));
    reader.readAsDataURL(file);
  });
  const base64 = url.slice(url.lastIndexOf(',') + 1);
  const key = `${file.name}~${checksum(base64).toString(36)}`;
  files.set(key, { key, name: file.name, base64 });
  return key;
}
