// Writes a ZIP archive a piece at a time, within the limits on reading one, which also keep it clear of ZIP's 64-bit
// extension. The headers are written here because fflate's streaming writer leaves sizes out of them, which other ZIP
// tools warn of or refuse.
import { deflateSync, ZipDeflate, ZipPassThrough } from 'fflate';
import { concatenate } from '../formats/reading/bytes.ts';
import { checkLimit } from '../formats/reading/limits.ts';

const CHUNK = 2 ** 18;
const ZIP_VERSION = 20;
/**
 * Midnight on 1 January 2000 as an MS-DOS time and date. It is fixed, so that the same content gives the same archive.
 */
const TIMESTAMP = ((20 << 9) | (1 << 5) | 1) << 16;

const uint16 = (value: number): number[] => [value & 255, (value >>> 8) & 255];
const uint32 = (value: number): number[] => [...uint16(value), ...uint16(value >>> 16)];
const zeros = (count: number): number[] => Array.from({ length: count }, () => 0);
const sizeOf = (chunks: readonly Uint8Array[]): number => chunks.reduce((sum, chunk) => sum + chunk.length, 0);

/** Pictures and most large models are compressed already, and a sample from the middle shows it. */
function isWorthDeflating(bytes: Uint8Array): boolean {
  const start = Math.max(0, Math.floor((bytes.length - CHUNK) / 2));
  const sample = bytes.subarray(start, start + CHUNK);
  return deflateSync(sample, { level: 1 }).length < 0.9 * sample.length;
}

/**
 * Pauses between chunks, so that a page stays responsive. Messages are used for that because hidden tabs slow timers
 * down.
 */
async function pack(entry: ZipDeflate | ZipPassThrough, bytes: Uint8Array): Promise<Uint8Array[]> {
  const packed: Uint8Array[] = [];
  entry.ondata = (error, chunk) => {
    if (error) throw error;
    packed.push(chunk);
  };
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
  return packed;
}

export class ArchiveWriter {
  private readonly body: Uint8Array[] = [];
  private readonly directory: Uint8Array[] = [];
  private bodySize = 0;
  private unpackedSize = 0;

  /** `path` is ASCII. */
  async add(path: string, bytes: Uint8Array): Promise<void> {
    checkLimit('files in an archive', this.directory.length + 1);
    checkLimit('bytes unpacked', (this.unpackedSize += bytes.length));
    const entry = isWorthDeflating(bytes) ? new ZipDeflate(path, { level: 4 }) : new ZipPassThrough(path);
    const packed = await pack(entry, bytes);

    const name = new TextEncoder().encode(path);
    // The zeros stand for flags, extra fields, comments, disk numbers and attributes.
    const description = [
      ...uint16(ZIP_VERSION),
      ...zeros(2),
      ...uint16(entry.compression),
      ...uint32(TIMESTAMP),
      ...uint32(entry.crc),
      ...uint32(sizeOf(packed)),
      ...uint32(bytes.length),
      ...uint16(name.length),
      ...zeros(2),
    ];
    const header = Uint8Array.of(...uint32(0x04034b50), ...description, ...name);
    this.directory.push(
      Uint8Array.of(
        ...uint32(0x02014b50),
        ...uint16(ZIP_VERSION),
        ...description,
        ...zeros(10),
        ...uint32(this.bodySize),
        ...name,
      ),
    );
    this.body.push(header, ...packed);
    this.bodySize += header.length + sizeOf(packed);
  }

  /** Hands over what has been written so far, which `finish` will then leave out. */
  take(): Uint8Array<ArrayBuffer> {
    return concatenate(this.body.splice(0));
  }

  finish(): Uint8Array<ArrayBuffer> {
    const count = uint16(this.directory.length);
    const end = [
      ...uint32(0x06054b50),
      ...zeros(4),
      ...count,
      ...count,
      ...uint32(sizeOf(this.directory)),
      ...uint32(this.bodySize),
      ...zeros(2),
    ];
    return concatenate([...this.body, ...this.directory, Uint8Array.from(end)]);
  }
}
