/** Which session each configured policy belongs to. */
import { isDeepStrictEqual } from 'node:util';
import type { PolicyProblem } from '@bgpls/api';
import { canonicalAddress } from '@bgpls/bgp';
import type { GraphNode } from '@bgpls/client';
import { type PolicyConfig, policyKey } from '@bgpls/config';
import { DEFAULT_PREFERENCE } from '@bgpls/pcep';
import type { Router } from '../pcep/router.ts';
import type { Names } from '../topology/names.ts';
import type { Path } from './path.ts';

/** By the session's address, or where the topology lacks that, by the one source that its paths name. */
export function nodeOf({ address, sources }: Router, names: Names): GraphNode | undefined {
  const [source, another] = sources;
  return names.find(address) ?? (source && !another ? names.find(source) : undefined);
}

export class Placement {
  /** The policies that have no session, by key. */
  unplaced = new Map<string, { policy: PolicyConfig; problem: PolicyProblem }>();
  #policies: PolicyConfig[] | undefined;
  #keys = new Set<string>();
  #names = new Set<string>();
  #isStored = false;
  #homes = new Map<string, Path>();

  get isLoaded(): boolean {
    return this.#policies !== undefined;
  }

  /** `isStored` is false while Redis has no configuration at all, which may be a loss. */
  configure(policies: PolicyConfig[], isStored: boolean): void {
    this.#policies = policies;
    this.#keys = new Set(policies.map(policyKey));
    this.#names = new Set(policies.map(({ name }) => name));
    this.#isStored = isStored;
  }

  isConfigured(name: string, headEnd?: string): boolean {
    if (headEnd === undefined) return this.#names.has(name);
    return !this.#isStored || this.#keys.has(policyKey({ headEnd, name }));
  }

  /** Gives the paths whose policy has changed. A policy stays where it is while the topology cannot say otherwise. */
  place(routers: ReadonlyMap<string, Router>, names: Names | undefined): Path[] {
    const ready = [...routers.values()].filter(({ isSynchronized, ledger }) => isSynchronized && ledger);
    const byAddress = new Map(ready.map((router) => [router.address, router]));
    // A session whose own address is the router's goes before one that only names the router in its paths.
    const surestLast = ready.toSorted(
      (a, b) => Number(!names?.find(b.address)) - Number(!names?.find(a.address)),
    );
    const byNode = new Map(names ? surestLast.map((router) => [nodeOf(router, names)?.id, router]) : []);
    const byLedger = new Map(
      ready.flatMap((router) =>
        [...(router.ledger ?? [])].map(
          ([name, { headEnd }]) => [policyKey({ headEnd, name }), router] as const,
        ),
      ),
    );
    const [homes, taken] = [new Map<string, Path>(), new Map<Path, Pick<Path, 'policy' | 'rival'>>()];
    const identities = new Map<string, string>();
    this.unplaced = new Map();
    // Of two rivals, the one that is already on the router stays.
    const isNew = (policy: PolicyConfig): number => Number(!byLedger.has(policyKey(policy)));
    for (const policy of (this.#policies ?? []).toSorted((a, b) => isNew(a) - isNew(b))) {
      const { headEnd, endpoint, name, color, preference = DEFAULT_PREFERENCE, pccAddress } = policy;
      const key = policyKey(policy);
      const node = names?.find(headEnd);
      const router = pccAddress
        ? byAddress.get(pccAddress)
        : (byLedger.get(key) ??
          byAddress.get(canonicalAddress(headEnd) ?? '') ??
          (node ? byNode.get(node.id) : byAddress.get(this.#homes.get(key)?.address ?? '')));
      const path = router?.path(name);
      if (!path || taken.has(path)) {
        this.unplaced.set(key, { policy, problem: problemOf(policy, path !== undefined, names) });
        continue;
      }
      const identity = `${path.address} ${names?.find(endpoint)?.id ?? endpoint} ${color} ${preference}`;
      const rival = color === undefined || router?.ledger?.has(name) ? undefined : identities.get(identity);
      if (!rival) identities.set(identity, name);
      homes.set(key, path);
      taken.set(path, { policy, rival });
    }
    const affected = new Set([...this.#homes.values(), ...taken.keys()]);
    this.#homes = homes;
    return [...affected].filter((path) => assign(path, taken.get(path) ?? {}));
  }
}

function problemOf(
  { headEnd, pccAddress }: PolicyConfig,
  isTaken: boolean,
  names: Names | undefined,
): PolicyProblem {
  if (isTaken) return { kind: 'conflict', message: 'another policy of this head end has the same name' };
  if (!pccAddress && names && !names.find(headEnd))
    return { kind: 'unknown-router', message: `the topology has no one router ${headEnd}` };
  return { kind: 'no-session', message: `no PCEP session is known to be that of ${pccAddress ?? headEnd}` };
}

function assign(path: Path, { policy, rival }: Pick<Path, 'policy' | 'rival'>): boolean {
  const isSame = rival === path.rival && (policy === path.policy || isDeepStrictEqual(policy, path.policy));
  if (!isSame && path.policy && policy && path.verdict)
    path.verdict.urgency = { cause: 'configured', message: 'the policy was changed' };
  Object.assign(path, { policy, rival }, !isSame && { refusal: undefined });
  return !isSame;
}
