// Labels: images that lie on a part, each with its own finish. One wraps round a cylinder, as paper would.
import { read } from '../../math/records.ts';
import { addScaled, cross, dot, sub, vec2, ZERO, type Vec3 } from '../../math/vector.ts';
import { MATERIAL } from '../materials/layout.ts';
import type { SceneBuffers, SurfaceCoordinates } from '../scene.ts';
import { TEXTURE } from '../textures/layout.ts';
import { sampleTexture } from '../textures/texture.ts';
import { DECAL } from './layout.ts';
import { restPointAt } from './rest-space.ts';

/** All the decals at a point together. Each value is already multiplied by the coverage. */
export interface Covering {
  readonly coverage: number;
  readonly color: Vec3;
  readonly roughness: number;
  readonly metallic: number;
}

/** A surface that faces a decal's way by less than this cosine is its part's edge, or its far side. */
const LEAST_FACING = 0.15;

export function decalsAt(scene: SceneBuffers, coordinates: SurfaceCoordinates): Covering {
  const rest = restPointAt(scene.tables, coordinates);
  let covering: Covering = { coverage: 0, color: ZERO, roughness: 0, metallic: 0 };
  for (let index = 0; index < rest.decalCount; index++) {
    const decal = read(DECAL, scene.tables, rest.decals + index * DECAL.slots);
    const { curvature, normal } = decal;
    const offset = sub(rest.position, decal.center);
    const across = cross(decal.along, normal);
    const x = dot(offset, across);
    const z = dot(offset, normal);

    // From the cylinder's axis to the point, in radii. The height is written so as to hold for a plane too.
    const radial = vec2(curvature * x, 1 + curvature * z);
    const reach = Math.max(Math.sqrt(radial.x * radial.x + radial.y * radial.y), 1e-6);
    const height = (2 * z + curvature * (x * x + z * z)) / (reach + 1);
    const facing = (radial.x * dot(rest.normal, across) + radial.y * dot(rest.normal, normal)) / reach;
    let s = x;
    if (curvature !== 0 && radial.x !== 0) s = Math.atan2(radial.x, radial.y) / curvature;
    const t = dot(offset, decal.along);
    const uv = vec2(0.5 + decal.toU.x * s + decal.toU.y * t, 0.5 + decal.toV.x * s + decal.toV.y * t);
    const isWithin = Math.max(Math.abs(uv.x - 0.5), Math.abs(uv.y - 0.5)) < 0.5;

    if (isWithin && facing > LEAST_FACING && Math.abs(height) < decal.depth) {
      let color = ZERO;
      let alpha = 0;
      for (let plane = 0; plane < 2; plane++) {
        const texture = read(TEXTURE, scene.tables, decal.material + MATERIAL.slots + plane * TEXTURE.slots);
        const texel = sampleTexture(scene.texels, texture, { ...coordinates, uv0: uv });
        if (plane === 0) color = texel;
        else alpha = texel.x;
      }
      const finish = read(MATERIAL, scene.tables, decal.material);
      covering = {
        coverage: alpha + (1 - alpha) * covering.coverage,
        color: addScaled(color, covering.color, 1 - alpha),
        roughness: alpha * finish.roughness + (1 - alpha) * covering.roughness,
        metallic: alpha * finish.metallic + (1 - alpha) * covering.metallic,
      };
    }
  }
  return covering;
}
