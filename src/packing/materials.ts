// Packs materials and their textures, and tells which features they need.
import type { Feature } from '../kernels/features.ts';
import { SCENE_HEADER } from '../kernels/layouts.ts';
import { NONE } from '../kernels/layouts.ts';
import { MATERIAL, TEXTURE_ROLE } from '../kernels/materials/layout.ts';
import { PROJECTION, TEXTURE, WRAP, type TextureRecord } from '../kernels/textures/layout.ts';
import { write, type Slots } from '../math/records.ts';
import { vec3 } from '../math/vector.ts';
import { SLOT_HOLDS, TEXTURE_SLOTS, type Material, type Texture, type TextureSlot } from '../scene/material.ts';
import { featuresOf, recordOf } from './material-record.ts';
import { TexelPlan, type Plane } from './textures.ts';
import { PATTERN } from '../kernels/patterns/layout.ts';
import { AXES } from '../scene/materials/scene-material.ts';
import { noiseTable, patternFeatures, patternRecord } from './dressing/patterns.ts';

export interface PackedMaterials {
  /** Goes at slot 0 of `tables`, and leaves room there for the scene's header. */
  readonly table: Slots;
  /** Where each material starts in it. */
  readonly slots: number[];
  /** Undefined when the last ones still serve. */
  readonly texels: Slots | undefined;
  readonly features: Feature[];
  readonly warnings: string[];
}

/** One use of a texture by a material. */
interface Binding extends Plane {
  readonly texture: Texture;
  readonly role: TextureSlot;
  readonly features: readonly Feature[];
}

/** The patterns' table of noise comes first, if there is any. */
const NOISE_ADDRESS = SCENE_HEADER.slots;

const SCATTERING_SLOTS = TEXTURE_SLOTS.filter((slot) => slot !== 'emissive' && slot !== 'opacity');

function bind({ textures }: Material, slot: TextureSlot, role = slot): Binding[] {
  const texture = textures[slot];
  if (!texture) return [];
  const features: Feature[] = ['textures', `${role}Texture`];
  if (texture.uvSet === 1) features.push('secondUvSet');
  if (texture.projection) features.push('projections');
  const channels = SLOT_HOLDS[role] === 'alpha' ? 'alpha' : 'color';
  return [{ texture, role, features, image: texture.image, channels, srgb: SLOT_HOLDS[role] === 'srgb' }];
}

/** In the order that kernels expect. */
function bindingsOf(material: Material): Binding[] {
  if (material.isDecal) {
    const planes = [...bind(material, 'baseColor'), ...bind(material, 'baseColor', 'opacity')];
    return planes.map((plane) => ({ ...plane, features: ['decals'] }));
  }
  return [
    ...(material.unlit ? [] : SCATTERING_SLOTS.flatMap((slot) => bind(material, slot))),
    ...(material.alphaMode === 'opaque'
      ? []
      : [...bind(material, 'baseColor', 'opacity'), ...bind(material, 'opacity')]),
    ...bind(material, material.unlit ? 'baseColor' : 'emissive', 'emissive'),
  ];
}

export function projectionCode(projection: Texture['projection']): number {
  if (!projection) return PROJECTION.uv;
  return PROJECTION[projection.kind] + (projection.kind === 'box' ? 0 : AXES.indexOf(projection.axis));
}

const slotsOf = ({ pattern }: Material, bindings: readonly Binding[]): number =>
  MATERIAL.slots + bindings.length * TEXTURE.slots + (pattern ? PATTERN.slots : 0);

function textureRecordOf(binding: Binding, plan: TexelPlan): TextureRecord {
  const { transform, uvSet, wrapU, wrapV, filter, projection } = binding.texture;
  const [a, b, c, d, e, f] = transform.map((entry) => (Math.abs(entry) < 1e15 ? entry : 0));
  return {
    ...plan.placeOf(binding),
    transformU: vec3(a, b, c),
    transformV: vec3(d, e, f),
    uvSet,
    role: TEXTURE_ROLE[binding.role],
    srgb: Number(binding.srgb),
    wrapU: WRAP[wrapU],
    wrapV: WRAP[wrapV],
    nearest: Number(filter === 'nearest'),
    projection: projectionCode(projection),
  };
}

/** Returns the features that the material needs. */
function writeMaterial(
  table: Slots,
  slot: number,
  material: Material,
  bindings: readonly Binding[],
  plan: TexelPlan,
): Feature[] {
  const textureSlot = (index: number): number => (index < 0 ? 0 : slot + MATERIAL.slots + index * TEXTURE.slots);
  const roles = bindings.map(({ role }) => role);
  const { pattern } = material;
  const record = recordOf(material);
  write(MATERIAL, table, slot, {
    ...record,
    lightGroup: NONE,
    pattern: pattern ? textureSlot(bindings.length) : 0,
    textureCount: roles.filter((role) => role !== 'emissive' && role !== 'opacity').length,
    emissionTexture: textureSlot(roles.indexOf('emissive')),
    opacityCount: roles.filter((role) => role === 'opacity').length,
  });
  bindings.forEach((binding, index) => write(TEXTURE, table, textureSlot(index), textureRecordOf(binding, plan)));
  if (pattern) write(PATTERN, table, textureSlot(bindings.length), patternRecord(pattern, NOISE_ADDRESS));
  return [
    ...featuresOf(record),
    ...(pattern ? patternFeatures(pattern) : []),
    ...bindings.flatMap(({ features }) => features),
  ];
}

export class MaterialPacker {
  #plan: TexelPlan | undefined;

  pack(materials: readonly Material[], texelBudget?: number): PackedMaterials {
    const bindings = materials.map(bindingsOf);
    const planes = bindings.flat();
    const plan = this.#plan?.serves(planes, texelBudget) ? this.#plan : new TexelPlan(planes, texelBudget);
    const texels = plan === this.#plan ? undefined : plan.pack();
    this.#plan = plan;

    const noise = materials.some(({ pattern }) => pattern) ? noiseTable() : [];
    const size = materials.reduce((sum, material, index) => sum + slotsOf(material, bindings[index]), NOISE_ADDRESS);
    const table = new Float32Array(4 * size + noise.length);
    table.set(noise, 4 * NOISE_ADDRESS);
    const slots: number[] = [];
    const features = new Set<Feature>();
    let slot = NOISE_ADDRESS + noise.length / 4;
    materials.forEach((material, index) => {
      slots.push(slot);
      for (const feature of writeMaterial(table, slot, material, bindings[index], plan)) features.add(feature);
      slot += slotsOf(material, bindings[index]);
    });
    return { table, slots, texels, features: [...features], warnings: plan.warnings };
  }

  /** Makes the next result hold the texels, changed or not. */
  resend(): void {
    this.#plan = undefined;
  }
}
