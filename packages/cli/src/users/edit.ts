import {
  chmodSync,
  chownSync,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { formatUser, hashPassword, isUserName, readUsersFile } from '@bgpls/http/login';
import { errorMessage, UserError } from '@bgpls/runtime/base';
import { readNewPassword } from './password.ts';

interface Settings {
  usersFile?: string;
  role?: string;
}

function fileOf({ usersFile }: Settings): string {
  if (usersFile === undefined) throw new UserError('name the file with --users-file or BGPLS_USERS_FILE');
  return usersFile;
}

/** Replaces the file in one step, as a gateway may be reading it, and keeps who may read it. */
function writeLines(file: string, lines: string[]): void {
  const old = statSync(file, { throwIfNoEntry: false });
  const target = old ? realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, lines.map((line) => `${line}\n`).join(''), { mode: 0o600, flag: 'wx' });
    if (old) chmodSync(temporary, old.mode);
    if (old) chownSync(temporary, old.uid, old.gid);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw new UserError(`cannot write ${file}: ${errorMessage(error)}`);
  }
}

export async function addUser(givenName: string, settings: Settings): Promise<void> {
  const file = fileOf(settings);
  const name = givenName.normalize();
  if (!isUserName(name)) throw new UserError('a user name has 1 to 64 characters, and no space, colon or #');
  const hash = await hashPassword(await readNewPassword());
  const lines = existsSync(file) ? readUsersFile(file).lines : [];
  const old = lines.find(({ user }) => user?.name === name);
  const role = (settings.role ?? old?.user?.role) === 'admin' ? 'admin' : 'read-only';
  const text = formatUser({ name, role, hash });
  writeLines(
    file,
    old ? lines.map((line) => (line === old ? text : line.text)) : [...lines.map((line) => line.text), text],
  );
  process.stdout.write(`${old ? 'Changed' : 'Added'} ${name} (${role}).\n`);
}

export function removeUser(name: string, settings: Settings): void {
  const file = fileOf(settings);
  const { lines } = readUsersFile(file);
  const kept = lines.filter(({ user }) => user?.name !== name.normalize());
  if (kept.length === lines.length) throw new UserError(`${file} has no user ${name}`);
  writeLines(
    file,
    kept.map((line) => line.text),
  );
  process.stdout.write(`Removed ${name}.\n`);
}

export function listUsers(settings: Settings): void {
  for (const { name, role } of readUsersFile(fileOf(settings)).users.values())
    process.stdout.write(`${name} ${role}\n`);
}
