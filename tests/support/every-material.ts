// A glTF file of balls that between them use every material extension and every texture slot.
import { encodePng } from '../../src/formats/write-image.ts';
import { bitmapOf } from './materials.ts';
import { ball } from './small-scenes.ts';

const COLOR = { index: 0 };
const BUMPS = { index: 1 };
const TURNED = { index: 0, texCoord: 1, extensions: { KHR_texture_transform: { rotation: 0.4, scale: [2, 3] } } };

const surface = (metallicFactor: number, roughnessFactor: number, rest = {}): object => ({
  pbrMetallicRoughness: { metallicFactor, roughnessFactor, ...rest },
});
const using = (extensions: Record<string, object>): object => ({
  extensions: Object.fromEntries(Object.entries(extensions).map(([name, fields]) => [`KHR_materials_${name}`, fields])),
});
const VOLUME = { thicknessFactor: 1, attenuationColor: [0.5, 0.8, 0.9], attenuationDistance: 2 };

const MATERIALS = [
  { ...surface(1, 0.6, { baseColorTexture: TURNED, metallicRoughnessTexture: COLOR }), normalTexture: BUMPS },
  { ...surface(1, 0.04), ...using({ anisotropy: { anisotropyStrength: 0.8, anisotropyRotation: 1, anisotropyTexture: COLOR } }) },
  { ...surface(0, 0.05), ...using({ specular: { specularTexture: COLOR, specularColorTexture: COLOR }, ior: { ior: 2 } }) },
  { ...surface(0, 0), ...using({ transmission: { transmissionFactor: 1 }, volume: VOLUME, dispersion: { dispersion: 2 } }) },
  { ...surface(0, 0.4), ...using({ transmission: { transmissionFactor: 1 }, volume: VOLUME }) },
  { ...surface(0, 0.3), ...using({ transmission: { transmissionFactor: 1, transmissionTexture: COLOR } }) },
  using({
    clearcoat: { clearcoatFactor: 1, clearcoatTexture: COLOR, clearcoatRoughnessFactor: 0.2, clearcoatRoughnessTexture: COLOR, clearcoatNormalTexture: BUMPS },
  }),
  {
    ...surface(0, 1, { baseColorFactor: [0.1, 0, 0.1, 1] }),
    ...using({ sheen: { sheenColorFactor: [1, 1, 1], sheenColorTexture: COLOR, sheenRoughnessFactor: 0.6, sheenRoughnessTexture: COLOR } }),
  },
  {
    ...surface(1, 0.2, { baseColorFactor: [0.3, 0.3, 0.3, 1] }),
    ...using({ iridescence: { iridescenceFactor: 1, iridescenceTexture: COLOR, iridescenceThicknessTexture: COLOR } }),
  },
  { ...surface(0, 1, { baseColorTexture: COLOR }), alphaMode: 'BLEND', ...using({ unlit: {} }) },
  { ...surface(0, 1, { baseColorTexture: TURNED }), alphaMode: 'MASK', alphaCutoff: 0.7, doubleSided: true },
  { ...surface(0, 1), emissiveFactor: [1, 1, 1], emissiveTexture: TURNED, ...using({ emissive_strength: { emissiveStrength: 3 } }) },
];

const dataUri = (data: ArrayBufferView): string =>
  `data:application/octet-stream;base64,${Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64')}`;

function ballGeometry(): object {
  const { positions, indices } = ball(24);
  const count = positions.length / 3;
  const uvs = (first: number): Float32Array => Float32Array.from({ length: 2 * count }, (_, i) => positions[3 * (i >> 1) + ((first + (i & 1)) % 3)]);
  const arrays = [positions, uvs(0), uvs(2), positions.map((value) => 0.9 + 0.1 * value), indices];
  const accessors = ['VEC3', 'VEC2', 'VEC2', 'VEC3'].map((type, bufferView) => ({ bufferView, type, count, componentType: 5126 }));
  const attributes = { POSITION: 0, NORMAL: 0, TEXCOORD_0: 1, TEXCOORD_1: 2, COLOR_0: 3 };
  return {
    buffers: arrays.map((array) => ({ uri: dataUri(array), byteLength: array.byteLength })),
    bufferViews: arrays.map(({ byteLength }, buffer) => ({ buffer, byteLength })),
    accessors: [...accessors, { bufferView: 4, type: 'SCALAR', count: indices.length, componentType: 5125 }],
    meshes: MATERIALS.map((_, material) => ({ primitives: [{ attributes, indices: 4, material }] })),
  };
}

/** Four balls across and three up, filling the view of a 4:3 picture. */
export async function everyMaterialGltf(): Promise<string> {
  const colors = bitmapOf(7, 5, (x, y) => [80 + 29 * x, 255 - 40 * y, 120 + 130 * ((x + y) % 2), 255 - 15 * (x + y)]);
  const bumps = bitmapOf(4, 4, (x, y) => [90 + 76 * (x % 2), 90 + 76 * (y % 2), 240, 255]);
  const balls = MATERIALS.map((_, mesh) => ({ mesh, translation: [2.2 * (mesh % 4) - 3.3, 2.2 - 2.2 * Math.floor(mesh / 4), 0] }));
  const nodes = [...balls, { camera: 0, translation: [0, 0, 20] }];
  return JSON.stringify({
    asset: { version: '2.0' },
    ...ballGeometry(),
    materials: MATERIALS,
    images: await Promise.all([colors, bumps].map(async (image) => ({ uri: dataUri(await encodePng(image)) }))),
    samplers: [{ wrapS: 33648 }],
    textures: [{ source: 0, sampler: 0 }, { source: 1 }],
    cameras: [{ type: 'perspective', perspective: { yfov: 0.33, znear: 1 } }],
    nodes,
    scenes: [{ nodes: nodes.map((_, index) => index) }],
  });
}
