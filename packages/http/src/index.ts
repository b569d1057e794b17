export { registerAccess } from './access.ts';
export { AccessError } from './login/access-error.ts';
export { type Guard, openGuard } from './login/guard.ts';
export { countRequests, registerHealth } from './monitoring.ts';
export { createHttpServer } from './server.ts';
