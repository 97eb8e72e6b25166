// Gives MikkTSpace's tangents to meshes that need some and have none. Normal maps are baked against these, and glTF
// asks for them.
import { addScaled, dot, normalize, scale, vec3 } from '../../math/vector.ts';
import type { Material, Texture } from '../../scene/material.ts';
import type { Mesh, Model } from '../../scene/model.ts';
import { deformedMesh } from '../../scene/motion/deform.ts';
import type { Deformer, MorphTarget, Motion } from '../../scene/motion/motion.ts';
import { nodePlacements } from '../../scene/motion/nodes.ts';
import { edgeVector } from '../../scene/topology/edges.ts';
import { gathered, withCornerValues } from '../../scene/meshes/vertices.ts';
import type { Reading } from '../reading/reading.ts';

type Generator = (mesh: Mesh) => ReturnType<typeof withCornerValues>;

/** How many triangles are asked which way a file's tangents run. */
const VOTERS = 256;

async function loadGenerator(): Promise<Generator> {
  const { MeshoptTangents } = await import('meshoptimizer/tangents');
  await MeshoptTangents.ready;
  return (mesh) => {
    const tangents = MeshoptTangents.generateTangents(mesh.indices, mesh.positions, 3, mesh.normals!, 3, mesh.uv0!, 2, [
      'Compatible',
      'ZeroFallback',
    ]);
    // Its bitangent runs along v, and glTF's against it, up the image.
    for (let at = 3; at < tangents.length; at += 4) tangents[at] = -tangents[at];
    return withCornerValues(mesh, 'tangents', tangents);
  };
}

/** How well the stored tangents, and their handedness, agree with the UVs under a transform. */
function agreement(mesh: Mesh, [a, b, , d, e]: Texture['transform']): number {
  const { indices, uv0: uvs = [], tangents = [] } = mesh;
  let sum = 0;
  for (let corner = 0; corner < indices.length; corner += 3 * Math.ceil(indices.length / 3 / VOTERS)) {
    const [first, second] = [0, 1].map((edge) => {
      const [u, v] = [0, 1].map((k) => uvs[2 * indices[corner + edge + 1] + k] - uvs[2 * indices[corner + edge] + k]);
      return { along: edgeVector(mesh, corner + edge), u: a * u + b * v, v: d * u + e * v };
    });
    const winding = Math.sign(first.u * second.v - first.v * second.u);
    const alongU = scale(normalize(addScaled(scale(first.along, second.v), second.along, -first.v)), winding);
    const [x, y, z, handedness] = tangents.slice(4 * indices[corner], 4 * indices[corner] + 4);
    sum += dot(alongU, vec3(x, y, z)) - winding * handedness || 0;
  }
  return sum;
}

/** Kernels turn a map's directions with its transform, so tangents that were stored already turned are made anew. */
function needsTangents(mesh: Mesh, { textures, anisotropy }: Material): boolean {
  const map = textures.normal ?? textures.anisotropy ?? textures.clearcoatNormal;
  if (!mesh.normals || !mesh.uv0 || mesh.indices.length === 0 || !(map || anisotropy > 0)) return false;
  if (!mesh.tangents) return true;
  if (!map || map.uvSet !== 0) return false;
  const [a, b, , d, e] = map.transform;
  const isTurned = a < 0 || e < 0 || b !== 0 || d !== 0;
  return isTurned && agreement(mesh, map.transform) > agreement(mesh, [1, 0, 0, 0, 1, 0]) + 0.01;
}

function movedTarget(target: MorphTarget, sources: Uint32Array): MorphTarget {
  const rows = target.vertices && new Map(Array.from(target.vertices, (vertex, row) => [vertex, row]));
  const vertices = rows && sources.map((_, vertex) => vertex).filter((vertex) => rows.has(sources[vertex]));
  const from = vertices?.map((vertex) => rows!.get(sources[vertex])!) ?? sources;
  const [positions, normals] = [target.positions, target.normals].map(
    (offsets) => offsets && gathered(offsets, 3, from),
  );
  return { weight: target.weight, positions, normals, vertices };
}

function deformerWithTangents(deformer: Deformer, generate: Generator): Deformer {
  const { mesh, sources } = generate(deformer.mesh);
  const { skin, targets } = deformer;
  const moved = skin && {
    ...skin,
    indices: gathered(skin.indices, skin.perVertex, sources),
    weights: gathered(skin.weights, skin.perVertex, sources),
  };
  return { ...deformer, mesh, skin: moved, targets: targets?.map((target) => movedTarget(target, sources)) };
}

/** Those whose vertices a clip sets one by one. They keep to the triangles' own tangents, which follow them. */
function keyedByVertex(motion: Motion | undefined): Set<number | undefined> {
  const targets = motion?.clips.flatMap(({ tracks }) => tracks.map(({ target }) => target)) ?? [];
  return new Set(
    targets.filter(({ kind, property }) => kind === 'deformer' && property !== 'weights').map(({ index }) => index),
  );
}

export async function withTangents<Content extends Pick<Model, 'parts' | 'materials' | 'motion'>>(
  content: Content,
  reading: Reading,
): Promise<Content> {
  const { parts, materials, motion } = content;
  const keyed = keyedByVertex(motion);
  const wanting = parts.filter(
    ({ mesh, material, deformer }) => !keyed.has(deformer) && needsTangents(mesh, materials[material]),
  );
  if (wanting.length === 0) return content;

  const generate = await loadGenerator();
  const deformers = [...(motion?.deformers ?? [])];
  const placements = nodePlacements(motion?.nodes ?? []);
  const made = new Map<Mesh | number, Mesh>();
  for (const [i, { mesh, deformer }] of wanting.entries()) {
    await reading.progress('Working out tangents', i / wanting.length);
    if (made.has(deformer ?? mesh)) continue;
    if (deformer !== undefined) deformers[deformer] = deformerWithTangents(deformers[deformer], generate);
    made.set(
      deformer ?? mesh,
      deformer === undefined ? generate(mesh).mesh : deformedMesh(deformers[deformer], placements),
    );
  }
  const finished = parts.map((part) => ({ ...part, mesh: made.get(part.deformer ?? part.mesh) ?? part.mesh }));
  return { ...content, parts: finished, ...(motion && { motion: { ...motion, deformers } }) };
}
