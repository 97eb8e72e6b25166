// The parts of a glTF's JSON that Raystep needs, checked and with glTF's defaults filled in.
import * as z from 'zod/mini';
import { InputError } from '../errors.ts';

const count = z.int().check(z.gte(0));
const index = z.optional(count);
const number = (fallback: number) => z._default(z.number(), fallback);
const numbers = (length: number) => z.array(z.number()).check(z.minLength(length));
const vector = (...fallback: number[]) => z._default(numbers(fallback.length), fallback);
const list = <Item extends z.ZodMiniType>(item: Item) => z._default(z.array(item), []);
const maybe = <Shape extends z.core.$ZodLooseShape>(shape: Shape) => z.optional(z.object(shape));
/** An object whose absence means the same as an empty one. */
const group = <Shape extends z.core.$ZodLooseShape>(shape: Shape) => z.prefault(z.object(shape), {} as never);
const name = z.catch(z.string(), '');
const attributes = z.record(z.string(), count);

const componentType = z.literal([5120, 5121, 5122, 5123, 5124, 5125, 5126]);
const slice = { bufferView: count, byteOffset: z._default(count, 0) };

const accessor = z.object({
  ...slice,
  bufferView: index,
  componentType,
  normalized: z._default(z.boolean(), false),
  count,
  type: z.enum(['SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4']),
  sparse: maybe({ count, indices: z.object({ ...slice, componentType }), values: z.object(slice) }),
});

const range = { buffer: count, byteOffset: z._default(count, 0), byteLength: count };
const meshopt = z.object({
  ...range,
  byteStride: count,
  count,
  mode: z.string(),
  filter: z._default(z.string(), 'NONE'),
});
const bufferView = z.object({
  ...range,
  byteStride: index,
  extensions: group({ EXT_meshopt_compression: z.optional(meshopt), KHR_meshopt_compression: z.optional(meshopt) }),
});

const primitive = z.object({
  attributes,
  indices: index,
  material: index,
  mode: z._default(z.literal([0, 1, 2, 3, 4, 5, 6]), 4),
  targets: list(attributes),
  extensions: group({
    KHR_draco_mesh_compression: maybe({ bufferView: count, attributes }),
    KHR_materials_variants: group({
      mappings: list(z.object({ material: count, variants: z.catch(list(count), []) })),
    }),
  }),
});

const node = z.object({
  name,
  children: list(count),
  matrix: z.optional(numbers(16)),
  translation: vector(0, 0, 0),
  rotation: vector(0, 0, 0, 1),
  scale: vector(1, 1, 1),
  mesh: index,
  skin: index,
  camera: index,
  weights: z.optional(numbers(0)),
  extensions: group({
    KHR_lights_punctual: maybe({ light: count }),
    KHR_node_visibility: group({ visible: z._default(z.boolean(), true) }),
    EXT_mesh_gpu_instancing: maybe({ attributes }),
  }),
});

const textureInfo = maybe({
  /** Some exporters write -1 for none. */
  index: z.int(),
  texCoord: z._default(count, 0),
  scale: number(1),
  extensions: group({
    KHR_texture_transform: group({ offset: vector(0, 0), rotation: number(0), scale: vector(1, 1), texCoord: index }),
  }),
});

const color = z.optional(numbers(3));
const scatter = maybe({
  multiscatterColorFactor: color,
  multiscatterColor: color,
  scatterColor: color,
  multiscatterColorTexture: textureInfo,
  scatterStrengthFactor: z.optional(z.number()),
  scatterDistance: number(0),
  scatterAnisotropy: number(0),
});

const materialExtensions = group({
  KHR_materials_unlit: maybe({}),
  KHR_materials_emissive_strength: group({ emissiveStrength: number(1) }),
  KHR_materials_ior: group({ ior: number(1.5) }),
  KHR_materials_dispersion: group({ dispersion: number(0) }),
  KHR_materials_transmission: group({ transmissionFactor: number(0), transmissionTexture: textureInfo }),
  KHR_materials_volume: group({
    thicknessFactor: number(0),
    attenuationDistance: number(0),
    attenuationColor: vector(1, 1, 1),
  }),
  KHR_materials_diffuse_transmission: group({
    diffuseTransmissionFactor: number(0),
    diffuseTransmissionTexture: textureInfo,
    diffuseTransmissionColorFactor: vector(1, 1, 1),
    diffuseTransmissionColorTexture: textureInfo,
  }),
  // One draft under three names, whose colour has had three too.
  KHR_materials_volume_scatter: scatter,
  KHR_materials_scatter: scatter,
  KHR_materials_sss: scatter,
  KHR_materials_anisotropy: group({
    anisotropyStrength: number(0),
    anisotropyRotation: number(0),
    anisotropyTexture: textureInfo,
  }),
  KHR_materials_specular: group({
    specularFactor: number(1),
    specularTexture: textureInfo,
    specularColorFactor: vector(1, 1, 1),
    specularColorTexture: textureInfo,
  }),
  KHR_materials_clearcoat: group({
    clearcoatFactor: number(0),
    clearcoatTexture: textureInfo,
    clearcoatNormalTexture: textureInfo,
    clearcoatRoughnessFactor: number(0),
    clearcoatRoughnessTexture: textureInfo,
  }),
  KHR_materials_sheen: group({
    sheenColorFactor: vector(0, 0, 0),
    sheenColorTexture: textureInfo,
    sheenRoughnessFactor: number(0),
    sheenRoughnessTexture: textureInfo,
  }),
  KHR_materials_iridescence: group({
    iridescenceFactor: number(0),
    iridescenceTexture: textureInfo,
    iridescenceIor: number(1.3),
    iridescenceThicknessMinimum: number(100),
    iridescenceThicknessMaximum: number(400),
    iridescenceThicknessTexture: textureInfo,
  }),
  KHR_materials_pbrSpecularGlossiness: maybe({
    diffuseFactor: vector(1, 1, 1, 1),
    diffuseTexture: textureInfo,
    specularFactor: vector(1, 1, 1),
    glossinessFactor: number(1),
    specularGlossinessTexture: textureInfo,
  }),
});

const material = z.object({
  name,
  pbrMetallicRoughness: group({
    baseColorFactor: z._default(numbers(3), [1, 1, 1, 1]),
    baseColorTexture: textureInfo,
    metallicFactor: number(1),
    roughnessFactor: number(1),
    metallicRoughnessTexture: textureInfo,
  }),
  normalTexture: textureInfo,
  emissiveFactor: vector(0, 0, 0),
  emissiveTexture: textureInfo,
  alphaMode: z._default(z.pipe(z.string().check(z.toLowerCase()), z.enum(['opaque', 'mask', 'blend'])), 'opaque'),
  alphaCutoff: number(0.5),
  doubleSided: z._default(z.boolean(), false),
  extensions: materialExtensions,
});

const light = z.object({
  name,
  type: z.enum(['point', 'spot', 'directional']),
  color: vector(1, 1, 1),
  intensity: number(1),
  spot: group({ innerConeAngle: number(0), outerConeAngle: number(Math.PI / 4) }),
});

/**
 * Lenient, since a fault here must not keep the model from opening. The index that stands in for a bad one is of
 * nothing, and is reported.
 */
const reference = z.catch(count, Number.MAX_SAFE_INTEGER);
const animation = z.object({
  name,
  channels: z.catch(
    list(
      z.object({
        sampler: reference,
        target: group({
          node: z.catch(index, undefined),
          path: name,
          extensions: group({ KHR_animation_pointer: group({ pointer: name }) }),
        }),
      }),
    ),
    [],
  ),
  samplers: z.catch(
    list(
      z.object({
        input: reference,
        output: reference,
        interpolation: z.catch(z.enum(['LINEAR', 'STEP', 'CUBICSPLINE']), 'LINEAR'),
      }),
    ),
    [],
  ),
});

const imageSource = group({ source: index });
const texture = z.object({
  source: index,
  sampler: z.optional(z.int()),
  extensions: group({
    KHR_texture_basisu: imageSource,
    EXT_texture_webp: imageSource,
    EXT_texture_avif: imageSource,
    MSFT_texture_dds: imageSource,
  }),
});

const gltf = z.object({
  extensionsUsed: list(z.string()),
  extensionsRequired: list(z.string()),
  scene: index,
  scenes: list(z.object({ nodes: list(count) })),
  nodes: list(node),
  meshes: list(z.object({ name, primitives: list(primitive), weights: list(z.number()) })),
  skins: list(z.object({ joints: list(count), inverseBindMatrices: index })),
  cameras: list(
    z.object({
      type: z.optional(z.string()),
      perspective: maybe({ yfov: number(0), aspectRatio: number(0), znear: number(0) }),
      orthographic: maybe({ xmag: number(0), ymag: number(0), znear: number(0) }),
    }),
  ),
  animations: z.catch(list(animation), []),
  accessors: list(accessor),
  bufferViews: list(bufferView),
  buffers: list(z.object({ uri: z.optional(z.string()) })),
  materials: list(material),
  textures: list(texture),
  samplers: list(z.object({ magFilter: number(0), wrapS: number(0), wrapT: number(0) })),
  images: list(z.object({ name, uri: z.optional(z.string()), bufferView: index })),
  extensions: group({
    KHR_lights_punctual: group({ lights: list(light) }),
    KHR_materials_variants: group({ variants: z.catch(list(z.object({ name })), []) }),
  }),
});

export type Gltf = z.infer<typeof gltf>;
export type GltfAccessor = z.infer<typeof accessor>;
export type GltfAnimation = z.infer<typeof animation>;
export type GltfMaterial = z.infer<typeof material>;
export type GltfNode = z.infer<typeof node>;
export type GltfPrimitive = z.infer<typeof primitive>;
export type MeshoptView = z.infer<typeof meshopt>;
export type TextureInfo = NonNullable<z.infer<typeof textureInfo>>;

export function checkGltf(json: unknown): Gltf {
  const result = gltf.safeParse(json);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const place = issue.path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);
  const fault =
    issue.code === 'invalid_type'
      ? `is missing or is not of type ${issue.expected}`
      : 'has a value that glTF does not allow';
  throw new InputError(`${place} ${fault}`);
}

/** Follows one of the indices that hold a glTF together. */
export function itemAt<Item>(items: readonly Item[], at: number, kind: string): Item {
  if (at < items.length) return items[at];
  throw new InputError(`it refers to ${kind} ${at}, but has only ${items.length}`);
}
