// What the page needs to know of a model.
import { factorsOf, TEXTURE_SLOTS } from '../../../scene/material.ts';
import { modelBounds } from '../../../scene/meshes/model-bounds.ts';
import type { Model } from '../../../scene/model.ts';
import { cameraMotion } from '../../../scene/motion/change-pose.ts';
import type { ModelInfo } from '../types.ts';

const known = new WeakMap<Model, ModelInfo>();

function describe(model: Model): ModelInfo {
  const parts = model.parts.map(({ name, material, mesh, placements, variants }) => ({
    name,
    material,
    variants,
    triangles: mesh.indices.length / 3,
    instances: placements.length,
  }));
  return {
    parts,
    variants: model.variants,
    materials: model.materials.map((material) => ({
      name: material.name,
      factors: factorsOf(material),
      textures: TEXTURE_SLOTS.filter((slot) => material.textures[slot]),
    })),
    lights: model.lights,
    cameras: model.cameras,
    motion: cameraMotion(model),
    bounds: modelBounds(model),
    triangles: parts.reduce((sum, part) => sum + part.triangles * part.instances, 0),
    metersPerUnit: model.metersPerUnit,
    hasFlatParts: model.parts.some(({ mesh }) => !mesh.normals),
    location: model.location,
    isMeshed: model.isMeshed,
    warnings: model.warnings,
    missingFiles: model.missingFiles,
  };
}

export function modelInfo(model: Model): ModelInfo {
  const info = known.get(model) ?? describe(model);
  known.set(model, info);
  return info;
}
