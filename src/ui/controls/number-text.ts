// Numbers as people read them.

/** At most `digits` significant digits, but never fewer than the whole part has. Rounding dust shows as 0. */
export function formatNumber(value: number, digits = 4): string {
  if (Math.abs(value) < 1e-12) return '0';
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  return `${formatNumber(bytes / 1000 ** power, 2)} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(Math.round(seconds), 1)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A round step for the arrow keys, in a scene of about the given size. */
export const nudgeFor = (size: number): number => 10 ** Math.round(Math.log10(size || 1) - 1.7);
