// Displaces the pieces of one object whose materials have a user's height map, where that map's fellows lie on them.
import { projected } from '../../kernels/textures/projection.ts';
import { centerOf, transformBounds } from '../../math/bounds.ts';
import { kept } from '../../math/kept.ts';
import { determinant, invert, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { square } from '../../math/scalar.ts';
import { sum } from '../../math/statistics.ts';
import { distance, length, normalize, sub, vec3 } from '../../math/vector.ts';
import type { Bitmap, Texture } from '../../scene/material.ts';
import { ownBox } from '../../scene/meshes/model-bounds.ts';
import type { Mesh } from '../../scene/model.ts';
import type { Displacement, UserImages } from '../../scene/persistence/assets.ts';
import { projectionCode } from '../materials.ts';

export interface Relief {
  readonly texture: Texture;
  /** In metres. */
  readonly depth: number;
  /** From the mesh's first copy to rest space. */
  readonly toRest: Affine;
}

export interface Wearing {
  readonly mesh: Mesh;
  readonly relief?: Relief;
}

/** The triangles that one object's pieces share, by their sizes. */
const BUDGET = 2 ** 20;

/** The packer builds a tree for every mesh that it has not seen, so each piece keeps its latest. */
const made = new WeakMap<Bitmap, WeakMap<Mesh, Map<string, { key: string; mesh: Mesh }>>>();

function placesOn(mesh: Mesh, { texture: { projection, transform }, toRest }: Relief): Displacement['placesOf'] {
  if (!projection) return undefined;
  const box = transformBounds(toRest, ownBox(mesh));
  const [center, { x, y, z }] = [centerOf(box), invert(toRest)];
  const halfSize = sub(box.max, center);
  const forNormals = { ...toRest, x: vec3(x.x, y.x, z.x), y: vec3(x.y, y.y, z.y), z: vec3(x.z, y.z, z.z) };
  const record = { projection: projectionCode(projection), transformU: vec3(transform[0], transform[1], transform[2]) };
  const sides = projection.kind === 'box' ? [0, 1, 2] : [0];
  return (point, facing) => {
    const [position, normal] = [transformPoint(toRest, point), normalize(transformVector(forNormals, facing))];
    return sides.map((side) => projected({ position, normal, center, halfSize }, record, side));
  };
}

function areaOf({ mesh, relief }: Wearing): number {
  if (!relief) return 0;
  const { min, max } = transformBounds(relief.toRest, ownBox(mesh));
  return square(distance(min, max));
}

export function displacedMeshes(objectId: string, pieces: readonly Wearing[], images: UserImages | undefined): Mesh[] {
  const whole = sum(pieces, areaOf);
  return pieces.map((piece, index) => {
    const { mesh, relief } = piece;
    if (!relief || !images || determinant(relief.toRest) === 0) return mesh;
    const { texture, depth, toRest } = relief;
    const { image, ...placing } = texture;
    const triangles = BUDGET * 2 ** Math.floor(Math.log2(areaOf(piece) / whole));
    const latest = kept(
      kept(made, image, () => new WeakMap()),
      mesh,
      () => new Map(),
    );
    const [slot, key] = [`${objectId} ${index}`, JSON.stringify([placing, depth, toRest, triangles])];
    if (latest.get(slot)?.key !== key) {
      const stretch = vec3(length(toRest.x), length(toRest.y), length(toRest.z));
      const placesOf = placesOn(mesh, relief);
      latest.set(slot, { key, mesh: images.displaced(mesh, { texture, depth, stretch, triangles, placesOf }) });
    }
    return latest.get(slot)!.mesh;
  });
}
