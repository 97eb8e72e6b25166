// Lays a texture on a mesh without its UVs: from the sides of a box, from one plane, or round a cylinder.
import { addScaled, cross, dot, normalize, scale, sub, vec2, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import {
  boxSide,
  boxWeights,
  componentOf,
  outOfAxes,
  restPointAt,
  type RestPoint,
  type Side,
} from '../dressing/rest-space.ts';
import { features } from '../features.ts';
import type { SceneBuffers, SurfaceCoordinates } from '../scene.ts';
import { PROJECTION, type TextureRecord } from './layout.ts';
import { unturned } from './orientation.ts';
import { sampleTexture } from './texture.ts';

interface Projected extends Side {
  /** In metres. */
  readonly uv: Vec2;
  readonly weight: number;
}

type Spot = Pick<RestPoint, 'position' | 'normal' | 'center' | 'halfSize'>;
type Placing = Pick<TextureRecord, 'projection' | 'transformU'>;

const onPlane = (point: Vec3, side: Side, weight: number): Projected => ({
  ...side,
  uv: vec2(dot(point, side.right), -dot(point, side.up)),
  weight,
});

/** A whole number of tiles go round, so there is no seam. */
function onCylinder(rest: Spot, axis: number, { transformU }: Placing): Projected {
  const { right, up } = boxSide(axis, false);
  const along = cross(right, up);
  const offset = sub(rest.position, rest.center);
  const x = dot(offset, right);
  const z = -dot(offset, up);
  const radius = 0.5 * (Math.abs(dot(rest.halfSize, right)) + Math.abs(dot(rest.halfSize, up)));
  const perMeter = Math.max(Math.max(Math.abs(transformU.x), Math.abs(transformU.y)), 1e-12);
  const tiles = Math.max(Math.floor(2 * Math.PI * radius * perMeter + 0.5), 1);
  const turns = Math.atan2(x, z === 0 ? 1e-20 : z) / (2 * Math.PI);
  return {
    right: normalize(addScaled(scale(right, z), up, x)),
    up: along,
    uv: vec2((turns * tiles) / perMeter, -dot(offset, along)),
    weight: 1,
  };
}

export function projected(rest: Spot, texture: Placing, axis: number): Projected {
  const { projection } = texture;
  if (projection === PROJECTION.box) {
    const side = boxSide(axis, componentOf(rest.normal, axis) < 0);
    return onPlane(rest.position, side, componentOf(boxWeights(rest.normal), axis));
  }
  if (projection >= PROJECTION.cylindrical) return onCylinder(rest, projection - PROJECTION.cylindrical, texture);
  return onPlane(sub(rest.position, rest.center), boxSide(projection - PROJECTION.planar, false), 1);
}

/** Of a projected map that holds directions, `textureAt` gives not a texel but the slope, as a vector in the world. */
export function textureAt(
  scene: SceneBuffers,
  texture: TextureRecord,
  coordinates: SurfaceCoordinates,
  holdsDirections = false,
): Vec3 {
  if (!features.projections) return sampleTexture(scene.texels, texture, coordinates);
  const isProjected = texture.projection !== PROJECTION.uv;
  const sides = texture.projection === PROJECTION.box ? 3 : 1;
  let sum = ZERO;
  // Textures with UVs take this loop too, so that the lookup is compiled once.
  for (let axis = 0; axis < sides; axis++) {
    let place: Projected = { right: ZERO, up: ZERO, uv: coordinates.uv0, weight: 1 };
    if (isProjected) {
      const rest = restPointAt(scene.tables, coordinates);
      const found = projected(rest, texture, axis);
      place = { ...found, right: outOfAxes(rest, found.right), up: outOfAxes(rest, found.up) };
    }
    if (place.weight > 0) {
      let value = sampleTexture(scene.texels, texture, { ...coordinates, uv0: place.uv });
      if (isProjected && holdsDirections) {
        const { x, y } = unturned(texture, vec2(2 * value.x - 1, 2 * value.y - 1));
        value = scale(addScaled(scale(place.right, x), place.up, y), 1 / Math.max(2 * value.z - 1, 0.1));
      }
      sum = addScaled(sum, value, place.weight);
    }
  }
  return sum;
}
