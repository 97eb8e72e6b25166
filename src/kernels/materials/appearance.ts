// What can be asked of a material without scattering from it: the light it gives, and how much of it is there at all.
import { ALPHA_MODE } from '../../material/parameters.ts';
import { read } from '../../math/records.ts';
import { maxComponent, mul, scale, xyz, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { SceneBuffers, SurfaceCoordinates } from '../scene.ts';
import { TEXTURE } from '../textures/layout.ts';
import { textureAt } from '../textures/projection.ts';
import { MATERIAL } from './layout.ts';

/** An unlit surface shows its base colour and scatters nothing. */
export const isUnlit = (scene: SceneBuffers, material: number): boolean =>
  features.unlit && read(MATERIAL, scene.tables, material).unlit > 0;

/** Whether light may go through it without being spread out. */
export const isGlass = (scene: SceneBuffers, material: number): boolean =>
  features.transmission && read(MATERIAL, scene.tables, material).transmission > 0;

export function emissionAt(scene: SceneBuffers, material: number, coordinates: SurfaceCoordinates): Vec3 {
  const { emission, emissionTexture } = read(MATERIAL, scene.tables, material);
  let radiance = emission;
  if (features.emissiveTexture && emissionTexture > 0) {
    radiance = mul(radiance, textureAt(scene, read(TEXTURE, scene.tables, emissionTexture), coordinates));
  }
  if (features.vertexColors && isUnlit(scene, material)) radiance = mul(radiance, xyz(coordinates.color));
  return radiance;
}

/** Its light as a share of the most that it gives anywhere. */
export function glowPatternAt(scene: SceneBuffers, material: number, coordinates: SurfaceCoordinates): Vec3 {
  return scale(
    emissionAt(scene, material, coordinates),
    1 / Math.max(maxComponent(read(MATERIAL, scene.tables, material).emission), 1e-20),
  );
}

/** The chance that a ray meets the surface here rather than passing through. */
export function opacityAt(scene: SceneBuffers, material: number, coordinates: SurfaceCoordinates): number {
  if (!features.alpha) return 1;
  const { alpha, alphaMode, alphaCutoff, textureCount, opacityCount } = read(MATERIAL, scene.tables, material);
  if (alphaMode === ALPHA_MODE.opaque) return 1;

  let opacity = features.vertexColors ? alpha * coordinates.color.w : alpha;
  if (features.opacityTexture) {
    for (let index = textureCount; index < textureCount + opacityCount; index++) {
      const texture = read(TEXTURE, scene.tables, material + MATERIAL.slots + index * TEXTURE.slots);
      opacity *= textureAt(scene, texture, coordinates).x;
    }
  }
  if (alphaMode === ALPHA_MODE.blend) return opacity;
  // Filter weights sum to 1 only up to rounding, which must not punch holes where alpha equals the cutoff.
  return opacity >= alphaCutoff - 1e-6 ? 1 : 0;
}
