import { readFileSync } from 'node:fs';
import { errorMessage, readText, UserError } from '@bgpls/runtime/base';
import { type Authenticator, jwtAuthenticator, nkeyAuthenticator, nkeys } from 'nats';
import type { BusSettings } from './settings.ts';

const USER_SEED = /^\s*(SU[A-Z2-7]{56})\s*$/m;
const JWT = /^\s*(eyJ[\w-]+\.[\w-]+\.[\w-]+)\s*$/m;

function read(file: string): string {
  try {
    return readText(readFileSync(file));
  } catch (error) {
    throw new UserError(`cannot read the NATS login ${file}: ${errorMessage(error)}`);
  }
}

function seedIn(text: string, file: string): Uint8Array {
  const seed = Buffer.from(USER_SEED.exec(text)?.[1] ?? '');
  try {
    nkeys.fromSeed(seed);
  } catch {
    throw new UserError(
      `${file} holds no valid seed of a NATS user: a line of 58 characters that starts with SU`,
    );
  }
  return seed;
}

/** Not the nats package's reader of these files, which fails only during the login, and on any CRLF or UTF-16. */
export function readCredentials({ credsFile, nkeyFile }: BusSettings): Authenticator | undefined {
  if (credsFile && nkeyFile) throw new UserError('give NATS a credentials file or an nkey file, not both');
  if (nkeyFile) return nkeyAuthenticator(seedIn(read(nkeyFile), nkeyFile));
  if (!credsFile) return undefined;
  const text = read(credsFile);
  const jwt = JWT.exec(text)?.[1];
  if (!jwt) throw new UserError(`${credsFile} is no NATS credentials file: it holds no JWT`);
  return jwtAuthenticator(jwt, seedIn(text, credsFile));
}
