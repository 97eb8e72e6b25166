// Runs in the headless browser: fetches the command's jobs, has the app's worker render each, and posts back what
// happens.
import { LiveView } from '../../../render/live/page/live-view.ts';
import type { StillProgress } from '../../../render/stills/types.ts';
import { decodeContainer, encodeContainer } from '../../files/container.ts';
import type { PageEvent, PageJob } from './protocol.ts';

const get = async (path: string): Promise<Uint8Array> => new Uint8Array(await (await fetch(path)).arrayBuffer());

async function post(event: PageEvent): Promise<void> {
  await fetch('event', { method: 'POST', body: new Blob(encodeContainer(event)) });
}

/** Drops reports while one is on its way. */
function progressPoster(): (progress: StillProgress) => void {
  let posting: Promise<void> | undefined;
  return (progress) => {
    posting ??= post({ kind: 'progress', progress }).finally(() => (posting = undefined));
  };
}

const nextJob = async (): Promise<PageJob> => decodeContainer(await get('job')) as PageJob;

async function render(view: LiveView, job: PageJob, signal: AbortSignal): Promise<void> {
  view.setDocument(job.document);
  await post({ kind: 'warnings', warnings: (await view.ready()).warnings });
  const still = await view.renderStill(job.settings, {
    ...job.options,
    startedAt: job.startTime - performance.timeOrigin,
    signal,
    onProgress: progressPoster(),
    onCheckpoint: job.checkpoints ? (state) => post({ kind: 'checkpoint', state }) : undefined,
  });
  await post({ kind: 'done', still });
}

async function run(): Promise<void> {
  let job = await nextJob();
  const cancel = new AbortController();
  // The command answers this request only when it wants the picture so far.
  void get('cancel').then(() => cancel.abort());

  const view = new LiveView(document.body, {
    backend: job.backend,
    paused: true,
    readAsset: (hash) => get(`files/${hash}`),
    onNotice: ({ kind, message }) => kind === 'fatal' && post({ kind: 'failed', message }),
  });
  // The command closes the browser when it has no more.
  for (; ; job = await nextJob()) await render(view, job, cancel.signal);
}

run().catch((error: unknown) =>
  post({ kind: 'failed', message: error instanceof Error ? error.message : String(error) }),
);
