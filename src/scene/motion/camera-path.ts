// A camera's path through the saved views: a cubic spline that never overshoots, and starts and ends gently.
import type { Camera } from '../../camera/camera.ts';
import { moveBy } from '../../camera/walk.ts';
import { clamp, smoothstep, modulo } from '../../math/scalar.ts';
import { addScaled, distance, sub, vec2, vec3, type Vec3 } from '../../math/vector.ts';
import type { NamedView } from '../document.ts';
import { angleOf, seenFrom } from '../views/framing.ts';

/** At a place between 0 and the last index. */
function spline(values: readonly number[], place: number): number {
  const index = Math.min(Math.floor(place), values.length - 2);
  const [a, b, c, d] = [-1, 0, 1, 2].map((step) => values[clamp(index + step, 0, values.length - 1)]);
  const t = place - index;
  // Where a value turns round or holds, it has no slope, so that it never overshoots.
  const slope = (before: number, after: number): number =>
    before * after <= 0
      ? 0
      : Math.sign(after) * Math.min(Math.abs(before + after) / 2, 3 * Math.abs(before), 3 * Math.abs(after));
  const start = index === 0 ? c - b : slope(b - a, c - b);
  const end = index === values.length - 2 ? c - b : slope(c - b, d - c);
  return b + t * (start + t * (3 * (c - b) - 2 * start - end + t * (2 * (b - c) + start + end)));
}

/**
 * `share` runs from 0 at the first view to 1 at the last, of two or more. The camera swings round its target, so that
 * it does not pass through the subject; among views that are all from a walk, it is the eye that goes from place to
 * place.
 */
export function alongViews(views: readonly NamedView[], share: number, usualExposure: number): NamedView {
  const place = (views.length - 1) * smoothstep(0, 1, share);
  const nearest = views[Math.round(place)];
  if (Number.isInteger(place)) return nearest;
  const blend = (of: (camera: Camera, index: number) => number): number =>
    spline(
      views.map(({ camera }, index) => of(camera, index)),
      place,
    );
  const point = (key: 'eye' | 'target'): Vec3 =>
    vec3(
      blend((each) => each[key].x),
      blend((each) => each[key].y),
      blend((each) => each[key].z),
    );

  const azimuths = views.map(({ camera }) => angleOf(camera).azimuth);
  for (let index = 1; index < azimuths.length; index++)
    azimuths[index] = azimuths[index - 1] + modulo(azimuths[index] - azimuths[index - 1] + 180, 360) - 180;
  const rangeOf = ({ eye, target }: Camera): number => distance(eye, target) || 1;
  const target = point('target');
  const lens: Camera = {
    ...nearest.camera,
    target,
    eye: addScaled(target, vec3(0, 0, 1), Math.exp(blend((each) => Math.log(rangeOf(each))))),
    fov: blend((each) => each.fov),
    aperture: blend((each) => each.aperture),
    focusDistance: views.some(({ camera }) => camera.focusDistance > 0)
      ? blend((each) => each.focusDistance || rangeOf(each))
      : 0,
    aspect: blend((each) => each.aspect ?? 0) || undefined,
    shift: vec2(
      blend((each) => each.shift?.x ?? 0),
      blend((each) => each.shift?.y ?? 0),
    ),
  };
  const swung = seenFrom(lens, {
    azimuth: spline(azimuths, place),
    elevation: blend((each) => angleOf(each).elevation),
  });
  const camera = views.every((view) => view.camera.walking) ? moveBy(swung, sub(point('eye'), swung.eye)) : swung;
  return { name: nearest.name, camera, exposure: blend((_, index) => views[index].exposure ?? usualExposure) };
}
