import type { RoutePage, RouterRoute } from '@bgpls/api';
import { ROUTE_TYPES } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Assumptions, Notice, Section } from '../controls/parts.tsx';
import type { Page } from '../panels/page.ts';
import { useResource } from '../resource.ts';
import { goTo, hrefTo, typeInto, type View } from '../view.ts';
import { inFormWords } from '../wording.ts';
import type { Lookup } from './lookup.ts';
import { NextHops } from './next-hops.tsx';
import { TraceSteps, Verdict } from './trace.tsx';

const PAGE_SIZE = 100;

const LABELS = { address: 'Look up and trace', algorithm: 'Algorithm', topology: 'Topology' };

export function RoutingTable({ page, lookup }: { page: Page; lookup: Lookup }): JSX.Element {
  return (
    <>
      <LookupForm view={page.view} />
      <Answer key={JSON.stringify([lookup.table, lookup.target])} lookup={lookup} revision={page.revision} />
    </>
  );
}

function LookupForm({ view }: { view: View }): JSX.Element {
  const fields = [
    ['address', LABELS.address, 'address or router'],
    ['routeAlgorithm', LABELS.algorithm, '0'],
    ['routeTopology', LABELS.topology, '0 and 2'],
  ] as const;
  return (
    <form
      class="lookup"
      aria-label="Routing table"
      onSubmit={(event) => {
        event.preventDefault();
        goTo({});
      }}
    >
      {fields.map(([name, label, placeholder]) => (
        <label key={name} class="field">
          <span>{label}</span>
          <input
            type="text"
            placeholder={placeholder}
            autocomplete="off"
            spellcheck={false}
            value={view[name] ?? ''}
            onInput={({ currentTarget }) => typeInto(name, currentTarget.value)}
          />
        </label>
      ))}
      <button type="submit" hidden />
    </form>
  );
}

function Answer({
  lookup: { table, target, trace },
  revision,
}: {
  lookup: Lookup;
  revision: number;
}): JSX.Element {
  // Where each page after the first begins, up to the one on show.
  const [starts, setStarts] = useState<string[]>([]);
  // The trace turns a router's name into its address.
  const address = trace ? trace.data?.address : target;
  const query =
    table && (address || !target) ? { ...table, address, limit: PAGE_SIZE, after: starts.at(-1) } : undefined;
  const routes = useResource('GET /routes', query, revision);
  // An answer that could not be computed again after a change may be wrong by now.
  const error = trace?.error ?? routes.error;
  if (error) return <Notice tone="error">{inFormWords(error.message, LABELS)}</Notice>;
  if (!routes.data) return <p class="muted">Computing the table…</p>;
  const { next, assumptions } = routes.data;
  return (
    <>
      {trace?.data && <Verdict trace={trace.data} />}
      <Assumptions list={[...assumptions, ...(trace?.data?.assumptions ?? [])]} />
      <Routes routes={routes.data} address={address} skipped={starts.length * PAGE_SIZE} />
      {(next || starts.length > 0) && (
        <p class="actions">
          <button type="button" disabled={starts.length === 0} onClick={() => setStarts(starts.slice(0, -1))}>
            Previous
          </button>
          <button type="button" disabled={!next} onClick={() => next && setStarts([...starts, next])}>
            Next
          </button>
        </p>
      )}
      {trace?.data && <TraceSteps trace={trace.data} />}
      {target && !trace && <p class="muted">Give an address in this prefix to trace it.</p>}
    </>
  );
}

function Routes({
  routes: { node, items, total, assumptions },
  address,
  skipped,
}: {
  routes: RoutePage;
  address: string | undefined;
  skipped: number;
}): JSX.Element {
  if (total === 0) {
    return (
      <p class="muted">
        <bdi>{node.name}</bdi> {assumptions.length > 0 ? 'has, as far as the feed shows,' : 'has'} no{' '}
        {address ? `route to ${address}` : 'routes'}.
      </p>
    );
  }
  const range = items.length < total ? `${skipped + 1}–${skipped + items.length} of ` : '';
  return (
    <Section
      title={address ? `Route to ${address}` : 'Routes'}
      note={address ? undefined : `${range}${total.toLocaleString('en-US')}`}
    >
      <table aria-label="Routes">
        <thead>
          <tr>
            <th>Prefix, type</th>
            <th class="number">Metric</th>
            <th>Next hops, labels</th>
          </tr>
        </thead>
        <tbody>
          {items.map((route, index) => (
            <Row key={index} route={route} />
          ))}
        </tbody>
      </table>
    </Section>
  );
}

/** A host route is looked up by its address, which can be traced. */
function targetOf(prefix: string): string {
  return prefix.replace(prefix.includes(':') ? /\/128$/ : /\/32$/, '');
}

function Row({ route }: { route: RouterRoute }): JSX.Element {
  const { prefix, type, area, algorithm, advertisers } = route;
  const origin = `${ROUTE_TYPES[type]}; ${area}; from ${advertisers.map(({ name }) => name).join(', ')}`;
  return (
    <tr>
      <td>
        <a class="mono" href={hrefTo({ address: targetOf(prefix) })}>
          {prefix}
        </a>
        <div class="aside" title={origin}>
          {type}
          {algorithm > 0 && `, algorithm ${algorithm}`}{' '}
          {route.stale && <span class="tag warning">stale</span>}
        </div>
      </td>
      <td class="number">{route.metric}</td>
      <td>
        <NextHops hops={route.nextHops} />
        {route.connected && <div class="aside">its connected route wins</div>}
      </td>
    </tr>
  );
}
