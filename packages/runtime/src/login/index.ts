export { AccessError } from './access-error.ts';
export { type Guard, openGuard, serverTls } from './guard.ts';
export { hashPassword } from './password-hash.ts';
export { formatUser, isUserName, readUsersFile, type User } from './users-file.ts';
