// Rhino's lights, which do not fade with distance.
import type { Affine } from '../../math/matrix.ts';
import { clamp, degrees, saturate } from '../../math/scalar.ts';
import { add, addScaled, cross, dot, length, negate, normalize, scale, vec3, type Vec3 } from '../../math/vector.ts';
import { IRRADIANCE_OF_WHITE, type SourceLight } from '../source/light.ts';
import { linearColor } from './materials.ts';
import type { RhinoLight } from './rhino.ts';

/** At right angles to `direction`, and of unit length. */
const across = (direction: Vec3): Vec3 =>
  normalize(cross(direction, Math.abs(normalize(direction).x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0)));

/** `placement` is in the file's coordinates. */
export function lightOf(source: RhinoLight): SourceLight & { readonly placement: Affine } {
  const [location, direction, long, wide] = [source.location, source.direction, source.length, source.width].map(
    ([x, y, z]) => vec3(x, y, z),
  );
  const outerAngle = clamp(degrees(source.spotAngleRadians) || 45, 0.5, 90);
  const light = {
    type: source.isDirectionalLight ? 'directional' : source.isSpotLight ? 'spot' : 'point',
    color: linearColor(source.diffuse),
    intensity: IRRADIANCE_OF_WHITE * source.intensity,
    innerAngle: outerAngle * saturate(source.hotSpot || 0),
    outerAngle,
  } as const;
  const facing = (z: Vec3, x: Vec3, translation: Vec3): Affine => ({ x, y: cross(z, x), z, translation });
  const common = { light, falloff: () => 1 };
  if (source.isRectangularLight && length(cross(long, wide)) > 0) {
    // Its location is a corner, and it shines to the side that its direction points to.
    const normal = normalize(cross(long, wide));
    const placement = facing(
      dot(normal, direction) > 0 ? negate(normal) : normal,
      normalize(long),
      add(location, scale(add(long, wide), 0.5)),
    );
    return { ...common, placement, shape: { kind: 'rectangle', size: vec3(length(long), length(wide), 1) } };
  }
  if (source.isLinearLight && length(long) > 0) {
    const thickness = 2 * length(wide) || length(long) / 50;
    const placement = facing(across(long), normalize(long), addScaled(location, long, 0.5));
    return { ...common, placement, shape: { kind: 'cylinder', size: vec3(length(long), thickness, thickness) } };
  }
  const back = length(direction) > 0 ? negate(normalize(direction)) : vec3(0, 0, 1);
  return { ...common, placement: facing(back, across(back), location) };
}
