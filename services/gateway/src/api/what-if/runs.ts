/** The long runs. Each gives its progress now and then, and last its answer. */
import type {
  CheckedInput,
  Impact,
  LinkLoad,
  Loads,
  NodeRef,
  Protection,
  Rerouting,
  WorstFailures,
} from '@bgpls/api';
import * as model from '@bgpls/graph';
import {
  advertisedLoads,
  assessing,
  checkCoverageSize,
  checkRankingSize,
  covering,
  type Job,
  loading,
  placeDemands,
  ranking,
} from '@bgpls/graph/internal';
import { runPrivately } from '../../model/jobs.ts';
import type { Topology } from '../../model/topology.ts';
import { findingView } from '../topology/checks.ts';
import type { Viewer } from '../topology/views/viewer.ts';
import { type DemandFile, readDemandFile } from './demand-file.ts';
import { type PlacedPolicy, policyImpact } from './policies.ts';
import type { Copy } from './sandboxes.ts';
import { leaseFor } from './scenario.ts';

const MOST_LISTED = 1000;

export type RunPiece = { progress: { done: number; total: number } } | { json: string };
type Body<Answer> = Omit<Answer, keyof Topology['heading']>;

/** `work` gets the copy in which the scenario holds, and where it asks for two, one of the network as it is. */
async function* run<Answer>(
  topology: Topology,
  scenario: model.Scenario,
  copies: 1 | 2,
  signal: AbortSignal,
  work: (after: Copy, before: Copy) => Job<Answer>,
): AsyncGenerator<RunPiece> {
  const lease = await leaseFor(topology, scenario, copies, signal);
  const [after, before = after] = lease.copies as [Copy, Copy?];
  function* working(): Job<Answer> {
    yield* lease.copying();
    yield* after.sandbox.assuming(scenario);
    return yield* work(after, before);
  }
  let json: string;
  try {
    const turns = runPrivately(working(), signal);
    let turn = await turns.next();
    for (; !turn.done; turn = await turns.next()) yield { progress: turn.value };
    const assumed = model.describeScenario(scenario);
    json = JSON.stringify({
      ...lease.heading,
      scenario: assumed.length > 0 ? assumed : undefined,
      ...turn.value,
    });
  } finally {
    lease.release();
  }
  yield { json };
}

export function impact(
  topology: Topology,
  query: CheckedInput<'GET /impact'> & { policies: readonly PlacedPolicy[] },
  signal: AbortSignal,
): AsyncGenerator<RunPiece> {
  if (model.describeScenario(query).length === 0)
    throw new model.WhatIfError('name something that fails or changes');
  return run(topology, query, 2, signal, function* (after, before): Job<Body<Impact>> {
    const found = yield* assessing(before.sandbox.network, after.sandbox, query);
    const { viewer } = before.topology;
    const reference = ({ id }: model.GraphNode): NodeRef => viewer.reference(id);
    const branch = ({ hops, links, value }: model.Branch): Rerouting['before'] => ({
      hops: hops.map(reference),
      links: [...links],
      value,
    });
    const rerouting = (each: model.Rerouting): Rerouting => ({
      before: branch(each.before),
      after: branch(each.after),
    });
    const edited = [...after.sandbox.edited].filter((key) => before.sandbox.graph.link(key));
    const policies: Impact['policies'] = [];
    for (const policy of query.policies) {
      policies.push(...policyImpact(before.sandbox.graph, after.sandbox.graph, policy));
      yield;
    }
    return {
      ...found,
      policies,
      down: {
        nodes: [...before.sandbox.graph.nodes()]
          .filter(({ id }) => !after.sandbox.graph.node(id))
          .map(reference),
        links: edited.filter((key) => !after.sandbox.graph.link(key)),
      },
      cutOff: { routers: found.cutOff.routers.map(reference), prefixes: [...found.cutOff.prefixes] },
      worstCost: found.worstCost.map(rerouting),
      worstDelay: found.worstDelay.map(rerouting),
      newFindings: found.newFindings.slice(0, MOST_LISTED).map((finding) => findingView(viewer, finding)),
      assumptions: [...found.assumptions],
    };
  });
}

export function protection(
  topology: Topology,
  query: CheckedInput<'GET /protection'>,
  signal: AbortSignal,
): AsyncGenerator<RunPiece> {
  checkCoverageSize(topology.network, query);
  return run(topology, query, 1, signal, function* ({ sandbox, topology: { viewer } }): Job<
    Body<Protection>
  > {
    const { routers, assumptions } = yield* covering(sandbox.network, query);
    return {
      backup: query.backup,
      routers: routers.map(({ node, gaps, ...counts }) => ({
        node: viewer.reference(node.id),
        ...counts,
        gaps: gaps.map((gap) => ({ ...gap, prefixes: [...gap.prefixes] })),
      })),
      assumptions: [...sandbox.assumptions, ...assumptions],
    };
  });
}

/** They are checked on the topology itself first, so that a slip is refused at once. */
function demandsOf(
  { network }: Topology,
  { demands, file }: CheckedInput<'POST /failures'>,
): DemandFile | undefined {
  if (demands && file !== undefined) throw new model.WhatIfError('give demands or a file, and not both');
  const given =
    file === undefined ? demands && { demands, notes: [] } : readDemandFile(Buffer.from(file, 'base64'));
  if (given) placeDemands(network, given.demands);
  return given;
}

function loadView(viewer: Viewer, link: model.LinkLoad): LinkLoad {
  const { localIpv4, localIpv6 } = viewer.graph.link(link.id) ?? {};
  return {
    ...link,
    from: viewer.reference(link.from),
    to: viewer.reference(link.to),
    localAddress: localIpv4 ?? localIpv6,
  };
}

export function load(
  topology: Topology,
  query: CheckedInput<'POST /load'>,
  signal: AbortSignal,
): AsyncGenerator<RunPiece> {
  const given = demandsOf(topology, query);
  const isAssumed = model.describeScenario(query).length > 0;
  if (isAssumed && !given)
    throw new model.WhatIfError('loads under a scenario need demands: routers advertise only what is');
  return run(topology, query, isAssumed ? 2 : 1, signal, function* (after, before): Job<Body<Loads>> {
    const { viewer } = before.topology;
    const demands = given && placeDemands(before.sandbox.network, given.demands);
    const loads = yield* demands
      ? loading(after.sandbox.network, demands, query.link)
      : advertisedLoads(after.sandbox.network);
    const normal = demands && isAssumed ? yield* loading(before.sandbox.network, demands) : undefined;
    const earlier = new Map(normal?.links.map(({ id, load, utilisation }) => [id, { load, utilisation }]));
    const ends = <Part extends model.DemandPart>(
      part: Part,
    ): Omit<Part, 'from' | 'to'> & Record<'from' | 'to', NodeRef> => ({
      ...part,
      from: viewer.reference(part.from),
      to: viewer.reference(part.to),
    });
    return {
      demands: demands?.length,
      notes: given?.notes ?? [],
      totalLinks: loads.links.length,
      links: loads.links
        .slice(0, query.limit)
        .map((link) => ({ ...loadView(viewer, link), before: earlier.get(link.id) })),
      totalUnrouted: loads.unrouted.length,
      unrouted: loads.unrouted
        .slice(0, MOST_LISTED)
        .map(({ at, ...part }) => ({ ...ends(part), at: at ? viewer.reference(at) : undefined })),
      behind: loads.behind?.slice(0, MOST_LISTED).map(ends),
      assumptions: [...after.sandbox.assumptions, ...loads.assumptions],
    };
  });
}

export function failures(
  topology: Topology,
  query: CheckedInput<'POST /failures'>,
  signal: AbortSignal,
): AsyncGenerator<RunPiece> {
  const given = demandsOf(topology, query);
  checkRankingSize(topology.graph.counts.nodes, given?.demands.length ?? 0);
  return run(topology, {}, 1, signal, function* ({ sandbox, topology: { viewer } }): Job<
    Body<WorstFailures>
  > {
    const ranked = yield* ranking(sandbox, given?.demands ?? []);
    const outcome = ({ cutOff, unrouted, fullest }: model.Outcome): WorstFailures['normal'] => ({
      cutOff,
      unrouted,
      fullest: fullest && loadView(viewer, fullest),
    });
    const titleOf = ({ kind, id, ends = [id] }: model.Failure): string => {
      const address = kind === 'link' ? viewer.graph.link(id)?.localIpv4 : undefined;
      return kind === 'srlg'
        ? id
        : `${ends.map((end) => viewer.reference(end).name).join('--')}${address ? ` (${address})` : ''}`;
    };
    return {
      demands: given?.demands.length,
      notes: given?.notes ?? [],
      normal: outcome(ranked.normal),
      tried: ranked.failures.length,
      failures: ranked.failures
        .slice(0, query.limit)
        .map((each) => ({ kind: each.kind, id: each.id, title: titleOf(each), ...outcome(each) })),
      assumptions: [...ranked.assumptions],
    };
  });
}
