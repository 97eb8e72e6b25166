// A furnished study as a GLB, and its sky. It has only the materials that Cycles renders in just the same way.
import { compose } from '../../src/math/matrix.ts';
import { splat, vec3, ZERO } from '../../src/math/vector.ts';
import { shapeMesh } from '../../src/scene/meshes/shapes.ts';
import { seededRandom } from '../support/chi-square.ts';
import { GltfBuilder } from '../support/formats/gltf.ts';
import { hdrOf } from '../support/formats/images.ts';
import { block, merged, STUDY } from '../support/interiors.ts';
import type { Thing } from '../support/small-scenes.ts';

const STEEL = { metallic: 1, roughness: 0.3 };
const WOOD = { baseColor: vec3(0.45, 0.26, 0.12) };

const chairAt = (x: number, z: number): Thing[] => [
  merged(block([x, 0.43, z], [x + 0.4, 0.46, z + 0.4], WOOD), block([x, 0.65, z], [x + 0.03, 0.85, z + 0.4])),
  merged(
    ...[0, 0.38].flatMap((dx) =>
      [0, 0.38].map((dz) => block([x + dx, 0, z + dz], [x + dx + 0.02, dx ? 0.43 : 0.65, z + dz + 0.02], STEEL)),
    ),
  ),
];

function bookcase(): Thing[] {
  const random = seededRandom(1);
  return [0.1, 0.5, 0.9, 1.3, 1.7].flatMap((y) => [
    block([0, y - 0.03, -2], [2.4, y, -1.7], WOOD),
    ...[vec3(0.5, 0.1, 0.08), vec3(0.1, 0.2, 0.4), vec3(0.7, 0.65, 0.5)].map((baseColor, offset) =>
      merged(
        ...Array.from({ length: 16 }, (_, index) => {
          const x = 0.05 * (3 * index + offset);
          return block([x, y, -1.99], [x + 0.045, y + 0.18 + 0.12 * random(), -1.82 + 0.08 * random()], { baseColor });
        }),
      ),
    ),
  ]);
}

const THINGS: Thing[] = [
  ...STUDY,
  ...bookcase(),
  ...[-0.5, 0.1].flatMap((z) => [...chairAt(0.1, z), ...chairAt(1.8, z)]),
  ...[-0.2, 0.2].map((z) => block([3.05, 1, z - 0.02], [3.1, 2, z + 0.02], WOOD)),
  { mesh: shapeMesh('knot'), placements: [compose(vec3(1.1, 0.92, 0), ZERO, splat(0.35))], material: STEEL },
];

function materialOf({ material = {} }: Thing, name: string): Record<string, unknown> {
  const { baseColor = splat(0.7), metallic = 0, roughness = 1, emissiveStrength } = material;
  const baseColorFactor = metallic ? [1, 1, 1, 1] : [baseColor.x, baseColor.y, baseColor.z, 1];
  return {
    name,
    doubleSided: true,
    pbrMetallicRoughness: { baseColorFactor, metallicFactor: metallic, roughnessFactor: roughness },
    ...(emissiveStrength && { emissiveFactor: [1, 1, 1] }),
    extensions: {
      KHR_materials_specular: { specularFactor: metallic },
      ...(emissiveStrength && { KHR_materials_emissive_strength: { emissiveStrength } }),
    },
  };
}

export function roomGlb(): Uint8Array {
  const file = new GltfBuilder();
  const children = THINGS.map((thing, index) => {
    const attributes = { POSITION: file.accessor(merged(thing).mesh.positions, 'VEC3') };
    const material = file.add('materials', materialOf(thing, `Material ${index}`));
    return file.add('nodes', { mesh: file.add('meshes', { primitives: [{ attributes, material }] }) });
  });
  const camera = file.add('cameras', { type: 'perspective', perspective: { yfov: 1, znear: 0.01 } });
  const rotation = [0, -Math.sin(0.45), 0, Math.cos(0.45)];
  children.push(file.add('nodes', { camera, translation: [-1.5, 1.2, 1.7], rotation }));
  file.add('scenes', { nodes: [file.add('nodes', { children })] });
  return file.glb();
}

/** Blue above and grey below, with a sun that shines in at the window. */
export function skyHdr(): Uint8Array {
  const [sun, sky, ground] = [
    [250, 230, 200, 140],
    [130, 170, 240, 130],
    [128, 128, 128, 128],
  ];
  const texelAt = (x: number, y: number): number[] => (x === 64 && y === 19 ? sun : y < 32 ? sky : ground);
  return hdrOf('-Y 64 +X 128', Array.from({ length: 128 * 64 }, (_, at) => texelAt(at % 128, at >> 7)).flat());
}
