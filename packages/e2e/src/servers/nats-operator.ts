import { nkeys } from 'nats';

interface Key {
  getPublicKey(): string;
  getSeed(): Uint8Array;
  sign(data: Uint8Array): Uint8Array;
}

const encode = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64url');

function jwt(issuer: Key, subject: Key, claims: object): string {
  const body = {
    iat: 1,
    iss: issuer.getPublicKey(),
    sub: subject.getPublicKey(),
    nats: { ...claims, version: 2 },
  };
  const signed = `${encode({ typ: 'JWT', alg: 'ed25519-nkey' })}.${encode(body)}`;
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}

/** What `nsc` would make: the configuration of a server with one account, and the credentials file of its user. */
export function makeOperator(accountLimits: object): { config: string; credentials: string } {
  const [operator, system, account, user]: [Key, Key, Key, Key] = [
    nkeys.createOperator(),
    nkeys.createAccount(),
    nkeys.createAccount(),
    nkeys.createUser(),
  ];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, imports: -1, exports: -1, wildcards: true };
  const jetStream = { disk_storage: -1, mem_storage: -1, streams: -1, consumer: -1 };
  const accounts = {
    [system.getPublicKey()]: jwt(operator, system, { type: 'account', limits }),
    [account.getPublicKey()]: jwt(operator, account, {
      type: 'account',
      limits: { ...limits, ...jetStream, ...accountLimits },
    }),
  };
  return {
    config: [
      `operator: ${jwt(operator, operator, { type: 'operator' })}`,
      `system_account: ${system.getPublicKey()}`,
      'resolver: MEMORY',
      `resolver_preload: ${JSON.stringify(accounts, undefined, 2)}`,
    ].join('\n'),
    credentials: [
      '-----BEGIN NATS USER JWT-----',
      jwt(account, user, { type: 'user', ...unlimited }),
      '------END NATS USER JWT------',
      '',
      '-----BEGIN USER NKEY SEED-----',
      Buffer.from(user.getSeed()).toString(),
      '------END USER NKEY SEED------',
      '',
    ].join('\n'),
  };
}
