import type { TestServer } from '@bgpls/testkit';
import { Redis } from 'ioredis';

export async function withRedis<Result>(
  url: string,
  use: (redis: Redis) => Promise<Result>,
): Promise<Result> {
  const redis = new Redis(url, { protocol: 2, maxRetriesPerRequest: 1 }).on('error', () => {});
  try {
    return await use(redis);
  } finally {
    redis.disconnect();
  }
}

export function redisCommand(
  { url }: TestServer,
  ...command: [string, ...(string | number)[]]
): Promise<string> {
  return withRedis(url, async (redis) => String(await redis.call(...command)));
}
