// The tree of a model's parts. Only the rows in view are drawn, so it serves tens of thousands.
import { ChevronRight, Eye, EyeOff } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useId, useMemo, useRef, useState } from 'preact/hooks';
import { clamp } from '../../math/scalar.ts';
import type { ModelObject } from '../../scene/document.ts';
import { showInModel } from '../../scene/editing/dressing.ts';
import type { PartList } from '../../scene/parts/listing.ts';
import { groupsOver } from '../../scene/parts/references.ts';
import { Button } from '../controls/button.tsx';
import { SearchField } from '../controls/search-field.tsx';
import { selection } from '../state/selection.ts';
import { named, selectParts, selectsSeveral, stepNamed } from './chosen-parts.ts';
import { foundRows, openRows, treeOf, type TreeRow } from './tree-rows.ts';

/** In CSS pixels. */
const ROW = matchMedia('(pointer: coarse)').matches ? 36 : 26;
const INDENT = 14;
const ROWS_SHOWN = 6;

const px = (length: number): string => `${length}px`;

export function PartsTree({ model, list }: { readonly model: ModelObject; readonly list: PartList }): VNode {
  const [query, setQuery] = useState('');
  const [open, setOpen] = useState<ReadonlySet<string>>(new Set());
  const [first, setFirst] = useState(0);
  const [activePath, setActivePath] = useState<string>();
  const [box, id] = [useRef<HTMLDivElement>(null), useId()];
  const tree = useMemo(() => treeOf(list.parts.map(({ path }) => path)), [list]);
  const tops = useMemo(() => (query.trim() ? foundRows(tree, query.trim()) : tree), [tree, query]);
  const rows = useMemo(() => openRows(tops, open), [tops, open]);
  const chosen = selection.value?.parts;
  const selected = useMemo(() => new Set(chosen), [chosen]);
  const hidden = useMemo(() => new Set<unknown>(named(model).hiddenParts), [model.hiddenParts]);
  const active = Math.max(
    rows.findIndex(({ path }) => path === activePath),
    0,
  );
  const topDepth = tops.reduce((least, { depth }) => Math.min(least, depth), Infinity);

  // A part that is picked in the picture is brought into view.
  useEffect(() => {
    const last = chosen?.at(-1);
    if (!last || rows[active]?.parts.includes(last)) return;
    setOpen(new Set([...open, ...groupsOver(last).slice(0, -1)]));
    setActivePath(last);
  }, [chosen]);
  useEffect(() => {
    if (box.current)
      box.current.scrollTop = clamp(box.current.scrollTop, (active + 1 - ROWS_SHOWN) * ROW, active * ROW);
  }, [active, query]);

  const isHidden = ({ parts }: TreeRow): boolean => parts.every((part) => hidden.has(part));
  const unfold = ({ path }: TreeRow, on: boolean): void =>
    setOpen(new Set(on ? [...open, path] : [...open].filter((each) => each !== path)));
  const toggleShown = (row: TreeRow): void =>
    stepNamed(
      isHidden(row) ? 'Show' : 'Hide',
      model.id,
      showInModel({ id: model.id, parts: row.parts }, 'hiddenParts', isHidden(row)),
    );

  function choose(index: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
    const run = shiftKey ? rows.slice(Math.min(index, active), Math.max(index, active) + 1) : [rows[index]];
    selectParts(
      model.id,
      run.flatMap(({ parts }) => parts),
      ctrlKey || metaKey || selectsSeveral.value,
    );
    setActivePath(rows[index].path);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const row = rows.at(active);
    const goTo = (index: number) => () => setActivePath(rows[clamp(index, 0, rows.length - 1)].path);
    const actions: Partial<Record<string, () => void>> = row
      ? {
          ArrowDown: goTo(active + 1),
          ArrowUp: goTo(active - 1),
          Home: goTo(0),
          End: goTo(rows.length),
          ArrowRight: () => unfold(row, true),
          ArrowLeft: () => unfold(row, false),
          Enter: () => choose(active, event),
          ' ': () => selectParts(model.id, row.parts, true),
          h: () => toggleShown(row),
        }
      : {};
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  }

  const only = (action: () => void) => (event: Event) => {
    event.stopPropagation();
    action();
  };
  const start = clamp(first - 2, 0, Math.max(rows.length - ROWS_SHOWN, 0));
  const drawn = rows.slice(start, start + ROWS_SHOWN + 5);
  return (
    <>
      <div class="cluster">
        <SearchField label="Find parts" value={query} onChange={setQuery} />
        {query && tops.length > 0 && (
          <Button
            label="Select all"
            onClick={() =>
              selectParts(
                model.id,
                tops.flatMap(({ parts }) => parts),
              )
            }
          />
        )}
      </div>
      {rows.length === 0 && <p class="hint">No part has that name.</p>}
      <div
        ref={box}
        class="parts-tree"
        style={{ maxHeight: px(ROWS_SHOWN * ROW) }}
        role="tree"
        aria-label="Parts"
        aria-description="Enter selects, Space adds to the selection, and H hides."
        aria-multiselectable
        aria-activedescendant={drawn.includes(rows[active]) ? `${id}-${active}` : undefined}
        tabIndex={0}
        hidden={rows.length === 0}
        onKeyDown={onKeyDown}
        onScroll={(event) => setFirst(Math.floor(event.currentTarget.scrollTop / ROW))}
      >
        <div role="none" style={{ height: px(rows.length * ROW), paddingTop: px(start * ROW) }}>
          {drawn.map((row, offset) => {
            const [index, Shown] = [start + offset, isHidden(row) ? EyeOff : Eye];
            const isGroup = row.children.length > 0;
            return (
              <div
                key={row.path}
                id={`${id}-${index}`}
                role="treeitem"
                aria-label={row.label}
                aria-level={row.depth - topDepth + 1}
                aria-selected={row.parts.every((part) => selected.has(part))}
                aria-expanded={isGroup ? open.has(row.path) : undefined}
                data-active={index === active}
                data-hidden={isHidden(row)}
                style={{ height: px(ROW), paddingLeft: px((row.depth - topDepth) * INDENT) }}
                onClick={(event) => choose(index, event)}
              >
                <span class="twist" onClick={isGroup ? only(() => unfold(row, !open.has(row.path))) : undefined}>
                  {isGroup && <ChevronRight size={14} aria-hidden="true" />}
                </span>
                <span class="grow truncate">{row.label}</span>
                <span class="eye" title={isHidden(row) ? 'Show' : 'Hide'} onClick={only(() => toggleShown(row))}>
                  <Shown size={14} aria-hidden="true" />
                </span>
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
