// Gets files from the user: through a picker, or from what was dropped, folders included.
import type { DroppedFile } from '../../render/live/page/live-view.ts';

export const fromFiles = (files: Iterable<File>): DroppedFile[] =>
  [...files].map((file) => ({ path: file.webkitRelativePath || file.name, file }));

/**
 * Resolves with nothing if the picker is closed. No types are ruled out, since side files can be of any and formats are
 * told by content.
 */
export function pickFiles(what: 'files' | 'folder' = 'files'): Promise<DroppedFile[]> {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: true,
    webkitdirectory: what === 'folder',
    hidden: true,
  });
  // Safari sends no events to an input that is not in the page.
  document.body.append(input);
  return new Promise<DroppedFile[]>((resolve) => {
    input.onchange = input.oncancel = () => resolve(fromFiles(input.files ?? []));
    input.click();
  }).finally(() => input.remove());
}

async function filesUnder(entry: FileSystemEntry): Promise<DroppedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: DroppedFile[][] = [];
  // A folder is listed in batches, until an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(filesUnder))));
  }
}

/** Call it during the drop event: afterwards the browser empties `transfer`. */
export async function droppedFiles(transfer: DataTransfer): Promise<DroppedFile[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return fromFiles(transfer.files);
  return (await Promise.all(entries.map(filesUnder))).flat();
}
