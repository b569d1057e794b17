import { Cluster } from 'ioredis';
import type { Client } from './client.ts';

interface Inspection {
  isReplica: boolean;
  /** Of every master, without repeats. */
  evictionPolicies: string[];
}

function field(info: string, name: string): string | undefined {
  return new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
}

/** Reads INFO, as hosted servers refuse CONFIG. A Cluster finds its masters by itself. */
export async function inspect({ redis }: Client): Promise<Inspection> {
  const isCluster = redis instanceof Cluster;
  const infos = await Promise.all((isCluster ? redis.nodes('master') : [redis]).map((node) => node.info()));
  return {
    isReplica: !isCluster && infos.some((info) => field(info, 'role') === 'slave'),
    evictionPolicies: [...new Set(infos.flatMap((info) => field(info, 'maxmemory_policy') ?? []))],
  };
}

export function evictionWarning(policy: string): string | undefined {
  if (policy === 'noeviction') return undefined;
  // Only the leases have an expiry.
  const loss = policy.startsWith('volatile-') ? "the RIB service's leases" : 'the configuration and routes';
  return `Redis has maxmemory-policy ${policy}, and may evict ${loss} when it is full: set noeviction`;
}
