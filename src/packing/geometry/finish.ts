// What is done to meshes without normals before they are traced: their winding is mended where it would show, and they
// are smoothed if asked.
import type { ModelObject } from '../../scene/document.ts';
import type { MaterialFactors } from '../../scene/material.ts';
import type { Mesh, Part } from '../../scene/model.ts';
import { smoothed } from '../../scene/topology/smoothing.ts';
import { rewound } from '../../scene/topology/winding.ts';

interface Smoothing {
  readonly meshes: readonly Mesh[];
  readonly degrees: number;
  readonly results: readonly Mesh[];
}

// Results are kept, because the packer builds a tree for every mesh that it has not seen.
const rewindings = new WeakMap<Mesh, Mesh>();
/** By the first of the meshes, and then by object: each holds on to its latest alone. */
const smoothings = new WeakMap<Mesh, Map<string, Smoothing>>();

function mended(mesh: Mesh): Mesh {
  if (!rewindings.has(mesh)) {
    const atRest = mesh.poseOf?.indices === mesh.indices ? mended(mesh.poseOf) : undefined;
    rewindings.set(mesh, atRest ? { ...mesh, indices: atRest.indices, poseOf: atRest } : rewound(mesh));
  }
  return rewindings.get(mesh)!;
}

function smoothedFor(objectId: string, meshes: readonly Mesh[], degrees: number): readonly Mesh[] {
  const known = smoothings.get(meshes[0]) ?? new Map<string, Smoothing>();
  const isSame = (other: Smoothing): boolean =>
    other.degrees === degrees &&
    other.meshes.length === meshes.length &&
    other.meshes.every((mesh, i) => mesh === meshes[i]);
  const smoothing = [...known.values()].find(isSame) ?? {
    meshes,
    degrees,
    results: smoothed(meshes.map(mended), degrees),
  };
  smoothings.set(meshes[0], known.set(objectId, smoothing));
  return smoothing.results;
}

/** Meshes that are first shown at the same place may be pieces of one surface. */
function byPlace(parts: readonly Part[]): Mesh[][] {
  const places = new Map(parts.toReversed().map(({ mesh, placements }) => [mesh, JSON.stringify(placements[0])]));
  const groups = new Map<string, Mesh[]>();
  for (const [mesh, place] of places) (groups.get(place) ?? groups.set(place, []).get(place)!).push(mesh);
  return [...groups.values()];
}

/** A flat, opaque surface that is seen from both sides looks the same however it is wound. */
const showsWinding = ({ doubleSided, solid, transmission }: MaterialFactors): boolean =>
  !doubleSided || (solid && transmission > 0);

/** The mesh to trace for each of an object's parts. `materials` have had its edits. */
export function finishedMeshes(
  { id, smooth = 0 }: ModelObject,
  parts: readonly Part[],
  materials: readonly MaterialFactors[],
): Mesh[] {
  const flat = parts.filter(({ mesh }) => !mesh.normals);
  const finished = new Map<Mesh, Mesh>();
  if (smooth > 0) {
    for (const meshes of byPlace(flat))
      smoothedFor(id, meshes, smooth).forEach((result, i) => finished.set(meshes[i], result));
  } else {
    for (const { mesh, material } of flat) if (showsWinding(materials[material])) finished.set(mesh, mended(mesh));
  }
  return parts.map(({ mesh }) => finished.get(mesh) ?? mesh);
}
