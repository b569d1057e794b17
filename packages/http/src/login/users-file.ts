import { readFileSync } from 'node:fs';
import { errorMessage, readText, UserError } from '@bgpls/runtime/base';
import { isPasswordHash } from './password-hash.ts';

const ROLES = ['admin', 'read-only'] as const;

export interface User {
  name: string;
  role: (typeof ROLES)[number];
}

export interface UserRecord extends User {
  hash: string;
}

/** Basic authentication cannot carry a colon in a name (RFC 7617 section 2), and `#` begins a comment. */
export function isUserName(name: string): boolean {
  return /^[^\s:#\p{C}]{1,64}$/u.test(name);
}

export function formatUser({ name, role, hash }: UserRecord): string {
  return `${name}:${role}:${hash}`;
}

/** Errors never quote the line, where someone may have typed a plain password. */
function parseUser(line: string, place: string): UserRecord {
  const [name = '', roleName = '', hash = '', ...rest] = line.split(':').map((field) => field.trim());
  const role = ROLES.find((each) => each === roleName.toLowerCase());
  if (!isUserName(name) || !role || rest.length > 0) {
    throw new UserError(`${place}: expected NAME:ROLE:HASH, where ROLE is ${ROLES.join(' or ')}`);
  }
  if (!isPasswordHash(hash))
    throw new UserError(`${place}: this is no password hash; use \`bgpls user add\``);
  return { name: name.normalize(), role, hash };
}

export interface UsersFile {
  /** Every line, with the user that it holds, so that an edit can keep the comments. */
  lines: { text: string; user?: UserRecord }[];
  users: Map<string, UserRecord>;
}

export function readUsersFile(file: string): UsersFile {
  let content: string;
  try {
    content = readText(readFileSync(file)).trimEnd();
  } catch (error) {
    throw new UserError(`cannot read the users file: ${errorMessage(error)}`);
  }
  const users = new Map<string, UserRecord>();
  const lines = (content === '' ? [] : content.split(/\r\n?|\n/)).map((text, index) => {
    if (/^\s*(#|$)/.test(text)) return { text };
    const place = `${file}, line ${index + 1}`;
    const user = parseUser(text, place);
    if (users.has(user.name)) throw new UserError(`${place}: the user ${user.name} is there twice`);
    users.set(user.name, user);
    return { text, user };
  });
  return { lines, users };
}
