import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import {
  type ConnectionOptions,
  checkServerIdentity,
  createSecureContext,
  type SecureContext,
} from 'node:tls';
import { isDeepStrictEqual } from 'node:util';
import { errorMessage, UserError } from './errors.ts';
import { readText } from './text.ts';

export interface TlsFiles {
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}

export interface TlsPem {
  ca?: string;
  cert?: string;
  key?: string;
}

function read(file: string | undefined): string | undefined {
  let text: string;
  if (!file) return undefined;
  try {
    text = readText(readFileSync(file));
  } catch (error) {
    throw new UserError(`cannot read the TLS file ${file}: ${errorMessage(error)}`);
  }
  // OpenSSL takes any text for a CA file, and then trusts nothing.
  if (!text.includes('-----END ')) throw new UserError(`the TLS file ${file} is not in PEM format`);
  return text;
}

/** The files' texts, or `undefined` when no file is given. */
export function readTlsFiles({ caFile, certFile, keyFile }: TlsFiles): TlsPem | undefined {
  if (!caFile && !certFile && !keyFile) return undefined;
  return { ca: read(caFile), cert: read(certFile), key: read(keyFile) };
}

/** Certificates that are renewed in place. While the files are unusable, as in mid-renewal, the last good ones serve. */
export class Certificates {
  readonly #files: TlsFiles;
  #pem: TlsPem | undefined;
  #context: SecureContext | undefined;
  /** Why the files on disk are not the ones in use, if they are not. */
  problem: string | undefined;

  /** Throws a `UserError` if the files are unusable now. */
  constructor({ caFile, certFile, keyFile }: TlsFiles) {
    if (!certFile !== !keyFile)
      throw new UserError(
        `the TLS file ${certFile || keyFile} needs its ${certFile ? 'key' : 'certificate'}`,
      );
    this.#files = { caFile, certFile, keyFile };
    this.#load();
  }

  /** `undefined` when no file is given. */
  get pem(): TlsPem | undefined {
    return this.#pem;
  }

  /** Reads the files again, and tells whether they have changed. */
  refresh(): boolean {
    try {
      this.problem = undefined;
      return this.#load();
    } catch (error) {
      this.problem = errorMessage(error);
      return false;
    }
  }

  /**
   * For a client that dials `host`. Each use reads the files again.
   *
   * `aliases` are the names in the user's URL, for a host that a cluster announced: it usually announces addresses,
   * while its certificates hold names.
   */
  clientOptions(host: string, aliases: readonly string[] = []): ConnectionOptions {
    const context = (): SecureContext | undefined => {
      this.refresh();
      return this.#context;
    };
    return {
      // RFC 6066 section 3: an address is no server name.
      servername: [host, ...aliases].find((name) => !isIP(name)),
      checkServerIdentity(_name, certificate): Error | undefined {
        const errors = [host, ...aliases].map((name) => checkServerIdentity(name, certificate));
        return errors.includes(undefined) ? undefined : errors[0];
      },
      get secureContext(): SecureContext | undefined {
        return context();
      },
    };
  }

  #load(): boolean {
    const pem = readTlsFiles(this.#files);
    if (isDeepStrictEqual(pem, this.#pem)) return false;
    try {
      this.#context = createSecureContext(pem);
    } catch (error) {
      const names = Object.values(this.#files).filter(Boolean).join(', ');
      throw new UserError(`cannot use the TLS files ${names}: ${errorMessage(error)}`);
    }
    this.#pem = pem;
    return true;
  }
}
