import type { Attribute } from '@bgpls/api';
import type { ComponentChildren, JSX } from 'preact';
import { IconButton } from '../controls/icon-button.tsx';
import { goTo, NO_SELECTION } from '../view.ts';

interface Column {
  heading: ComponentChildren;
  attributes: Attribute[];
}

/** Values that the two directions of a link usually share, so that a difference is worth a look. */
const USUALLY_SYMMETRIC = /^(IGP metric|TE metric|Max.* bandwidth|Admin groups|SRLGs)$/;

/** Attributes in rows, with a column for each route. Differences are marked if the routes should be alike. */
export function AttributeTable({
  columns,
  areAlike,
}: {
  columns: Column[];
  areAlike?: boolean;
}): JSX.Element {
  const values = columns.map(({ attributes }) => new Map(attributes.map(({ name, value }) => [name, value])));
  const fullestFirst = values.toSorted((a, b) => b.size - a.size);
  const names = [...new Set(fullestFirst.flatMap((column) => [...column.keys()]))];
  return (
    <table class="attributes">
      {columns.some(({ heading }) => heading) && (
        <thead>
          <tr>
            <td />
            {columns.map(({ heading }, index) => (
              <th key={index} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
      )}
      <tbody>
        {names.map((name) => {
          const row = values.map((column) => column.get(name));
          return (
            <tr
              key={name}
              class={
                areAlike && USUALLY_SYMMETRIC.test(name) && new Set(row).size > 1 ? 'differs' : undefined
              }
            >
              <th scope="row">{name}</th>
              {row.map((value, index) => (
                <td key={index}>{value ?? '–'}</td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function DetailsTitle({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <div class="title">
      <h2>{children}</h2>
      <IconButton icon="close" label="Close the details" onClick={() => goTo(NO_SELECTION)} />
    </div>
  );
}
