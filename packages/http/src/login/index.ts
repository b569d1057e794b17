// What the `user` command needs, which loads no server.
export { hashPassword } from './password-hash.ts';
export { formatUser, isUserName, readUsersFile } from './users-file.ts';
