// One line of progress that redraws itself, on a terminal only.
import type { StillProgress } from '../render/stills/types.ts';

const BAR_CELLS = 24;
const REDRAW_MS = 100;

export function formatDuration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  if (seconds < 10) return `${(ms / 1000).toFixed(1)} s`;
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
}

function describe({ stage, fraction, samples, remainingMs }: StillProgress, target: number): string {
  if (stage === 'compiling') return 'Compiling';
  if (stage === 'developing') return 'Finishing the picture';
  const bar = '█'.repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  const left = remainingMs === undefined ? '' : `, ${formatDuration(remainingMs)} left`;
  return `${bar} ${Math.floor(100 * fraction)}%  ${samples}/${target} samples${left}`;
}

export function showStatus(line: string): void {
  // A line that wraps could not be drawn over.
  if (process.stderr.isTTY) process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export function progressBar(targetSamples: number): (progress: StillProgress) => void {
  let drawnAt = -Infinity;
  return (progress) => {
    if (progress.stage === 'tracing' && performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    showStatus(describe(progress, targetSamples));
  };
}
