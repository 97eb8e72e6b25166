// One line of progress that redraws itself, on a terminal only.
import type { StillProgress } from '../../render/stills/types.ts';
import type { VideoProgress } from '../../render/stills/video-pace.ts';

const BAR_CELLS = 24;
const REDRAW_MS = 100;

export function formatDuration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  if (seconds < 10) return `${(ms / 1000).toFixed(1)} s`;
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
}

function barFor({ fraction, remainingMs }: Pick<StillProgress, 'fraction' | 'remainingMs'>, count: string): string {
  const bar = '█'.repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  const left = remainingMs === undefined ? '' : `, ${formatDuration(remainingMs)} left`;
  return `${bar} ${Math.floor(100 * fraction)}%  ${count}${left}`;
}

function describe(progress: StillProgress, target: number): string {
  if (progress.stage === 'compiling') return 'Compiling';
  return progress.stage === 'developing'
    ? 'Finishing the picture'
    : barFor(progress, `${progress.samples}/${target} samples`);
}

export function showStatus(line: string): void {
  // A line that wraps could not be drawn over.
  if (process.stderr.isTTY) process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export function progressBar(): (progress: StillProgress, targetSamples: number) => void {
  let drawnAt = -Infinity;
  return (progress, targetSamples) => {
    if (progress.stage === 'tracing' && performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    showStatus(describe(progress, targetSamples));
  };
}

export function videoProgressBar(): (progress: VideoProgress) => void {
  let drawnAt = -Infinity;
  return (progress) => {
    if (performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    showStatus(barFor(progress, `frame ${progress.frame}/${progress.frames}`));
  };
}
