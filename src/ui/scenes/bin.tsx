// Deleted scenes, which can be brought back for a while.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { DAYS_IN_BIN, type BinEntry } from '../../storage/index.ts';
import { Button } from '../controls/button.tsx';
import { Disclosure } from '../controls/section.tsx';
import { attempt, dismiss } from '../notices/toasts.ts';
import { storage } from '../state/storage.ts';
import { bringBack, WHEN } from './library-card.tsx';

export function Bin(): VNode | null {
  const [entries, setEntries] = useState<readonly BinEntry[]>([]);
  useEffect(() => {
    // The library beside it says why, if storage cannot be read.
    const refresh = (): void => void storage.library.listBin().then(setEntries, () => setEntries([]));
    refresh();
    return storage.library.onChange(refresh);
  }, []);
  // A deletion's offer to undo it goes when the scene leaves the bin.
  const [offered] = useState(new Set<string>());
  useEffect(() => {
    for (const id of offered) if (!entries.some((entry) => entry.id === id)) dismiss(id);
    for (const { id } of entries) offered.add(id);
  }, [entries]);

  if (entries.length === 0) return null;
  return (
    <Disclosure title={`Bin (${entries.length})`}>
      <ul class="stack" aria-label="Deleted scenes">
        {entries.map(({ id, name, deletedAt }) => (
          <li key={id} class="cluster">
            <span class="grow truncate">{name}</span>
            <span class="hint">{WHEN.format(deletedAt)}</span>
            <Button label="Bring back" title={`Bring back ${name}`} onClick={() => bringBack(id)} />
          </li>
        ))}
      </ul>
      <div class="cluster">
        <p class="hint grow">Deleted scenes stay here, with their models, for {DAYS_IN_BIN} days.</p>
        <Button
          label="Empty the bin"
          onClick={() => attempt('The bin could not be emptied', () => storage.library.emptyBin())}
        />
      </div>
    </Disclosure>
  );
}
