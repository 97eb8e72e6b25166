// Tells a sun or a lamp in a panorama from the sky around it.
import { luminance, vec3 } from '../../math/vector.ts';
import type { Panorama } from '../../scene/model.ts';

/** A source this many times brighter than the mean can fill no more than half a steradian. */
export const SHARP_CONTRAST = 25;
/** Photons are not worth their time for less of the light than this. */
const LEAST_SHARP_SHARE = 0.1;

const known = new WeakMap<Panorama, number | undefined>();

/** The luminance above which the panorama's light is sharp; undefined if too little of it is. */
export function sharpRadianceOf(panorama: Panorama): number | undefined {
  if (!known.has(panorama)) known.set(panorama, measure(panorama));
  return known.get(panorama);
}

function measure({ width, height, data }: Panorama): number | undefined {
  const powerAbove = (threshold: number): number => {
    let sum = 0;
    for (let row = 0; row < height; row++) {
      const share = (Math.PI * Math.sin((Math.PI * (row + 0.5)) / height)) / (2 * width * height);
      for (let at = 3 * row * width; at < 3 * (row + 1) * width; at += 3) {
        const excess = luminance(vec3(data[at], data[at + 1], data[at + 2])) - threshold;
        if (excess > 0 && excess < Infinity) sum += excess * share;
      }
    }
    return sum;
  };
  const mean = powerAbove(0);
  return powerAbove(SHARP_CONTRAST * mean) > LEAST_SHARP_SHARE * mean ? SHARP_CONTRAST * mean : undefined;
}
