// Debug views: what the guides hold, as display values.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { saturate } from '../../math/scalar.ts';
import { srgbOf } from '../../math/srgb.ts';
import { addScaled, splat, vec3, withW, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { guidesAt, type GuideImages } from '../guides.ts';

/** In the order of `CHANNELS`; any other number is the cost. */
const NORMALS = 1;
const ALBEDO = 2;
const DEPTH = 3;

/** The number of BVH tests that is shown halfway up the scale. */
const MIDDLE_COST = 64;

export interface ChannelInputs {
  readonly guides: GuideImages;
  readonly costs: Pixels;
  readonly channel: number;
  /** The distance shown as middle grey. Nearer is lighter. */
  readonly middleDistance: number;
}

/** From black through purple, red and yellow to white, as t goes from 0 to 1. */
const heat = (t: number): Vec3 =>
  vec3(
    saturate(2.2 * t - 0.1),
    saturate(2.2 * t - 0.9),
    saturate(0.55 - Math.abs(2.2 * t - 0.5)) + saturate(5 * t - 4),
  );

export function channelKernel(x: number, y: number, { guides, costs, channel, middleDistance }: ChannelInputs): Vec4 {
  const { albedo, normal, distance } = guidesAt(guides, x, y);
  const cost = loadPixel(costs, x, y).x;
  const depth = distance / middleDistance;
  let color = ZERO;
  if (channel === NORMALS) color = addScaled(splat(0.5), normal, 0.5);
  else if (channel === ALBEDO) color = vec3(srgbOf(albedo.x), srgbOf(albedo.y), srgbOf(albedo.z));
  else if (channel === DEPTH) color = splat(distance > 0 ? 1 / (1 + depth * depth * depth) : 0);
  else color = heat(cost / (cost + MIDDLE_COST));
  return withW(color, 1);
}
