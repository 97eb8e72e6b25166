// Turns a label into a decal, which wraps round whatever cylinder best fits the surface under it.
import type { DECAL } from '../../kernels/dressing/layout.ts';
import { kept } from '../../math/kept.ts';
import { IDENTITY, invert, meanScale, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import type { RecordOf } from '../../math/records.ts';
import { rotate } from '../../math/rotation.ts';
import { radians } from '../../math/scalar.ts';
import { addScaled, cross, dot, length, normalize, vec2, vec3, type Vec3 } from '../../math/vector.ts';
import type { Label } from '../../scene/document.ts';
import type { Bitmap } from '../../scene/material.ts';
import type { Mesh } from '../../scene/model.ts';
import { nearestCrossing } from '../../scene/parts/probing.ts';

/** Its `material` is an index into the contents' materials. */
export type Decal = RecordOf<typeof DECAL>;

/** A mesh, and its place in rest space. */
export interface Support {
  readonly mesh: Mesh;
  readonly placement: Affine;
}

interface Spot {
  readonly center: Vec3;
  readonly normal: Vec3;
}

/** As shares of the label's width: how far to each side the surface is felt, and how far from the fit it shows. */
const FEELERS = [0.4, 0.2, 0.1, 0.05];
const DEPTH = 0.2;

const squareTo = (normal: Vec3, v: Vec3): Vec3 => addScaled(v, normal, -dot(v, normal));

/** Of the circle that the surface follows along `way`; 0 if it follows none. Convex is positive. */
function curvatureAlong({ mesh, placement }: Support, { center, normal }: Spot, way: Vec3, width: number): number {
  const heightAt = (x: number, reach: number): number =>
    nearestCrossing(mesh, placement, addScaled(center, way, x), normal, reach) ?? NaN;
  const middle = heightAt(0, DEPTH * width);
  let wider = NaN;
  for (const share of FEELERS) {
    const x = share * width;
    const [left, right] = [heightAt(-x, x) - middle, heightAt(x, x) - middle];
    const curvature = -left / (x * x + left * left) - right / (x * x + right * right);
    // A step or a corner gives another answer at every distance, and a curve the same.
    if (Math.abs(curvature - wider) <= 0.3 * Math.abs(wider) + 1e-4 / width) return wider;
    wider = curvature;
  }
  return 0;
}

/** Turned things mostly stand along an axis of their model. The label's own upright is tried too. */
function bestCylinder(support: Support, spot: Spot, up: Vec3, width: number): Pick<Decal, 'along' | 'curvature'> {
  const axes = [up, IDENTITY.y, IDENTITY.x, IDENTITY.z]
    .map((axis) => squareTo(spot.normal, axis))
    .filter((axis) => length(axis) > 0.7)
    .map(normalize)
    .filter((axis, index, all) => all.findIndex((other) => Math.abs(dot(axis, other)) > 0.9999) === index);
  const fits = axes.map((along) => ({
    along,
    curvature: curvatureAlong(support, spot, cross(along, spot.normal), width),
  }));
  const best = fits.reduce((a, b) => (Math.abs(b.curvature) > 1.03 * Math.abs(a.curvature) ? b : a));
  return Math.abs(best.curvature) * width < 0.01 ? { ...best, curvature: 0 } : best;
}

const fitted = new WeakMap<Mesh, Map<string, Pick<Decal, 'along' | 'curvature'>>>();
const FITS_KEPT = 64;

/** `toRest` takes the object's coordinates, which the label is in, to rest space. */
export function decalOf(label: Label, image: Bitmap, toRest: Affine, support: Support, material: number): Decal {
  const { x, y, z } = invert(toRest);
  const normal = normalize(vec3(dot(x, label.normal), dot(y, label.normal), dot(z, label.normal)));
  const center = transformPoint(toRest, label.position);
  const upright = normalize(squareTo(normal, transformVector(toRest, label.up)));
  const width = label.width * meanScale(toRest);
  const height = (width * image.height) / image.width;

  const known = kept(fitted, support.mesh, () => new Map());
  if (known.size > FITS_KEPT) known.clear();
  const key = JSON.stringify([center, normal, upright, width, support.placement]);
  const { along, curvature } = kept(known, key, () => bestCylinder(support, { center, normal }, upright, width));

  const up = rotate(upright, normal, radians(label.rotation));
  const [right, across] = [cross(up, normal), cross(along, normal)];
  return {
    center,
    normal,
    along,
    curvature,
    depth: Math.min(DEPTH * Math.max(width, height), 0.6 / Math.abs(curvature)),
    material,
    toU: vec2(dot(right, across) / width, dot(right, along) / width),
    toV: vec2(-dot(up, across) / height, -dot(up, along) / height),
  };
}
