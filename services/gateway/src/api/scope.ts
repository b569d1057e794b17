import type { Graph } from '@bgpls/api';
import type { CollectorConfig, SpeakerConfig } from '@bgpls/config';
import type { GatewayContext } from '../context.ts';
import type { LiveTopology } from '../topologies/index.ts';
import { History } from './changes/history.ts';
import { Refusal } from './protocol/errors.ts';
import { Viewer } from './topology/views/viewer.ts';

/** One speaker's topology, and what the API keeps beside it. */
export interface Scope {
  speaker: string;
  topology: LiveTopology;
  history: History;
  viewer: Viewer;
}

const scopes = new WeakMap<LiveTopology, Scope>();

/** The speaker of that name, or the only one. */
export function chooseSpeaker({ speakers }: CollectorConfig, name: string | undefined): SpeakerConfig {
  const [speaker, another] = speakers.filter((it) => !name || it.name === name);
  if (speaker && !another) return speaker;
  if (speakers.length === 0)
    throw new Refusal(404, 'no-speaker', 'there is no speaker yet; adding a peer creates one');
  const names = speakers.map((it) => JSON.stringify(it.name)).join(', ');
  if (another) throw new Refusal(400, 'ambiguous', `there are several speakers, so name one of ${names}`);
  throw new Refusal(404, 'no-speaker', `there is no speaker ${JSON.stringify(name)}, only ${names}`);
}

export function scopeOf(speaker: string, topology: LiveTopology): Scope {
  const known = scopes.get(topology);
  if (known) return known;
  const history = new History(topology);
  const scope = {
    speaker,
    topology,
    history,
    viewer: new Viewer(topology.graph, (id) => history.lostNodes.get(id)?.element),
  };
  scopes.set(topology, scope);
  return scope;
}

export async function openScope(context: GatewayContext, name: string | undefined): Promise<Scope> {
  const speaker = chooseSpeaker(await context.configuration.resolved(), name).name;
  return scopeOf(speaker, await context.topologies.get(speaker));
}

/** The members with which every answer about a topology begins. */
export function heading({ speaker, topology }: Scope): Pick<Graph, 'speaker' | 'staleRoutes' | 'outOfDate'> {
  return { speaker, staleRoutes: topology.graph.counts.staleRoutes, outOfDate: topology.outOfDate };
}
