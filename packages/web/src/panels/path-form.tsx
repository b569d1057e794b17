// Every control shows the view and writes to it, and holds nothing of its own.
import type { Graph } from '@bgpls/api';
import {
  PATH_PARAMETER_ROWS,
  type PathParameter,
  type PathParameterName,
  parameterHelp,
} from '@bgpls/api/path-parameters';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { EQUAL_COST_PATHS } from '../answers.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { goTo, typeInto, type View } from '../view.ts';

const SUGGESTIONS = 12;

const END_LABELS = { from: 'From', to: 'To' };

/** What the form calls each parameter of the query. */
export const PATH_LABELS: Record<string, string> = {
  ...END_LABELS,
  ...Object.fromEntries(PATH_PARAMETER_ROWS.map(([name, { label }]) => [name, label])),
};

export function PathForm({
  graph,
  view,
  onSubmit,
}: {
  graph: Graph;
  view: View;
  onSubmit: () => void;
}): JSX.Element {
  const further = PATH_PARAMETER_ROWS.filter(([, { common }]) => !common);
  const inForce = further.filter(([name]) => view[name]?.trim());
  const [startsOpen] = useState(inForce.length > 0);
  const controls = (rows: typeof PATH_PARAMETER_ROWS): JSX.Element[] =>
    rows.map(([name, row]) => <Constraint key={name} name={name} row={row} view={view} />);
  return (
    <form
      aria-label="Path"
      onSubmit={(event) => {
        event.preventDefault();
        goTo({});
        onSubmit();
      }}
    >
      <div class="ends">
        <End graph={graph} name="from" text={view.from ?? ''} />
        <IconButton
          icon="swap"
          label="Swap the ends"
          onClick={() => goTo({ from: view.to, to: view.from })}
        />
        <End graph={graph} name="to" text={view.to ?? ''} />
      </div>
      <div class="common-fields">
        {controls(PATH_PARAMETER_ROWS.filter(([, { common }]) => common))}
        <button type="submit" class="primary">
          Find path
        </button>
      </div>
      <details open={startsOpen}>
        <summary>
          More constraints
          {inForce.map(([name, row]) => (
            <span key={name} class="tag in-force">
              {row.label}: {(row.kind === 'choice' && row.choices[view[name] ?? '']) || view[name]}
            </span>
          ))}
        </summary>
        <div class="fields constraints">{controls(further)}</div>
      </details>
    </form>
  );
}

/** What holds while a control is left empty, where the page knows better than the table of parameters. */
function defaultOf(name: PathParameterName, row: PathParameter, view: View): string | undefined {
  if (name === 'metric') return view.algorithm?.trim() ? 'The algorithm’s metric' : 'igp';
  return name === 'maxPaths' ? `${EQUAL_COST_PATHS}` : row.otherwise;
}

function exampleOf(row: Exclude<PathParameter, { kind: 'choice' }>): string {
  if (row.kind === 'number') return row.max < 10_000 ? `${row.min} to ${row.max}` : 'a number';
  return {
    bandwidth: 'such as 10G',
    delay: 'such as 20ms',
    routers: 'r1, r2',
    links: 'r1--r2 or address',
    numbers: 'such as 1, 2',
  }[row.kind];
}

function Constraint({
  name,
  row,
  view,
}: {
  name: PathParameterName;
  row: PathParameter;
  view: View;
}): JSX.Element {
  const text = view[name] ?? '';
  const otherwise = defaultOf(name, row, view);
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: either branch is a control
    <label class="field" title={parameterHelp({ ...row, otherwise })}>
      <span>{row.label}</span>
      {row.kind === 'choice' ? (
        <Choice name={name} choices={row.choices} otherwise={otherwise ?? 'None'} text={text} />
      ) : (
        <input
          type="text"
          name={name}
          placeholder={otherwise && /^\d+$/.test(otherwise) ? otherwise : exampleOf(row)}
          autocomplete="off"
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => typeInto(name, currentTarget.value)}
        />
      )}
    </label>
  );
}

function Choice({
  name,
  choices,
  otherwise,
  text,
}: {
  name: PathParameterName;
  choices: Readonly<Record<string, string>>;
  /** One of the choices, or words for making none. */
  otherwise: string;
  text: string;
}): JSX.Element {
  const options = new Map([['', choices[otherwise] ?? otherwise], ...Object.entries(choices)]);
  options.delete(otherwise);
  const word = text.trim().toLowerCase();
  const chosen = word === otherwise ? '' : word;
  // A link may hold any word, and the form must show what was asked.
  if (!options.has(chosen)) options.set(chosen, text);
  return (
    <select
      name={name}
      value={chosen}
      onChange={({ currentTarget }) => goTo({ [name]: currentTarget.value })}
    >
      {[...options].map(([option, wording]) => (
        <option key={option} value={option}>
          {wording}
        </option>
      ))}
    </select>
  );
}

function End({ graph, name, text }: { graph: Graph; name: 'from' | 'to'; text: string }): JSX.Element {
  const typed = text.trim().toLowerCase();
  const names = graph.nodes
    .filter((node) => !node.pseudonode && node.state !== 'down' && node.name.toLowerCase().includes(typed))
    .slice(0, SUGGESTIONS)
    .map((node) => node.name);
  return (
    <div>
      <label class="field">
        <span>{END_LABELS[name]}</span>
        <input
          type="text"
          name={name}
          list={`${name}-routers`}
          placeholder="name or router ID"
          autocomplete="off"
          spellcheck={false}
          required
          value={text}
          onInput={({ currentTarget }) => typeInto(name, currentTarget.value)}
        />
      </label>
      <datalist id={`${name}-routers`}>
        {names.map((suggestion) => (
          <option key={suggestion} value={suggestion} />
        ))}
      </datalist>
    </div>
  );
}
