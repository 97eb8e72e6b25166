// Asks for the side files that a model names but that did not come with it.
import type { DroppedFile } from '../../render/live/page/live-view.ts';
import { attempt, dismiss, notify, toasts } from '../notices/toasts.ts';
import { pickFiles } from './gather.ts';
import { baseName } from './importing.ts';

const TOPIC = 'missing files';

type Supply = (files: readonly DroppedFile[]) => Promise<void>;

let request: { readonly missing: readonly string[]; readonly supply: Supply } | undefined;

export const withdrawRequest = (): void => dismiss(TOPIC);

export function pickMissing(supply: Supply, what?: 'folder'): void {
  attempt('The files could not be added', async () => {
    const files = await pickFiles(what);
    if (files.length > 0) await supply(files);
  });
}

export function askForFiles(name: string, missing: readonly string[], supply: Supply): void {
  request = { missing, supply };
  notify({
    title: `“${name}” needs ${missing.length === 1 ? 'another file' : `${missing.length} more files`}`,
    details: missing,
    tone: 'warning',
    stays: true,
    topic: TOPIC,
    actions: [
      { label: 'Add files…', run: () => pickMissing(supply) },
      { label: 'Add folder…', run: () => pickMissing(supply, 'folder') },
    ],
  });
}

/** While the question is on screen, files that it asks for are an answer to it, however they arrive. */
export function supplyFor(files: readonly DroppedFile[]): Supply | undefined {
  if (!toasts.value.some((toast) => toast.topic === TOPIC)) return undefined;
  const names = new Set(files.map(({ path }) => baseName(path).toLowerCase()));
  return request?.missing.some((path) => names.has(baseName(path).toLowerCase())) ? request.supply : undefined;
}

/**
 * The model's own files, and those of the newcomers that do not replace one. Loose files are put in the model's folder.
 */
export function withSideFiles(
  own: readonly DroppedFile[],
  entry: string,
  added: readonly DroppedFile[],
): DroppedFile[] {
  const folder = entry.slice(0, entry.length - baseName(entry).length);
  const news = added
    .filter(({ path }) => baseName(path) !== baseName(entry))
    .map(({ path, file }) => ({ path: folder + path, file }));
  return [...own, ...news.filter(({ path }) => !own.some((other) => other.path === path))];
}
