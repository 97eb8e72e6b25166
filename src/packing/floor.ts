// The ground that a scene may stand on: an ordinary mesh, wide enough to seem endless.
import type { SCENE_HEADER } from '../kernels/layouts.ts';
import { centerOf, radiusOf, type Bounds } from '../math/bounds.ts';
import { compose, type Affine } from '../math/matrix.ts';
import type { RecordOf } from '../math/records.ts';
import { max, splat, vec3, ZERO } from '../math/vector.ts';
import { FLOOR_BLUR, type Floor } from '../scene/document.ts';
import { DEFAULT_FACTORS, type Material } from '../scene/material.ts';
import type { Mesh } from '../scene/model.ts';

export const FLOOR_MESH: Mesh = {
  positions: Float32Array.of(-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
};

/** In scene radii. The gap keeps the floor from fighting with an object's flat underside. */
const REACH = 1000;
const GAP = 1e-4;

export function floorPlacement(bounds: Bounds): Affine {
  const radius = radiusOf(bounds);
  const { x, z } = centerOf(bounds);
  return compose(vec3(x, bounds.min.y - GAP * radius, z), ZERO, splat(REACH * radius));
}

/**
 * Single-sided, so that a camera under it sees through. A shadow is a ratio of light, so its catcher may not be quite
 * black.
 */
export function floorMaterial({ kind, color, roughness }: Floor): Material {
  const finish =
    kind === 'solid' ? { baseColor: color, roughness } : { baseColor: max(color, splat(0.01)), specular: 0 };
  return { ...DEFAULT_FACTORS, ...finish, doubleSided: false, name: 'Floor', textures: {} };
}

export const floorHeader = ({
  kind,
  shadow = 1,
  fade = false,
  reflection = 0,
  blur = FLOOR_BLUR,
}: Floor): Pick<RecordOf<typeof SCENE_HEADER>, `floor${'Shadow' | 'Fade' | 'Reflection' | 'Blur'}`> => ({
  floorShadow: shadow,
  floorFade: Number(fade),
  floorReflection: kind === 'shadow' ? reflection : 0,
  floorBlur: blur,
});
