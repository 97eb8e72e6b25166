// Hands a file to the browser to save.

export { fileNameFor } from '../../formats/files/file-names.ts';

/** The browser needs the address until the download has begun, and does not say when that is. */
const KEEP_MS = 60_000;

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
