// A material's procedural pattern at one point.
import type { Slots } from '../../math/records.ts';
import { saturate } from '../../math/scalar.ts';
import { scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { intoAxes, outOfAxes, restPointAt } from '../dressing/rest-space.ts';
import { features } from '../features.ts';
import type { SurfaceCoordinates } from '../scene.ts';
import { flatPattern } from './flat.ts';
import { PATTERN_KIND, type PatternRecord, type PatternValue } from './layout.ts';
import { fractalNoise } from './noise.ts';
import { cellPattern, flakes, noisePattern } from './solid.ts';

const swapped = ({ x, y, z }: Vec3, swaps: boolean): Vec3 => (swaps ? vec3(z, y, x) : vec3(x, y, z));

/** Its slope and grain are in the world. */
export function patternAt(tables: Slots, pattern: PatternRecord, coordinates: SurfaceCoordinates): PatternValue {
  const { kind } = pattern;
  const table = { tables, address: pattern.noise };
  const rest = restPointAt(tables, coordinates);
  const normal = intoAxes(pattern, rest.normal);
  // A brush cannot run into a face, so there it runs across.
  const swaps = kind === PATTERN_KIND.brushed && Math.abs(normal.x) > 0.9;
  const point = swapped(scale(intoAxes(pattern, rest.position), pattern.perMeter), swaps);
  const coarse = fractalNoise(table, point, pattern.coarse, pattern.coarseOctaves);
  const fine = fractalNoise(table, point, pattern.fine, pattern.fineOctaves);

  let value: PatternValue = { share: 0, shade: 1, slope: ZERO, grain: ZERO };
  if (kind < PATTERN_KIND.flakes) value = noisePattern(kind, point, normal, coarse, fine);
  else if (kind === PATTERN_KIND.flakes) value = flakes(table, point);
  else if (features.cellPatterns && kind < PATTERN_KIND.weave) value = cellPattern(table, kind, point);
  else if (features.flatPatterns) value = flatPattern(table, kind, point, normal, fine);
  return {
    share: saturate(value.share),
    shade: Math.max(value.shade, 0),
    slope: outOfAxes(rest, outOfAxes(pattern, swapped(scale(value.slope, pattern.relief), swaps))),
    grain: outOfAxes(rest, outOfAxes(pattern, swapped(value.grain, swaps))),
  };
}
