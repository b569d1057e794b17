// How the API names and filters the model's areas.
import { areaWords } from '@bgpls/api/format';
import { areaTitle, type Network, type Router, type Scope, stateIn } from '@bgpls/graph/internal';

const BACKBONE = /^IS-IS L2|^OSPFv\d 0\.0\.0\.0/;

/** The backbone comes first. */
export function compareAreas(a: string, b: string): number {
  return Number(BACKBONE.test(b)) - Number(BACKBONE.test(a)) || a.localeCompare(b, 'en', { numeric: true });
}

/** Those in which it is announced, or else those in which links or prefixes name it. */
export function scopesOf(router: Router): readonly Scope[] {
  const announced = router.scopes.filter((scope) => stateIn(router, scope));
  return announced.length > 0 ? announced : router.scopes;
}

export function areasOf({ areas }: Network, router: Router): string[] {
  return [...new Set(scopesOf(router).map((scope) => areas.title(router, scope)))].sort(compareAreas);
}

/**
 * Whether what a router has in a scope is in the area with these whole words, so that `0.0.0.1` is not `0.0.0.10`. Any
 * address of a level 1 area names it. In level 2 a router goes by its own addresses, but if it is also in level 1, only
 * where the words name the level.
 */
export function areaFilter({ areas }: Network, words: string): (router: Router, scope: Scope) => boolean {
  const wanted = areaWords(words);
  const verdicts = new Map<string, boolean>();
  const matches = (title: string): boolean => {
    if (!verdicts.has(title)) verdicts.set(title, areaWords(title).includes(wanted));
    return verdicts.get(title) === true;
  };
  const addressesOf = (router: Router, scope: Scope): readonly string[] => {
    if (scope.level === 1) return areas.of(router, scope)?.addresses ?? [];
    const isInLevel1 = router.scopes.some(({ igp, level }) => igp === scope.igp && level === 1);
    return isInLevel1 && !wanted.includes(' l2 ') ? [] : (stateIn(router, scope)?.areaAddresses ?? []);
  };
  return (router, scope) =>
    matches(scope.title) || addressesOf(router, scope).some((address) => matches(areaTitle(scope, address)));
}
