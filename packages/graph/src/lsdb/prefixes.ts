import { MultiMap } from '../multi-map.ts';
import { Destinations } from './destinations.ts';
import { type Advert, byTrust } from './facts.ts';

/** The prefix advertisements, with their indexes. */
export class Prefixes {
  readonly byKey = new Map<string, Advert>();
  readonly destinations = new Destinations();
  readonly bySidIndex = new MultiMap<number, Advert>();
  /** Those of mapping servers. */
  readonly withRanges = new Set<Advert>();

  add(advert: Advert): void {
    const { destination, owner } = advert;
    this.byKey.set(advert.route.key, advert);
    // An array that is pushed to reserves room for 16 more, and most prefixes have one advertisement.
    if (destination.adverts.length === 0) destination.adverts = [advert];
    else destination.adverts.push(advert);
    advert.position = owner.adverts.push(advert) - 1;
    this.index(advert, 'add');
  }

  remove(advert: Advert): void {
    const { destination, owner, position } = advert;
    this.index(advert, 'remove');
    this.byKey.delete(advert.route.key);
    destination.adverts.splice(destination.adverts.lastIndexOf(advert), 1);
    this.destinations.release(destination);
    const last = owner.adverts.pop() as Advert;
    if (last === advert) return;
    owner.adverts[position] = last;
    last.position = position;
  }

  /** For what its attribute says. */
  index(advert: Advert, operation: 'add' | 'remove'): void {
    for (const { index } of advert.sids) if (index !== undefined) this.bySidIndex[operation](index, advert);
    if (advert.ranges.length > 0) this.withRanges[operation === 'add' ? 'add' : 'delete'](advert);
  }
}

/** What other producers report of the same advertisement. */
function copiesOf(advert: Advert): Advert[] {
  const { destination, owner, scope, topology, producer, ospfRouteType } = advert;
  const fewest =
    owner.router.presences.length === 1 && owner.adverts.length < destination.adverts.length
      ? owner.adverts
      : destination.adverts;
  return fewest.filter(
    (other) =>
      other.producer !== producer &&
      other.destination === destination &&
      other.owner.router === owner.router &&
      other.scope === scope &&
      other.topology === topology &&
      (other.ospfRouteType ?? ospfRouteType) === (ospfRouteType ?? other.ospfRouteType),
  );
}

export function isCopy(advert: Advert): boolean {
  return (
    advert.destination.adverts.length > 1 && copiesOf(advert).some((other) => byTrust(other, advert) < 0)
  );
}
