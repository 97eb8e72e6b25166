// What kernels need to know to project a panorama onto the ground.
import type { SCENE_HEADER } from '../kernels/layouts.ts';
import type { RecordOf } from '../math/records.ts';
import { addScaled, mul, scale, sub, vec3, ZERO, type Vec3 } from '../math/vector.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Panorama } from '../scene/model.ts';
import { floorMaterial } from './floor.ts';
import { FLOOR_PIECE, type Arrangement } from './geometry/arrangement.ts';

type GroundHeader = Pick<
  RecordOf<typeof SCENE_HEADER>,
  `ground${'Center' | 'Height' | 'Radius' | 'PerRadiance' | 'White'}`
>;

const NO_GROUND: GroundHeader = {
  groundCenter: ZERO,
  groundHeight: 0,
  groundRadius: 0,
  groundPerRadiance: ZERO,
  groundWhite: ZERO,
};

const known = new WeakMap<Panorama, Vec3>();

/** The radiance of a level, white, matte ground under the panorama. */
function whiteUnder({ width, height, data }: Panorama): Vec3 {
  const usable = (at: number): number => (data[at] > 0 && data[at] < Infinity ? data[at] : 0);
  const shareAbove = (row: number): number => Math.sin(Math.PI * Math.min(row / height, 0.5)) ** 2;
  let sum = ZERO;
  for (let row = 0; row < height / 2; row++) {
    const weight = (shareAbove(row + 1) - shareAbove(row)) / width;
    for (let at = 3 * row * width; at < 3 * (row + 1) * width; at += 3)
      sum = addScaled(sum, vec3(usable(at), usable(at + 1), usable(at + 2)), weight);
  }
  return sum;
}

const reciprocal = ({ x, y, z }: Vec3): Vec3 =>
  vec3(1 / Math.max(x, 1e-12), 1 / Math.max(y, 1e-12), 1 / Math.max(z, 1e-12));

export function groundHeader(
  { environment: { ground, strength }, floor }: SceneDocument,
  panorama: Panorama | undefined,
  { batches, bounds, origin }: Arrangement,
): GroundHeader {
  if (!ground || !panorama) return NO_GROUND;
  const white = known.get(panorama) ?? whiteUnder(panorama);
  known.set(panorama, white);

  const lowest = Number.isFinite(bounds.min.y) ? bounds.min.y : 0;
  const level = batches.find(({ piece }) => piece === FLOOR_PIECE)?.placementOf(0).translation.y ?? lowest - origin.y;
  const groundWhite = reciprocal(floorMaterial(floor).baseColor);
  return {
    groundCenter: { ...sub(ground.center, origin), y: level },
    groundHeight: ground.height,
    groundRadius: Math.max(ground.radius, 2 * ground.height),
    groundPerRadiance: mul(reciprocal(scale(white, strength)), groundWhite),
    groundWhite,
  };
}
