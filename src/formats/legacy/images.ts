import { isCmykJpeg } from '../images/header.ts';
import { detectFormat } from '../opening/detect.ts';

/** Whether rules 1 and 2 left an image out, as being of a kind that they could not read. */
export function isNewerImage(name: string, bytes: Uint8Array): boolean {
  const format = detectFormat(name, bytes);
  return format === 'jpeg' ? isCmykJpeg(bytes) : format === 'tiff' || format === 'dds' || format === 'avif';
}
