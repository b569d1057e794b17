import type { Graph } from '@bgpls/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { IconButton } from '../controls/icon-button.tsx';
import { Field, readForm, useDraft } from '../controls/parts.tsx';
import { goTo, PATH_FIELDS, type PathField, type View } from '../view.ts';

const SUGGESTIONS = 12;
const ALWAYS_SHOWN: PathField[] = ['from', 'to', 'metric', 'bandwidth'];

export function PathForm({ graph, view }: { graph: Graph; view: View }): JSX.Element {
  const further = PATH_FIELDS.filter((name) => view[name] && !ALWAYS_SHOWN.includes(name)).length;
  const [startsOpen] = useState(further > 0);
  const field = (name: PathField, label: string, placeholder: string): JSX.Element => (
    <Field name={name} label={label} placeholder={placeholder} value={view[name]} />
  );
  return (
    <form
      aria-label="Path"
      onSubmit={(event) => {
        event.preventDefault();
        goTo(readForm(event.currentTarget));
      }}
    >
      <div class="ends">
        <RouterField graph={graph} name="from" label="From" value={view.from} />
        <IconButton
          icon="swap"
          label="Swap the ends"
          onClick={() => goTo({ from: view.to, to: view.from })}
        />
        <RouterField graph={graph} name="to" label="To" value={view.to} />
      </div>
      <div class="fields">
        <Choice
          name="metric"
          label="Shortest by"
          view={view}
          options={{
            '': view.algorithm ? 'The algorithm’s metric' : 'IGP metric',
            te: 'TE metric',
            delay: 'Delay',
            hops: 'Hops',
          }}
        />
        {field('bandwidth', 'Free bandwidth', 'such as 10G')}
      </div>
      <details open={startsOpen}>
        <summary>More constraints{further > 0 && ` (${further} set)`}</summary>
        <div class="fields">
          {field('excludeNodes', 'Avoid routers', 'r1, r2')}
          {field('excludeLinks', 'Avoid links', 'r1--r2, or an address')}
          {field('excludeSrlgs', 'Avoid SRLGs', '100, 200')}
          {field('excludeAny', 'Avoid admin groups', 'bit numbers')}
          {field('includeAny', 'Need any admin group', 'bit numbers')}
          {field('includeAll', 'Need all admin groups', 'bit numbers')}
          {field('algorithm', 'Flexible algorithm', '128 to 255')}
          {field('priority', 'Bandwidth priority', '7')}
          {field('topology', 'Multi-topology ID', '0')}
          <Choice
            name="dataplane"
            label="Segments"
            view={view}
            options={{ '': 'SR-MPLS labels', srv6: 'SRv6 SIDs', none: 'None' }}
          />
          <Choice
            name="disjoint"
            label="Second path"
            view={view}
            options={{ '': 'None', link: 'Link-disjoint', srlg: 'SRLG-disjoint' }}
          />
        </div>
      </details>
      <button type="submit" class="primary">
        Find path
      </button>
    </form>
  );
}

function Choice({
  name,
  label,
  view,
  options,
}: {
  name: PathField;
  label: string;
  view: View;
  options: Record<string, string>;
}): JSX.Element {
  const [value, setValue] = useDraft(view[name]);
  return (
    <label class="field">
      <span>{label}</span>
      <select
        name={name}
        value={Object.hasOwn(options, value) ? value : ''}
        onChange={({ currentTarget }) => setValue(currentTarget.value)}
      >
        {Object.entries(options).map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

function RouterField({
  graph,
  name,
  label,
  value,
}: {
  graph: Graph;
  name: PathField;
  label: string;
  value: string | undefined;
}): JSX.Element {
  const [text, setText] = useDraft(value);
  const typed = text.trim().toLowerCase();
  const suggestions = graph.nodes
    .filter((node) => !node.pseudonode && node.state !== 'down' && node.name.toLowerCase().includes(typed))
    .slice(0, SUGGESTIONS);
  return (
    <div>
      <label class="field">
        <span>{label}</span>
        <input
          type="text"
          name={name}
          list={`${name}-routers`}
          placeholder="name or router ID"
          autocomplete="off"
          spellcheck={false}
          required
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </label>
      <datalist id={`${name}-routers`}>
        {suggestions.map((node) => (
          <option key={node.id} value={node.name} />
        ))}
      </datalist>
    </div>
  );
}
