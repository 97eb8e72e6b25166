// What a pattern and decals do to a material's parameters.
import { read } from '../../math/records.ts';
import { lerp } from '../../math/scalar.ts';
import { addScaled, min, mix, negate, ONE, scale, splat, ZERO } from '../../math/vector.ts';
import { decalsAt } from '../dressing/decals.ts';
import { PATTERN } from '../patterns/layout.ts';
import { patternAt } from '../patterns/pattern.ts';
import type { SceneBuffers, SurfaceCoordinates } from '../scene.ts';
import { UNTILTED, type Writable, type Parameters } from './parameter-record.ts';

export function applyPattern(p: Writable<Parameters>, { tables }: SceneBuffers, coordinates: SurfaceCoordinates): void {
  const pattern = read(PATTERN, tables, p.pattern);
  const { share, shade, slope, grain } = patternAt(tables, pattern, coordinates);
  p.baseColor = min(scale(mix(p.baseColor, pattern.color, share), shade), ONE);
  p.roughness = lerp(p.roughness, pattern.roughness, share);
  p.lean = negate(slope);
  p.grain = grain;
}

/** A decal is opaque and smooth, and lies under the clear coat, if there is one. */
export function applyDecals(p: Writable<Parameters>, scene: SceneBuffers, coordinates: SurfaceCoordinates): void {
  const { coverage, color, roughness, metallic } = decalsAt(scene, coordinates);
  if (coverage === 0) return;
  const bare = 1 - Math.min(coverage, 1);
  p.baseColor = min(addScaled(color, p.baseColor, bare), ONE);
  p.roughness = roughness + bare * p.roughness;
  p.metallic = Math.min(metallic + bare * p.metallic, 1);
  p.specular = lerp(1, p.specular, bare);
  p.reflectance = mix(splat(0.04), p.reflectance, bare);
  p.transmission = bare * p.transmission;
  p.diffuseTransmission = bare * p.diffuseTransmission;
  p.anisotropy = bare * p.anisotropy;
  p.iridescence = bare * p.iridescence;
  p.sheenColor = mix(ZERO, p.sheenColor, bare);
  p.mappedNormal = mix(UNTILTED, p.mappedNormal, bare);
  p.lean = scale(p.lean, bare);
}
