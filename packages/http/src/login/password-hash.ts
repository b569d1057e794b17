import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** One of OWASP's equivalent scrypt settings: the one that needs 16 MiB. */
const COST = { N: 2 ** 14, r: 8, p: 5 };
const PREFIX = '$scrypt$ln=14,r=8,p=5$';
const SALT_AND_KEY = /^([A-Za-z0-9+/]{22})\$([A-Za-z0-9+/]{43})$/;

function derive(password: string, salt: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize(), salt, 32, COST, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

function unpadded(bytes: Buffer): string {
  return bytes.toString('base64').replace(/=+$/, '');
}

/** In the PHC string format. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  return `${PREFIX}${unpadded(salt)}$${unpadded(await derive(password, salt))}`;
}

export function isPasswordHash(text: string): boolean {
  return text.startsWith(PREFIX) && SALT_AND_KEY.test(text.slice(PREFIX.length));
}

/** Takes as long without a hash, so that the time does not tell which users exist. */
export async function verifyPassword(password: string, hash = ''): Promise<boolean> {
  const [, salt = '', key] = SALT_AND_KEY.exec(hash.slice(PREFIX.length)) ?? [];
  const derived = await derive(password, Buffer.from(salt, 'base64'));
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
