import { type Bus, type RibChanges, type Route, resetSubject, ribChangesCodec, ribSubject } from '@bgpls/bus';
import { locateNlri, type NlriLocation } from '@bgpls/linkstate';

/** A place in one partition's series of changes. */
export interface Mark {
  generation: number;
  version: number;
}

interface Part {
  subject: string;
  speaker: string;
  routes: Route[];
}

export function compareMarks(a: Mark, b: Mark): number {
  return a.generation - b.generation || a.version - b.version;
}

interface Group {
  place: NlriLocation;
  subject: string;
  routes: Route[];
}

function isAlike(a: NlriLocation, b: NlriLocation): boolean {
  return a.area === b.area && a.instance === b.instance && a.protocol === b.protocol;
}

function bySubject(speaker: string, routes: Route[], partition: number): Iterable<Group> {
  const groups = new Map<string, Group>();
  // A route mostly goes where the last of its kind went, which spares building a key for it.
  const lastOfKind = new Map<string, Group>();
  for (const route of routes) {
    const place = locateNlri(route.nlri);
    let group = lastOfKind.get(place.kind);
    if (!group || !isAlike(group.place, place)) {
      const key = `${place.kind} ${place.area} ${place.instance} ${place.protocol}`;
      group = groups.get(key) ?? { place, subject: ribSubject({ speaker, ...place }, partition), routes: [] };
      groups.set(key, group);
      lastOfKind.set(place.kind, group);
    }
    group.routes.push(route);
  }
  return groups.values();
}

/** One partition's part of the change stream. Publishing the same thing twice is harmless. */
export class ChangePublisher {
  readonly #bus: Bus;
  readonly #partition: number;

  constructor(bus: Bus, partition: number) {
    this.#bus = bus;
    this.#partition = partition;
  }

  /** Gives the stream sequence of each message. */
  async publish(mark: Mark, changes: Map<string, Route[]>): Promise<number[]> {
    const parts = [...changes].flatMap(([speaker, all]) =>
      [...bySubject(speaker, all, this.#partition)].flatMap(({ subject, routes }) =>
        this.#bus.splitBySize(routes).map((part) => ({ subject, speaker, routes: part })),
      ),
    );
    return Promise.all(parts.map((part, index) => this.#send(mark, part, index, index < parts.length - 1)));
  }

  /** Opens a generation, even for a partition that has no route to publish in it. */
  publishReset(generation: number): Promise<number> {
    return this.#send(
      { generation, version: 0 },
      { subject: resetSubject(this.#partition), speaker: '', routes: [] },
      0,
      false,
    );
  }

  /** The last message that the stream still holds. */
  async lastMessage(): Promise<RibChanges | undefined> {
    const data = await this.#bus.ribStream.lastMessage(ribSubject({}, this.#partition));
    return data && ribChangesCodec.decode(data);
  }

  #send(
    { generation, version }: Mark,
    { subject, speaker, routes }: Part,
    index: number,
    more: boolean,
  ): Promise<number> {
    const partition = this.#partition;
    const data = ribChangesCodec.encode({ speaker, partition, generation, version, routes, more });
    return this.#bus.ribStream.publish(
      subject,
      data,
      `${partition}.${generation}.${version}.${index}.${routes.length}`,
    );
  }
}
