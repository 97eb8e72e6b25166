// Runs an export of pictures to its file. The job is stored as it goes, under a lock, so that exactly one tab has it.
import { zipSync } from 'fflate';
import { PictureExporter } from '../../render/live/page/picture-export.ts';
import type { ExportedImage } from '../../render/live/types.ts';
import type { StillProgress } from '../../render/stills/types.ts';
import type { SceneDocument } from '../../scene/document.ts';
import {
  loadExport,
  loadExportedFile,
  newExportId,
  recordExport,
  removeExport,
  saveExportedFile,
} from '../../storage/exports.ts';
import { acquire, HANDOVER_MS } from '../../storage/locks.ts';
import { formatBytes, formatCount, formatDuration } from '../controls/number-text.ts';
import { download } from '../files/download.ts';
import { runTask, type TaskProgress } from '../notices/tasks.ts';
import { attempt, isCancel, notify } from '../notices/toasts.ts';
import { backend, liveView } from '../state/renderer.ts';
import { storage } from '../state/storage.ts';
import { FILE_TYPES, fileNameOf, type ExportJob } from './export-job.ts';
import { assetsOf, runExport } from './exporting.ts';

const EXPORT_FAILURE = 'The export failed';

/** Storage that is full or blocked costs an export only its safety net. */
const ifPossible = <Result>(action: Promise<Result>): Promise<Result | undefined> => action.catch(() => undefined);

const documentsOf = ({ pictures }: ExportJob): SceneDocument[] => pictures.map(({ document }) => document);

function describe({ stage, fraction, remainingMs }: StillProgress): TaskProgress {
  if (stage === 'compiling') return { label: 'Preparing' };
  const left = remainingMs === undefined ? '' : `, about ${formatDuration(remainingMs / 1000)} left`;
  return { label: `${stage === 'developing' ? 'Finishing' : `${Math.floor(fraction * 100)}%`}${left}`, fraction };
}

function handOver(job: ExportJob, blob: Blob, facts: string, remarks: readonly string[]): void {
  const name = fileNameOf(job);
  download(blob, name);
  notify({ title: `Exported ${name}`, details: [`${facts}, ${formatBytes(blob.size)}`, ...remarks] });
}

const timeRemarks = (images: readonly ExportedImage[]): string[] =>
  images.some(({ stoppedBy }) => stoppedBy === 'time') ? ['The time limit under Render stopped it early.'] : [];

async function exportOne(id: string, job: ExportJob, exporter: PictureExporter): Promise<void> {
  const [picture] = job.pictures;
  const [cancel, finish] = [new AbortController(), new AbortController()];
  const actions = [
    { label: 'Finish now', run: () => finish.abort() },
    { label: 'Cancel', run: () => cancel.abort() },
  ];
  const image = await runTask(`Exporting ${picture.fileName}`, actions, (report) =>
    exporter.render(picture, {
      exportId: id,
      signal: cancel.signal,
      finish: finish.signal,
      onProgress: (progress) =>
        report(
          finish.signal.aborted && progress.stage === 'tracing'
            ? { label: 'Finishing, once every pixel has a sample' }
            : describe(progress),
        ),
    }),
  );
  handOver(
    job,
    new Blob([image.bytes], { type: FILE_TYPES[picture.format].mediaType }),
    `${picture.width} × ${picture.height}, ${formatCount(image.samples, 'sample')}`,
    finish.signal.aborted ? [] : timeRemarks([image]),
  );
}

async function exportArchive(id: string, job: ExportJob, exporter: PictureExporter): Promise<void> {
  const { length } = job.pictures;
  const cancel = new AbortController();
  const files: Record<string, Uint8Array> = {};
  const images: ExportedImage[] = [];
  await runTask(`Exporting ${fileNameOf(job)}`, [{ label: 'Cancel', run: () => cancel.abort() }], async (report) => {
    for (const [index, picture] of job.pictures.entries()) {
      const onProgress = ({ fraction }: Pick<StillProgress, 'fraction'>): void =>
        report({ label: `Picture ${index + 1} of ${length}`, fraction: (index + fraction) / length });
      onProgress({ fraction: 0 });
      let bytes = await ifPossible(loadExportedFile(id, index));
      if (!bytes) {
        const image = await exporter.render(picture, { exportId: id, signal: cancel.signal, onProgress });
        images.push(image);
        bytes = image.bytes;
        await ifPossible(saveExportedFile(id, index, bytes));
      }
      files[picture.fileName] = bytes;
    }
  });
  cancel.signal.throwIfAborted();
  // The pictures are compressed already.
  const archive = new Blob([zipSync(files, { level: 0 })], { type: 'application/zip' });
  handOver(job, archive, formatCount(length, 'picture'), timeRemarks(images));
}

/** Carries on from whatever is stored under `id`, whose lock the caller holds. A failure keeps the work done so far. */
function runJob(id: string, job: ExportJob, prepare?: () => Promise<unknown>): Promise<void> {
  return runExport(documentsOf(job), async (onOwnWorkers) => {
    await prepare?.();
    const exporter = new PictureExporter(liveView(), {
      readAsset: storage.assets.read,
      backend: backend.peek(),
      onOwnWorkers,
    });
    let isWorthKeeping = false;
    try {
      await (job.zipped ? exportArchive : exportOne)(id, job, exporter);
    } catch (error) {
      const record = isCancel(error) ? undefined : await ifPossible(loadExport(id));
      isWorthKeeping = record !== undefined && record.done + record.samples > 0;
      throw error;
    } finally {
      exporter.dispose();
      if (!isWorthKeeping) await ifPossible(removeExport(id));
    }
  });
}

export function exportPictures(job: ExportJob): void {
  const [id, assets] = [newExportId(), assetsOf(documentsOf(job))];
  const lock = acquire(id, {});
  const record = (): Promise<unknown> =>
    lock.then(() =>
      ifPossible(storage.assets.commitWith(assets, async (transaction) => recordExport(transaction, id, job, assets))),
    );
  attempt(EXPORT_FAILURE, () =>
    runJob(id, job, record).finally(async () => {
      await (
        await lock
      )?.();
      void offerToResume(id);
    }),
  );
}

async function resume(id: string, stored: ExportJob): Promise<void> {
  // It may have been stored by an earlier version.
  const { parseDocument } = await import('../../scene/persistence/schema.ts');
  const pictures = stored.pictures.map((picture) => ({ ...picture, document: parseDocument(picture.document) }));
  await runJob(id, { ...stored, pictures });
}

/** Does `work` as the export's one owner. */
async function asOwner(id: string, work: (job: ExportJob) => Promise<void>): Promise<void> {
  const release = await acquire(id, { signal: AbortSignal.timeout(HANDOVER_MS) });
  try {
    const record = release && (await loadExport<ExportJob>(id));
    if (record) await work(record.job);
    else notify({ title: 'Another tab has taken that export over' });
  } finally {
    await release?.();
    void offerToResume(id);
  }
}

/** Waits until no tab is running the export, and offers it if it was left unfinished. */
export async function offerToResume(id: string): Promise<void> {
  const release = await acquire(id, {});
  const record = await ifPossible(loadExport<ExportJob>(id));
  await release?.();
  if (!record) return;
  const { job, done, samples } = record;
  const [{ width, height, document }] = job.pictures;
  const progress = job.zipped
    ? `${done} of ${formatCount(job.pictures.length, 'picture')}`
    : `${samples} of ${formatCount(document.sampling.samples, 'sample')}`;
  notify({
    title: `The export of “${job.title}” was cut short`,
    details: [`${width} × ${height}, with ${progress} done`],
    topic: id,
    stays: true,
    actions: [
      { label: 'Resume', run: () => attempt(EXPORT_FAILURE, () => asOwner(id, (stored) => resume(id, stored))) },
      {
        label: 'Discard',
        run: () => attempt('The export could not be discarded', () => asOwner(id, () => removeExport(id))),
      },
    ],
  });
}
