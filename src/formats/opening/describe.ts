// The figures that `raystep info` reports about a model or a panorama.
import { isEmpty } from '../../math/bounds.ts';
import { luminance, vec3, type Vec3 } from '../../math/vector.ts';
import { modelBounds } from '../../scene/meshes/model-bounds.ts';
import type { GeoLocation, Mesh, Model, Panorama } from '../../scene/model.ts';
import { pathsOf } from '../../scene/paths.ts';

export interface ModelDescription {
  /** With instances expanded. */
  readonly triangles: number;
  /** Tight, in the file's own axes and units. */
  readonly bounds: { readonly min: number[]; readonly max: number[] };
  readonly upAxis: 'y' | 'z';
  readonly meshes: number;
  readonly instances: number;
  readonly materials: number;
  readonly textures: number;
  readonly lights: number;
  readonly cameras: number;
  readonly variants?: readonly string[];
  readonly location?: GeoLocation;
  readonly warnings: readonly string[];
  readonly missingFiles: readonly string[];
}

export interface PanoramaDescription {
  readonly width: number;
  readonly height: number;
  readonly peakLuminance: number;
}

function brokenTriangles({ positions, indices }: Mesh): number {
  const sumAt = (corner: number): number =>
    positions[3 * indices[corner]] + positions[3 * indices[corner] + 1] + positions[3 * indices[corner] + 2];
  let count = 0;
  for (let i = 0; i < indices.length; i += 3) if (!Number.isFinite(sumAt(i) + sumAt(i + 1) + sumAt(i + 2))) count++;
  return count;
}

export function describeModel(model: Model): ModelDescription {
  const meshes = new Set(model.parts.map((part) => part.mesh));
  const bounds = modelBounds(model);
  const listed = ({ x, y, z }: Vec3): number[] => (isEmpty(bounds) ? [0, 0, 0] : [x, y, z]);
  const broken = [...meshes].reduce((sum, mesh) => sum + brokenTriangles(mesh), 0);
  const brokenWarning = `Left out ${broken} ${broken === 1 ? 'triangle' : 'triangles'} with a corner that is NaN or infinite.`;
  return {
    triangles: model.parts.reduce(
      (sum, { mesh, placements }) => sum + (mesh.indices.length / 3) * placements.length,
      0,
    ),
    bounds: { min: listed(bounds.min), max: listed(bounds.max) },
    upAxis: model.upAxis,
    meshes: meshes.size,
    instances: model.parts.reduce((sum, part) => sum + part.placements.length, 0),
    materials: model.materials.length,
    textures: new Set(
      model.materials.flatMap((material) => Object.values(material.textures).map((texture) => texture.image)),
    ).size,
    lights: model.lights.length,
    cameras: model.cameras.length,
    ...(model.variants && { variants: model.variants }),
    ...(model.location && { location: model.location }),
    warnings: broken > 0 ? [...model.warnings, brokenWarning] : model.warnings,
    missingFiles: model.missingFiles,
  };
}

export function describePanorama({ width, height, data }: Panorama): PanoramaDescription {
  let peakLuminance = 0;
  for (let i = 0; i < data.length; i += 3)
    peakLuminance = Math.max(peakLuminance, luminance(vec3(data[i], data[i + 1], data[i + 2])));
  return { width, height, peakLuminance };
}

export interface PartDescription {
  readonly name: string;
  readonly path: string;
}

/** The first `most` instances of a model's parts. */
export function describeParts(model: Model, most: number): PartDescription[] {
  const { parts } = pathsOf(model);
  const listed: PartDescription[] = [];
  for (const { index, copy } of parts.all()) {
    if (listed.length === most) break;
    listed.push({ name: parts.nameOf(index, copy), path: parts.pathOf(index, copy) });
  }
  return listed;
}
