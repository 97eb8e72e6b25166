// Close rivals take turns, since a machine's own speed drifts, and are judged by the median of their ratios.
import { quantile } from '../../src/math/statistics.ts';
import { figure, rounded, target } from './report.ts';

export const TURNS = 3;

export const median = (values: number[]): number => quantile(values, 0.5);

export async function inTurns<Result>(turn: () => Promise<Result>, count = TURNS): Promise<Result[]> {
  const results: Result[] = [];
  while (results.length < count) results.push(await turn());
  return results;
}

export function medianTarget(label: string, ratios: number[], bound: 'at least' | 'at most', limit: number): void {
  target(label, median(ratios), bound, limit);
  figure(`Range of ${ratios.length} pairs`, `${rounded(Math.min(...ratios))}x to ${rounded(Math.max(...ratios))}x`);
}
