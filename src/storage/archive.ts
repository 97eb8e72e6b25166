// The little that the .raystep file needs of ZIP beyond what fflate offers.
import { deflateSync, unzipSync, Zip, ZipDeflate, ZipPassThrough } from 'fflate';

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
  private readonly zip = new Zip((error, chunk) => {
    if (error) throw error;
    this.chunks.push(chunk);
  });

  /** Pauses between chunks, so that a page stays responsive. Messages are used for that because hidden tabs slow timers down. */
  async add(path: string, bytes: Uint8Array): Promise<void> {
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

/** `wanted` hears each entry's unpacked size before anything is allocated for it. */
export function unpack(archive: Uint8Array, wanted: (path: string, size: number) => boolean): Record<string, Uint8Array> {
  return unzipSync(archive, { filter: ({ name, size, originalSize, compression }) => wanted(name, compression === 0 ? size : originalSize) });
}

/** The directory at the end of an archive holds each entry's CRC-32, which fflate computes when writing but does not check when reading. */
export function hasRightChecksum(archive: Uint8Array, path: string, content: Uint8Array): boolean {
  const entry = new ZipPassThrough(path);
  entry.ondata = () => {};
  entry.push(content, true);

  const record = { signature: 0x02014b50, crcAt: 16, nameLengthAt: 28, nameAt: 46 };
  const view = new DataView(archive.buffer, archive.byteOffset, archive.length);
  for (let at = archive.length - record.nameAt; at >= 0; at--) {
    if (view.getUint32(at, true) !== record.signature) continue;
    const name = archive.subarray(at + record.nameAt, at + record.nameAt + view.getUint16(at + record.nameLengthAt, true));
    if (new TextDecoder().decode(name) === path) return view.getUint32(at + record.crcAt, true) === entry.crc >>> 0;
  }
  return false;
}
