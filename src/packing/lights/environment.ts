// Packs a panorama with the quadtree that picks its bright texels.
import { ENVIRONMENT_TEXEL } from '../../kernels/layouts.ts';
import { QUAD } from '../../kernels/quadtree.ts';
import { MOST_PLAIN_TEXELS, packRadiance, TEXEL_WEIGHTING } from '../../kernels/lights/compact-texel.ts';
import { write, type Slots } from '../../math/records.ts';
import { luminance, vec3, type Vec3 } from '../../math/vector.ts';
import type { Panorama } from '../../scene/model.ts';
import { sharpRadianceOf } from './sharp-sky.ts';

export interface EnvironmentSummary {
  /** All 0 when there is no environment. */
  readonly width: number;
  readonly height: number;
  readonly levels: number;
  readonly panorama?: Panorama;
  /** Whether its texels take half a slot each. */
  readonly compact: boolean;
  /** Luminance times solid angle, of the part of the light that is sampled directly. */
  readonly sampledPower: number;
  /** See `sharp-sky.ts`. It takes a while, and only scenes with glass or mirrors ask. */
  sharpRadiance(): number | undefined;
  readonly warnings: readonly string[];
}

export interface PackedEnvironment {
  readonly environment: Slots;
  readonly summary: EnvironmentSummary;
}

const MAX_TEXELS = 4096 * 2048;

/** One level of a pyramid of sums. */
interface Grid {
  readonly width: number;
  readonly height: number;
  readonly sums: Float32Array;
}

const sumAt = ({ width, height, sums }: Grid, x: number, y: number): number =>
  x < width && y < height ? sums[y * width + x] : 0;
const usable = (value: number): number => (value > 0 && value < Infinity ? value : 0);
const radianceAt = (data: Float32Array, texel: number): Vec3 =>
  vec3(usable(data[3 * texel]), usable(data[3 * texel + 1]), usable(data[3 * texel + 2]));

/** Of a texel on the horizon. Others have sin θ times as much. */
const widestSolidAngle = (width: number, height: number): number =>
  ((4 * Math.PI) / width) * Math.sin(Math.PI / (2 * height));

/** Averages boxes of texels, which keeps the light's power. */
function shrink({ width, height, data }: Panorama): Panorama {
  const factor = Math.ceil(Math.sqrt((width * height) / MAX_TEXELS));
  const [columns, rows] = [Math.ceil(width / factor), Math.ceil(height / factor)];
  const sums = new Float32Array(3 * columns * rows);
  const counts = new Uint16Array(columns * rows);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const to = Math.floor((y * rows) / height) * columns + Math.floor((x * columns) / width);
      counts[to]++;
      for (let channel = 0; channel < 3; channel++)
        sums[3 * to + channel] += usable(data[3 * (y * width + x) + channel]);
    }
  }
  return { width: columns, height: rows, data: sums.map((sum, i) => sum / counts[Math.floor(i / 3)]) };
}

/**
 * Each texel's weight is its solid angle times what it has above the mean luminance. Scattered rays find the even part
 * of the sky well enough, so light samples are saved for what stands out (Karlík et al. 2019).
 */
function texelWeights({ width, height, data }: Panorama): Grid & { readonly threshold: number } {
  const solidAngle = (row: number): number =>
    widestSolidAngle(width, height) * Math.sin((Math.PI * (row + 0.5)) / height);
  const sums = new Float32Array(width * height);
  let mean = 0;
  for (let y = 0, i = 0; y < height; y++) {
    const share = solidAngle(y) / (4 * Math.PI);
    for (let x = 0; x < width; x++, i++) {
      sums[i] = luminance(radianceAt(data, i));
      mean += sums[i] * share;
    }
  }
  const threshold = 1.001 * mean;
  for (let y = 0, i = 0; y < height; y++) {
    const angle = solidAngle(y);
    for (let x = 0; x < width; x++, i++) sums[i] = Math.max(sums[i] - threshold, 0) * angle;
  }
  return { width, height, sums, threshold };
}

function halve(grid: Grid): Grid {
  const [width, height] = [Math.ceil(grid.width / 2), Math.ceil(grid.height / 2)];
  const sums = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      sums[y * width + x] =
        sumAt(grid, 2 * x, 2 * y) +
        sumAt(grid, 2 * x + 1, 2 * y) +
        sumAt(grid, 2 * x, 2 * y + 1) +
        sumAt(grid, 2 * x + 1, 2 * y + 1);
    }
  }
  return { width, height, sums };
}

/** Leaves out the branches that have no weight. */
function writeQuadtree(pyramid: readonly Grid[], buffer: Slots, root: number): void {
  let free = root + 1;
  const visit = (level: number, x: number, y: number, slot: number): void => {
    const quarters = [0, 1, 2, 3].map((quarter) =>
      sumAt(pyramid[level - 1], 2 * x + (quarter & 1), 2 * y + (quarter >> 1)),
    );
    const [topLeft, topRight, bottomLeft, bottomRight] = quarters;
    const [left, right] = [topLeft + bottomLeft, topRight + bottomRight];
    const children = free;
    write(QUAD, buffer, slot, {
      left: left / (left + right),
      topIfLeft: topLeft / left || 0,
      topIfRight: topRight / right || 0,
      children,
    });
    if (level === 1) return;
    free += 4;
    quarters.forEach((weight, quarter) => {
      if (weight > 0) visit(level - 1, 2 * x + (quarter & 1), 2 * y + (quarter >> 1), children + quarter);
    });
  };
  visit(pyramid.length - 1, 0, 0, root);
}

function writePlainTexels({ data }: Panorama, weights: Grid, sampledPower: number, buffer: Slots): void {
  const { radiance, chance } = ENVIRONMENT_TEXEL.offsets;
  for (let texel = 0; texel < weights.sums.length; texel++) {
    for (let channel = 0; channel < 3; channel++)
      buffer[4 * texel + radiance + channel] = usable(data[3 * texel + channel]);
    buffer[4 * texel + chance] = weights.sums[texel] / sampledPower || 0;
  }
}

function writeCompactTexels(
  { width, height, data }: Panorama,
  threshold: number,
  sampledPower: number,
  buffer: Slots,
): void {
  for (let texel = 0; texel < width * height; texel++) {
    const { x, y } = packRadiance(radianceAt(data, texel));
    buffer[2 * texel] = x;
    buffer[2 * texel + 1] = y;
  }
  const chance = sampledPower > 0 ? widestSolidAngle(width, height) / sampledPower : 0;
  write(TEXEL_WEIGHTING, buffer, Math.ceil((width * height) / 2), { threshold, chance });
}

export function packEnvironment(source: Panorama | undefined): PackedEnvironment {
  if (!source)
    return {
      environment: new Float32Array(4),
      summary: {
        width: 0,
        height: 0,
        levels: 0,
        compact: false,
        sampledPower: 0,
        sharpRadiance: () => undefined,
        warnings: [],
      },
    };
  const panorama = source.width * source.height > MAX_TEXELS ? shrink(source) : source;
  const { width, height } = panorama;
  const warnings =
    panorama === source
      ? []
      : [`The environment was scaled from ${source.width}x${source.height} to ${width}x${height}.`];

  const weights = texelWeights(panorama);
  const pyramid: Grid[] = [weights];
  while (pyramid.at(-1)!.sums.length > 1) pyramid.push(halve(pyramid.at(-1)!));
  const [sampledPower] = pyramid.at(-1)!.sums;
  const branches = pyramid
    .slice(2)
    .reduce((total, { sums }) => total + sums.reduce((count, sum) => count + (sum > 0 ? 1 : 0), 0), 0);

  const compact = width * height > MOST_PLAIN_TEXELS;
  const root = compact ? Math.ceil((width * height) / 2) + TEXEL_WEIGHTING.slots : width * height;
  const environment = new Float32Array(4 * (root + 1 + 4 * branches));
  if (compact) writeCompactTexels(panorama, weights.threshold, sampledPower, environment);
  else writePlainTexels(panorama, weights, sampledPower, environment);
  if (sampledPower > 0) writeQuadtree(pyramid, environment, root);
  return {
    environment,
    summary: {
      panorama: source,
      width,
      height,
      levels: pyramid.length - 1,
      compact,
      sampledPower,
      sharpRadiance: () => sharpRadianceOf(source),
      warnings,
    },
  };
}
