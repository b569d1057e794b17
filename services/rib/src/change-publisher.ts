import { type Bus, type Route, resetSubject, ribChangesCodec, ribSubject, splitBySize } from '@bgpls/bus';
import { locateNlri } from '@bgpls/linkstate';

/** A place in one partition's series of changes. */
export interface Mark {
  generation: number;
  version: number;
}

export function compareMarks(a: Mark, b: Mark): number {
  return a.generation - b.generation || a.version - b.version;
}

function bySubject(
  speaker: string,
  routes: Route[],
  partition: number,
): Iterable<{ subject: string; routes: Route[] }> {
  const groups = new Map<string, { subject: string; routes: Route[] }>();
  for (const route of routes) {
    const place = locateNlri(route.nlri);
    const key = `${place.kind} ${place.area} ${place.instance} ${place.protocol}`;
    const group = groups.get(key);
    if (group) group.routes.push(route);
    else groups.set(key, { subject: ribSubject({ speaker, ...place }, partition), routes: [route] });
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

  async publish(mark: Mark, changes: Map<string, Route[]>): Promise<void> {
    const sent: Promise<void>[] = [];
    for (const [speaker, all] of changes) {
      for (const { subject, routes } of bySubject(speaker, all, this.#partition)) {
        for (const part of splitBySize(routes))
          sent.push(this.#send(subject, mark, sent.length, speaker, part));
      }
    }
    await Promise.all(sent);
  }

  /** Opens a generation, even for a partition that has no route to publish in it. */
  publishReset(generation: number): Promise<void> {
    return this.#send(resetSubject(this.#partition), { generation, version: 0 }, 0, '', []);
  }

  /** The last mark that the stream still holds. */
  async lastMark(): Promise<Mark | undefined> {
    const data = await this.#bus.ribStream.lastMessage(ribSubject({}, this.#partition));
    return data && ribChangesCodec.decode(data);
  }

  #send(
    subject: string,
    { generation, version }: Mark,
    part: number,
    speaker: string,
    routes: Route[],
  ): Promise<void> {
    const partition = this.#partition;
    const data = ribChangesCodec.encode({ speaker, partition, generation, version, routes });
    return this.#bus.ribStream.publish(
      subject,
      data,
      `${partition}.${generation}.${version}.${part}.${routes.length}`,
    );
  }
}
