// Meshes as careless exporters leave them.
import type { Mesh } from '../../src/scene/model.ts';
import { meshOf } from './small-scenes.ts';

/** As an STL has it: every triangle with vertices of its own, and no normals. */
export const soupOf = ({ positions, indices }: Mesh): Mesh =>
  meshOf([...indices].flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]));

export function turnedOver(mesh: Mesh, isTurned: (triangle: number) => boolean): Mesh {
  return {
    ...mesh,
    indices: mesh.indices.map((vertex, i, all) => (isTurned(Math.floor(i / 3)) ? all[i + 2 - 2 * (i % 3)] : vertex)),
  };
}
