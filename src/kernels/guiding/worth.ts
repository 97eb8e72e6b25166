// Russian roulette by what a ray is expected to add to its pixel (Vorba and Křivánek 2016, Rath et al. 2022).
import { clamp } from '../../math/scalar.ts';
import type { World } from '../world.ts';
import { regionAt } from './field.ts';

export interface Worth {
  /** About how bright the path's pixel is; 0 until it has met a region. */
  readonly pixel: number;
  /** What a unit of throughput is worth to that pixel, by the last region. It is 1 where nothing is known. */
  readonly gain: number;
  /** With which a light was sampled from the last region. */
  readonly lightChance: number;
}

export const UNKNOWN_WORTH: Worth = { pixel: 0, gain: 1, lightChance: 1 };
/** For a path that is to give up nothing. */
export const UTMOST_WORTH: Worth = { ...UNKNOWN_WORTH, pixel: 1e-20 };

/** Against the pixel. A light sample costs far less than the rest of a path, so it is given up more reluctantly. */
const RAY_WORTH = 0.6;
const LIGHT_SAMPLE_WORTH = 4;
/** For light that the explorers missed. */
const LEAST_CHANCE = 0.2;

/** `reflected` is the path's throughput times the albedo there. */
export function worthIn(world: World, region: number, before: Worth, reflected: number): Worth {
  const { light, direct, indirect } = regionAt(world, region);
  const pixel = before.pixel > 0 ? before.pixel : Math.max(reflected * light, 1e-20);
  return {
    pixel,
    gain: clamp((RAY_WORTH * Math.min(indirect, 1e15)) / pixel, LEAST_CHANCE / 4, 1e6),
    lightChance: clamp((LIGHT_SAMPLE_WORTH * Math.min(reflected * direct, 1e15)) / pixel, LEAST_CHANCE, 1),
  };
}
