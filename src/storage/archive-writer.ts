// Writes a ZIP archive a piece at a time, within the limits on reading one.
import { deflateSync, Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { checkLimit } from '../formats/limits.ts';

const CHUNK = 2 ** 18;

/** In local time, as ZIP dates are, so that it is written the same everywhere. */
const FIXED_DATE = new Date(2000, 0, 1);

/** Pictures and most large models are compressed already, and a sample from the middle shows it. */
function isWorthDeflating(bytes: Uint8Array): boolean {
  const start = Math.max(0, Math.floor((bytes.length - CHUNK) / 2));
  const sample = bytes.subarray(start, start + CHUNK);
  return deflateSync(sample, { level: 1 }).length < 0.9 * sample.length;
}

export class ArchiveWriter {
  private readonly chunks: Uint8Array[] = [];
  private files = 0;
  private size = 0;
  private readonly zip = new Zip((error, chunk) => {
    if (error) throw error;
    this.chunks.push(chunk);
  });

  /** Pauses between chunks, so that a page stays responsive. Messages are used for that because hidden tabs slow timers down. */
  async add(path: string, bytes: Uint8Array): Promise<void> {
    checkLimit('files in an archive', ++this.files);
    checkLimit('bytes unpacked', (this.size += bytes.length));
    const entry = isWorthDeflating(bytes) ? new ZipDeflate(path, { level: 4 }) : new ZipPassThrough(path);
    entry.mtime = FIXED_DATE;
    this.zip.add(entry);
    const { port1, port2 } = new MessageChannel();
    let start = 0;
    for (; start + CHUNK < bytes.length; start += CHUNK) {
      entry.push(bytes.subarray(start, start + CHUNK));
      await new Promise((resolve) => {
        port1.onmessage = resolve;
        port2.postMessage(undefined);
      });
    }
    entry.push(bytes.subarray(start), true);
    port1.close();
  }

  finish(): Uint8Array<ArrayBuffer> {
    this.zip.end();
    const bytes = new Uint8Array(this.chunks.reduce((sum, chunk) => sum + chunk.length, 0));
    let at = 0;
    for (const chunk of this.chunks) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes;
  }
}
