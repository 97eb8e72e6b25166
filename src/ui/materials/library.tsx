// The library of materials: search, categories, and swatches to tap or to drag onto a part.
import { ChevronDown } from 'lucide-preact';
import type { CSSProperties, VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { LIBRARY, searchMaterials } from '../../scene/materials/library.ts';
import { SWATCH_SHEET } from '../../scene/materials/swatch-sheet.ts';
import type { StoredMaterial } from '../../storage/materials.ts';
import { SearchField } from '../controls/search-field.tsx';
import { attempt } from '../notices/toasts.ts';
import { partAt, type PickedPart } from '../parts/chosen-parts.ts';
import { pickUnder } from '../stage/picking.ts';
import { dress, type Portable } from './material-actions.ts';
import { ownMaterials, readMaterialFile, refreshOwn } from './own-materials.ts';

const OWN = 'My materials';
const FAILURE = 'The material could not be applied';

interface Entry {
  readonly name: string;
  readonly category: string;
  readonly style: CSSProperties;
  readonly read: () => Promise<Portable>;
}

const { columns } = SWATCH_SHEET;
const ROWS = Math.ceil(LIBRARY.length / columns);

const BUILT_IN = LIBRARY.map(({ name, category, material }, index): Entry => ({
  name,
  category,
  style: {
    backgroundSize: `${100 * columns}%`,
    backgroundPosition: `${(100 * (index % columns)) / (columns - 1)}% ${(100 * Math.floor(index / columns)) / (ROWS - 1)}%`,
  },
  read: () => Promise.resolve({ material }),
}));

function ownEntry({ name, file, swatch }: StoredMaterial): Entry {
  const text = swatch && btoa(Array.from(new Uint8Array(swatch), (byte) => String.fromCharCode(byte)).join(''));
  async function read(): Promise<Portable> {
    const { material, assets } = await readMaterialFile(new Uint8Array(file), name);
    return { material: { ...material, name }, assets };
  }
  return {
    name,
    category: OWN,
    style: { backgroundImage: text ? `url(data:image/png;base64,${text})` : 'none' },
    read,
  };
}

/** For as long as the drag lasts, the picture takes it. */
function startDrag(event: DragEvent, { name, read }: Entry): void {
  event.dataTransfer?.setData('application/x-raystep-material', name);
  const listening = new AbortController();
  const isOnStage = ({ target }: DragEvent): boolean => target instanceof Element && target.closest('.stage') !== null;
  async function drop({ clientX, clientY }: DragEvent): Promise<void> {
    const wearer = await partAt(await pickUnder(clientX, clientY));
    if (wearer) dress(wearer, await read());
  }
  addEventListener('dragover', (over) => isOnStage(over) && over.preventDefault(), listening);
  addEventListener('drop', (dropped) => isOnStage(dropped) && attempt(FAILURE, () => drop(dropped)), listening);
  addEventListener('dragend', () => listening.abort(), listening);
}

/** The grid is one stop for Tab, and arrows move within it. */
function moveInGrid(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  const across = buttons.filter(({ offsetTop }) => offsetTop === buttons[0].offsetTop).length;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
  if (!step) return;
  event.preventDefault();
  buttons[buttons.findIndex((button) => button === event.target) + step]?.focus();
}

export function Library({
  wearer,
  current,
}: {
  readonly wearer: PickedPart;
  readonly current: string | undefined;
}): VNode {
  const [query, setQuery] = useState('');
  const [category, setCategory] = useState('');
  useEffect(() => void refreshOwn(), []);
  const all = useMemo(() => [...ownMaterials.value.map(ownEntry), ...BUILT_IN], [ownMaterials.value]);
  const categories = [...new Set(all.map((entry) => entry.category))];
  const shown = query.trim()
    ? searchMaterials(all, query)
    : all.filter((entry) => !categories.includes(category) || entry.category === category);
  const chosen = shown.find(({ name }) => name === current);

  function browse(next: string): void {
    setCategory(next);
    setQuery('');
  }

  return (
    <>
      <div class="cluster library-filters">
        <SearchField label="Find materials" value={query} onChange={setQuery} />
        <div class="select grow">
          <select
            aria-label="Category"
            value={query ? '' : category}
            onChange={(event) => browse(event.currentTarget.value)}
          >
            <option value="">All kinds</option>
            {categories.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
          <ChevronDown size={14} aria-hidden="true" />
        </div>
      </div>
      {shown.length === 0 && <p class="hint">No material has that name.</p>}
      <div
        key={`${query} ${category}`}
        class="swatches library"
        role="group"
        aria-label="Material library"
        onKeyDown={moveInGrid}
      >
        {shown.map((entry) => (
          <button
            key={`${entry.category} ${entry.name}`}
            type="button"
            aria-pressed={entry === chosen}
            tabIndex={entry === (chosen ?? shown[0]) ? 0 : -1}
            onClick={() => attempt(FAILURE, async () => dress(wearer, await entry.read()))}
          >
            <span class="swatch" style={entry.style} draggable onDragStart={(event) => startDrag(event, entry)} />
            {entry.name}
          </button>
        ))}
      </div>
    </>
  );
}
