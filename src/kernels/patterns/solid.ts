// Patterns that fill space, so that they have no seams and run on through a cut. A point is in units of their size.
import { fract, saturate, smoothstep, square } from '../../math/scalar.ts';
import { addScaled, scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { PATTERN_KIND, type PatternValue } from './layout.ts';
import { cellAt, randomNear, type Noise, type NoiseTable } from './noise.ts';

const ALONG_X = vec3(1, 0, 0);
const RINGS = 16;

const solid = (share: number, shade: number, slope: Vec3): PatternValue => ({ share, shade, slope, grain: ALONG_X });

/** The trunk's heart runs a little askew beside the part, so faces cut its rings into arches. */
function wood({ x, y, z }: Vec3, coarse: Noise, fine: Noise): PatternValue {
  const fromHeart = Math.sqrt(square(y + 0.35 + 0.06 * x) + square(z - 0.2 + 0.035 * x));
  const years = RINGS * fromHeart + 2.4 * coarse.value + 0.22 * fine.value;
  // Good years and bad come in no order.
  const season = fract(years + 0.45 * Math.sin(0.83 * years) + 0.8 * Math.sin(0.29 * years + 1));
  const latewood = smoothstep(0.25, 0.85, season) * (1 - smoothstep(0.88, 1, season));
  const share = 0.14 + 0.6 * latewood + 0.5 * fine.value + 0.22 * coarse.value;
  return solid(share, 1 + 0.08 * Math.sin(0.41 * years), fine.slope);
}

function marble({ x, y, z }: Vec3, coarse: Noise, fine: Noise): PatternValue {
  const fromVein = Math.abs(fract(0.45 * x + 0.75 * y + 0.5 * z + 1.1 * coarse.value) - 0.5);
  const width = 0.012 + 0.07 * saturate(0.3 + fine.value);
  const vein = 1 / (1 + square(fromVein / width));
  const hairline = saturate(1 - 28 * Math.abs(fine.value)) * saturate(0.4 + coarse.value);
  return solid(0.85 * vein + 0.55 * hairline + 0.2 * saturate(fine.value + coarse.value), 1, ZERO);
}

/** Beads of filament lie level, and cross a level face aslant. */
function layers({ x, y, z }: Vec3, normal: Vec3, fine: Noise): PatternValue {
  const across = Math.abs(normal.y) > 0.995 ? vec3(0.35, 0, 0.35) : vec3(0, 1, 0);
  const t = 2 * fract(across.x * x + across.y * y + across.z * z) - 1;
  return solid(square(t * t) + 0.3 * fine.value, 1, addScaled(scale(across, -t), fine.slope, 0.2));
}

export function noisePattern(kind: number, point: Vec3, normal: Vec3, coarse: Noise, fine: Noise): PatternValue {
  if (kind === PATTERN_KIND.wood) return wood(point, coarse, fine);
  if (kind === PATTERN_KIND.marble) return marble(point, coarse, fine);
  if (kind === PATTERN_KIND.layers) return layers(point, normal, fine);
  if (kind === PATTERN_KIND.speckle)
    return solid(smoothstep(0.08, 0.2, coarse.value), 1 + 0.6 * fine.value, coarse.slope);
  return solid(0.5 + 0.8 * coarse.value + 0.5 * fine.value, 1, addScaled(fine.slope, coarse.slope, 0.3));
}

/** Each small cube is a mirror that leans its own way. */
export function flakes(table: NoiseTable, point: Vec3): PatternValue {
  const { x, y, z, w } = randomNear(table, point);
  return solid(square(square(0.5 + 0.5 * w)), 1, vec3(x, y, z));
}

export function cellPattern(table: NoiseTable, kind: number, point: Vec3): PatternValue {
  const { offset, margin, outward, random } = cellAt(table, point);
  if (kind === PATTERN_KIND.dimples) return solid(0.5 + 0.5 * random, 1, offset);
  if (kind === PATTERN_KIND.chips) {
    const chip = smoothstep(0, 0.02, margin - 0.1 - 0.09 * random);
    return solid(chip, 1 + chip * (1.6 * fract(37 * random) - 0.8), ZERO);
  }
  const crease = square(1 - saturate(4 * margin));
  return solid(crease, 1 + 0.06 * random, scale(outward, -crease));
}
