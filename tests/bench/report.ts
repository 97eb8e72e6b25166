// Prints the benchmark's figures.

export const tally = { met: 0, missed: 0 };

export const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const heading = (title: string): void => console.log(`\n${title}`);

export const figure = (label: string, text: string): void => console.log(`  ${label.padEnd(52)} ${text}`);

export function target(label: string, value: number, bound: 'at least' | 'at most', limit: number, unit = 'x'): void {
  const met = bound === 'at least' ? value >= limit : value <= limit;
  tally[met ? 'met' : 'missed']++;
  figure(
    label,
    `${(rounded(value) + unit).padEnd(12)} ${`${bound} ${rounded(limit)}${unit}`.padEnd(20)} ${met ? 'met' : 'MISSED'}`,
  );
}
