// Reads dropped files in a worker of their own, so that a cancel can end even a decoder that never pauses.
import { proxy, transfer } from 'comlink';
import { MissingFileError } from '../../../formats/errors.ts';
import type { ReadAsset } from '../../../scene/persistence/assets.ts';
import type { MissingFiles } from '../import-worker/import-service.ts';
import type { DroppedFile, Imported, ImportOptions, LoadProgress } from '../types.ts';
import { startImportWorker, type ImportLink } from './workers.ts';

export async function importFiles(
  packer: ImportLink,
  readAsset: ReadAsset,
  files: readonly DroppedFile[],
  aspect: number,
  { signal, onProgress }: ImportOptions,
): Promise<Imported> {
  signal?.throwIfAborted();
  const reader = startImportWorker(readAsset, () => undefined);
  const end = (): void => reader.end(signal?.reason);
  signal?.addEventListener('abort', end);
  const report = proxy((progress: LoadProgress) => (signal?.aborted ? undefined : onProgress?.(progress)));
  const { port1, port2 } = new MessageChannel();
  packer.send((service) => service.adoptFrom(transfer(port1, [port1])));
  try {
    const result = await reader.call<Imported | MissingFiles>((service) =>
      service.read(
        files,
        aspect,
        transfer(port2, [port2]),
        report,
        proxy(() => packer.whenEnded),
      ),
    );
    if (result.kind === 'missing')
      throw Object.assign(new MissingFileError(result.missingFiles), { message: result.message });
    return result;
  } finally {
    signal?.removeEventListener('abort', end);
    end();
  }
}
