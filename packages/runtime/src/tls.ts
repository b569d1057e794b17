import { readFileSync } from 'node:fs';
import { errorMessage, UserError } from './errors.ts';

export interface TlsFiles {
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}

function read(file: string | undefined): string | undefined {
  try {
    return file === undefined ? undefined : readFileSync(file, 'utf8');
  } catch (error) {
    throw new UserError(`cannot read the TLS file ${file}: ${errorMessage(error)}`);
  }
}

/** The options of a TLS client, or `undefined` when no file is given. */
export function readTlsFiles({
  caFile,
  certFile,
  keyFile,
}: TlsFiles): { ca?: string; cert?: string; key?: string } | undefined {
  if (!caFile && !certFile && !keyFile) return undefined;
  return { ca: read(caFile), cert: read(certFile), key: read(keyFile) };
}
