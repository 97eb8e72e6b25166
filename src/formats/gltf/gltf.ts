// glTF 2.0 and GLB. Read here because glTF-Transform lets an accessor overrun its buffer view, and nodes form a cycle.
import { kept } from '../../math/kept.ts';
import { clamp, degrees } from '../../math/scalar.ts';
import { max, mul, ZERO } from '../../math/vector.ts';
import { DEFAULT_FACTORS, type Material } from '../../scene/material.ts';
import type { Lens } from '../../scene/model.ts';
import { InputError, quoted } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { colorOf } from '../source/material.ts';
import { METRES_Y_UP, SourceScene, type SourceMesh } from '../source/scene.ts';
import { Accessors } from './accessors.ts';
import { blinkingNodes, readClips } from './animations.ts';
import { Buffers } from './buffers.ts';
import { parseGltfJson, splitGlb } from './container.ts';
import { Hierarchy } from './hierarchy.ts';
import { readMaterial } from './materials.ts';
import { shownNodes, vec3Of, type PlacedNode } from './nodes.ts';
import { NO_MATERIAL, Parts } from './parts.ts';
import { itemAt, type Gltf } from './schema.ts';
import { Textures } from './textures.ts';
import { withVariants } from './variants.ts';

const MATERIAL_EXTENSIONS = [
  'diffuse_transmission',
  'volume_scatter',
  'scatter',
  'sss',
  'anisotropy',
  'clearcoat',
  'dispersion',
  'emissive_strength',
  'ior',
  'iridescence',
  'pbrSpecularGlossiness',
  'sheen',
  'specular',
  'transmission',
  'unlit',
  'variants',
  'volume',
];
const KNOWN_EXTENSIONS = new Set([
  ...MATERIAL_EXTENSIONS.map((name) => `KHR_materials_${name}`),
  'KHR_draco_mesh_compression',
  'KHR_meshopt_compression',
  'EXT_meshopt_compression',
  'KHR_mesh_quantization',
  'EXT_mesh_gpu_instancing',
  'KHR_texture_transform',
  'KHR_texture_basisu',
  'EXT_texture_webp',
  'EXT_texture_avif',
  'MSFT_texture_dds',
  'KHR_lights_punctual',
  'KHR_node_visibility',
  'KHR_animation_pointer',
  // These have no bearing on a picture.
  'KHR_xmp',
  'KHR_xmp_json_ld',
]);

/** As glTF defines it, but seen from both sides. */
const DEFAULT_MATERIAL: Material = { ...DEFAULT_FACTORS, metallic: 1, name: 'Default', textures: {} };

function checkExtensions({ extensionsRequired, extensionsUsed }: Gltf, reading: Reading): void {
  const unknown = (names: readonly string[]): string[] =>
    names.filter((name) => !KNOWN_EXTENSIONS.has(name)).map(quoted);
  const required = unknown(extensionsRequired);
  if (required.length > 0)
    throw new InputError(`it requires the glTF extension ${required.join(' and ')}, which is not supported`);
  for (const name of unknown(extensionsUsed))
    reading.warn(`The glTF extension ${name} is not supported, and was ignored.`);
}

function lightOf(gltf: Gltf, index: number, { node, named, frame }: PlacedNode): SourceScene['lights'][number] {
  const { name, type, color, intensity, spot } = itemAt(gltf.extensions.KHR_lights_punctual.lights, index, 'light');
  const outerAngle = clamp(degrees(spot.outerConeAngle), 0, 90);
  const innerAngle = clamp(degrees(spot.innerConeAngle), 0, outerAngle);
  const light = { type, color: max(vec3Of(color), ZERO), intensity: Math.max(intensity, 0), innerAngle, outerAngle };
  return { name: name || node.name || `Light ${index + 1}`, light, node: named, frame };
}

function lensOf({ type, perspective, orthographic }: Gltf['cameras'][number]): Lens {
  if (type !== 'perspective' && orthographic?.ymag) {
    const { xmag, ymag, znear } = orthographic;
    return { projection: 'orthographic', height: 2 * Math.abs(ymag), aspect: Math.abs(xmag / ymag), near: znear };
  }
  const { yfov = 0, aspectRatio: aspect, znear: near } = perspective ?? {};
  return { projection: 'perspective', yfov, aspect, near };
}

async function readScene(gltf: Gltf, binary: Uint8Array | undefined, reading: Reading): Promise<SourceScene> {
  checkExtensions(gltf, reading);
  const buffers = new Buffers(gltf, binary, reading);
  const accessors = new Accessors(gltf, buffers);
  const scene = new SourceScene(reading, METRES_Y_UP);
  const hierarchy = new Hierarchy(gltf.nodes, scene.rig);
  const parts = new Parts(gltf, scene, hierarchy, accessors, buffers, reading);
  const nodes = shownNodes(gltf, hierarchy, blinkingNodes(gltf), scene);
  for (const [i, node] of nodes.entries()) {
    await reading.progress('Reading geometry', i / nodes.length);
    await parts.add(node);
  }

  // Only materials that are shown are read, which spares the textures of other scenes.
  const used = parts.materials;
  const textures = new Textures(gltf, buffers, reading);
  const materials: Material[] = [];
  for (const index of used) {
    await reading.progress('Reading textures', materials.length / used.length);
    materials.push(
      index === NO_MATERIAL ? DEFAULT_MATERIAL : await readMaterial(gltf.materials[index], index, textures),
    );
  }

  const [lights, cameras]: number[][] = [[], []];
  for (const placed of nodes) {
    const [light, camera] = [placed.node.extensions.KHR_lights_punctual?.light, placed.node.camera];
    if (light !== undefined) lights[scene.lights.push(lightOf(gltf, light, placed)) - 1] = light;
    if (camera === undefined || placed.frame.isHidden) continue;
    if (scene.addCamera(lensOf(itemAt(gltf.cameras, camera, 'camera')), placed.frame) !== undefined)
      cameras.push(camera);
  }
  const deformersOf = (node: number): number[] => parts.deformersOf(node);
  scene.clips.push(
    ...(await readClips(gltf, { hierarchy, deformersOf, materials: used, lights, cameras }, accessors, reading)),
  );

  const usual = { parts: parts.all.map((part) => ({ ...part, material: used.indexOf(part.material) })), materials };
  const dressed = await withVariants(gltf, usual, used, textures, reading);
  scene.variants = dressed.variants;
  for (const material of dressed.materials) scene.addMaterial(material);
  const tints = new Map<string, Material>();
  for (const { name, triangles, deformation, material, variants, copies } of dressed.parts) {
    const [geometry, meshes] = [{ triangles }, new Map<string, SourceMesh | undefined>()];
    const meshIn = (color?: readonly number[]): SourceMesh | undefined => {
      const tinted = (index: number): Material => {
        const plain = dressed.materials[index];
        const baseColor = mul(plain.baseColor, colorOf(color ?? [1]));
        return color ? kept(tints, [index, color].join(), () => ({ ...plain, baseColor })) : plain;
      };
      return kept(meshes, String(color), () =>
        scene.addMesh({ name, geometry, deformation, material: tinted(material), variants: variants?.map(tinted) }),
      );
    };
    for (const each of copies)
      each.nodes.forEach((node, copy) => scene.place(meshIn(each.colorOf?.(copy)), node, each.frameOf(copy)));
  }
  return scene;
}

export function readGltf(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  return readScene(parseGltfJson(bytes), undefined, reading);
}

export function readGlb(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  const { json, binary } = splitGlb(bytes);
  return readScene(parseGltfJson(json), binary, reading);
}
