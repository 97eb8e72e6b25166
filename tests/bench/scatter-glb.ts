// A field of small pyramids as a GLB, each turned and sized in its own way, through EXT_mesh_gpu_instancing.
import { GltfBuilder } from '../support/formats/gltf.ts';

const PYRAMID = {
  positions: [0, 1, 0, -0.4, 0, -0.4, -0.4, 0, 0.4, 0.4, 0, 0.4, 0.4, 0, -0.4],
  indices: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1, 1, 3, 2, 1, 4, 3],
};

export function scatterGlb(instances: number): Uint8Array {
  const side = Math.ceil(Math.sqrt(instances));
  const [translations, rotations, scales] = [3, 4, 3].map((size) => new Float32Array(size * instances));
  for (let i = 0; i < instances; i++) {
    const [turn, lean] = [i * 2.4, 0.3 * Math.sin(i)];
    translations.set([i % side, 0, Math.floor(i / side)], 3 * i);
    rotations.set([Math.sin(lean), Math.cos(lean) * Math.sin(turn), 0, Math.cos(lean) * Math.cos(turn)], 4 * i);
    scales.fill(0.75 + 0.25 * Math.cos(7 * i), 3 * i, 3 * i + 3);
  }
  const file = new GltfBuilder();
  const primitive = {
    attributes: { POSITION: file.accessor(PYRAMID.positions, 'VEC3') },
    indices: file.accessor(Uint16Array.from(PYRAMID.indices), 'SCALAR'),
  };
  const attributes = {
    TRANSLATION: file.accessor(translations, 'VEC3'),
    ROTATION: file.accessor(rotations, 'VEC4'),
    SCALE: file.accessor(scales, 'VEC3'),
  };
  file.add('nodes', {
    mesh: file.add('meshes', { primitives: [primitive] }),
    extensions: { EXT_mesh_gpu_instancing: { attributes } },
  });
  return file.glb();
}
