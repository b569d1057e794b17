import type { SearchHit } from '@bgpls/api';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useResource } from '../resource.ts';
import { details, goTo, type View } from '../view.ts';

const HITS = 10;

function viewOf(hit: SearchHit): View {
  if (hit.kind === 'link') return details({ link: hit.id });
  return details({ node: hit.node.id, prefix: hit.kind === 'prefix' ? hit.title : undefined });
}

export function Search({ speaker, revision }: { speaker: string; revision: number }): JSX.Element {
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const [isOpen, setOpen] = useState(false);
  // Enter may come before the answer does.
  const [isChosen, setChosen] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const query = isOpen && text.trim() ? { speaker, q: text, limit: HITS } : undefined;
  const { data, error } = useResource('GET /search', query, revision);
  const hits = data?.hits ?? [];
  useSlashKey(() => input.current?.select());

  const choose = (hit: SearchHit): void => {
    setOpen(false);
    goTo(viewOf(hit));
  };
  useEffect(() => {
    if (!isChosen || !data) return;
    setChosen(false);
    if (hits[active]) choose(hits[active]);
  }, [isChosen, data]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: hits.length - 1 }[event.key];
    if (step !== undefined) {
      event.preventDefault();
      setOpen(true);
      setActive((active + step) % hits.length || 0);
    } else if (event.key === 'Enter' && text.trim()) {
      setOpen(true);
      setChosen(true);
    } else if (event.key === 'Escape') setOpen(false);
  };

  return (
    <search class="search">
      <input
        ref={input}
        type="text"
        role="combobox"
        aria-label="Search"
        aria-expanded={query !== undefined}
        aria-controls="hits"
        aria-autocomplete="list"
        aria-activedescendant={hits[active] ? `hit-${active}` : undefined}
        placeholder="Search by name, router ID, address, prefix or SID"
        autocomplete="off"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          setActive(0);
          setChosen(false);
          setOpen(true);
        }}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
        onKeyDown={onKeyDown}
      />
      <kbd>/</kbd>
      <div class="hits" hidden={!query}>
        <div id="hits" role="listbox" aria-label="Search results">
          {hits.map((hit, index) => (
            <Hit
              key={hit.id}
              hit={hit}
              id={`hit-${index}`}
              isActive={index === active}
              onChoose={() => choose(hit)}
            />
          ))}
        </div>
        <p class="muted" aria-live="polite">
          {error?.message ?? summaryOf(data?.total)}
        </p>
      </div>
    </search>
  );
}

function summaryOf(total: number | undefined): string {
  if (total === undefined) return 'Searching…';
  if (total === 0) return 'Nothing matches.';
  return total > HITS ? `The best ${HITS} of ${total.toLocaleString('en-US')}` : '';
}

function Hit({
  hit,
  id,
  isActive,
  onChoose,
}: {
  hit: SearchHit;
  id: string;
  isActive: boolean;
  onChoose: () => void;
}): JSX.Element {
  const { name, value } = hit.matched;
  const notes = [value !== hit.title && `${name} ${value}`, hit.kind === 'prefix' && `from ${hit.node.name}`];
  return (
    <div
      id={id}
      role="option"
      tabIndex={-1}
      aria-selected={isActive}
      onMouseDown={(event) => {
        event.preventDefault();
        onChoose();
      }}
    >
      <span class="tag">{hit.kind}</span>
      <bdi>{hit.title}</bdi>
      {hit.down && <span class="tag error">down</span>}
      <span class="muted">{notes.filter(Boolean).join(', ')}</span>
    </div>
  );
}

function useSlashKey(action: () => void): void {
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}
