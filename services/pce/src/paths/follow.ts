/** Whether a computed path is still the right one. */
import {
  type Carriage,
  carriageOf,
  type PathQuery,
  type TeGraph,
  withoutAbsentExclusions,
} from '@bgpls/client';
import { labelHops, labelsOf } from '@bgpls/pcep';
import type { Names } from '../topology/names.ts';
import { type LabelledCarriage, type Path, type Reason, sameLabels, type Verdict } from './path.ts';
import { type Order, planPath } from './plan.ts';

export function carry(graph: TeGraph, query: PathQuery, labels: readonly number[]): LabelledCarriage {
  return { ...carriageOf(graph, query, labels), labels };
}

/** Those that the router has, or has been sent. */
export function labelsInForce({ sent, report }: Path): number[] | undefined {
  return sent?.command.route ? labelsOf(sent.command.route) : report?.labels;
}

/** A stack that is deeper than its limit breaks a constraint, wherever it leads. */
function carryWithin(
  graph: TeGraph,
  query: PathQuery,
  labels: readonly number[],
  maxLabels = labels.length,
): LabelledCarriage {
  const carriage = carry(graph, query, labels);
  if (carriage.fault || labels.length <= maxLabels) return carriage;
  const message = `it has ${labels.length} labels, and may have ${maxLabels}`;
  return { ...carriage, fault: { kind: 'constraint', message }, cost: Number.POSITIVE_INFINITY };
}

function lostLink(graph: TeGraph, { links, reverseLinks }: Carriage): boolean {
  return [...links, ...reverseLinks].some((id) => !graph.route(id));
}

/** The IGP may carry node segments round a failure, but then no longer along the path that was chosen. */
function urgencyOf(graph: TeGraph, { verdict }: Path, now: LabelledCarriage | undefined): Reason | undefined {
  if (!now) return { cause: 'created', message: 'it had no labels' };
  const before = sameLabels(verdict?.carriage?.labels, now.labels) ? verdict?.carriage : undefined;
  if (before && lostLink(graph, before)) {
    const isLost = (at: number): boolean =>
      !graph
        .linksFrom(before.hops[at]?.id ?? '')
        .some((link) => before.links.includes(link.id) && graph.reverseOf(link));
    const at = before.hops.slice(1).findIndex((_, index) => isLost(index));
    const [from, to] = [before.hops[at]?.name, before.hops[at + 1]?.name];
    return {
      cause: 'broken',
      message: at < 0 ? 'one of its links went down' : `the link ${from} - ${to} went down`,
    };
  }
  return verdict?.urgency ?? (now.fault && { cause: 'broken', message: now.fault.message });
}

/** The action, if any, is an update. The caller turns it into a creation where the path is not on the router. */
export function follow(names: Names, path: Path, order: Order, holdDownMs: number): Verdict {
  const { graph } = names;
  const { query, labels: wanted, cost = 0, problem, absent, hasYielded } = planPath(names, order);
  const known: Verdict = {
    control: 'computed',
    constraints: order.constraints,
    ignored: [
      ...absent.map((name) => `the exclusion of ${name}, which is not in the topology`),
      ...(hasYielded ? ['the desired exclusions, which leave no path'] : []),
    ],
    isUnsettled: !wanted || absent.length > 0 || hasYielded,
  };
  // It may only be the feed that lacks the name, or it may be mistyped. A working path is no reason to guess.
  if (!path.report && absent.length > 0) {
    const message = `it excludes ${absent.join(', ')}, which the topology does not have`;
    return { ...known, problem: { kind: 'unknown-router', message } };
  }
  const labels = labelsInForce(path);
  const carriage = query && labels?.length ? carryWithin(graph, query, labels, order.maxLabels) : undefined;
  if (!query || !wanted) {
    const message = `${carriage?.fault?.message}, and it has no replacement: ${problem?.message}`;
    return { ...known, carriage, problem: carriage?.fault ? { kind: 'broken', message } : problem };
  }
  if (sameLabels(labels, wanted))
    return { ...known, wanted, carriage, urgency: path.sent && path.verdict?.urgency };
  // A path that misses only a desired exclusion still works.
  const { excludeNodes, excludeLinks, excludeSrlgs } = order.constraints;
  const hard =
    order.desired && withoutAbsentExclusions(graph, { excludeNodes, excludeLinks, excludeSrlgs }).present;
  const working =
    hard && carriage ? carryWithin(graph, { ...query, ...hard }, carriage.labels, order.maxLabels) : carriage;
  const urgency = urgencyOf(graph, path, working);
  if (!urgency && carriage && carriage.cost <= cost) return { ...known, wanted: labels, carriage };
  const moving = { ...known, wanted, carriage, candidate: carry(graph, query, wanted) };
  if (urgency)
    return { ...moving, urgency, action: { type: 'update', route: labelHops(wanted), reason: urgency } };
  const now = performance.now();
  const isSameCandidate = String(path.verdict?.candidate?.links) === String(moving.candidate.links);
  const betterSince = (isSameCandidate ? path.verdict?.betterSince : undefined) ?? now;
  if (now - betterSince < holdDownMs) return { ...moving, betterSince };
  const reason = { cause: 'better', message: `a path costs ${cost} in place of ${working?.cost}` } as const;
  return { ...moving, betterSince, action: { type: 'update', route: labelHops(wanted), reason } };
}
