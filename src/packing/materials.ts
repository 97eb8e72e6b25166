// Packs materials and their textures, and tells which features they need.
import type { Feature } from '../kernels/features.ts';
import { SCENE_HEADER } from '../kernels/layouts.ts';
import { MATERIAL, TEXTURE_ROLE } from '../kernels/materials/layout.ts';
import { TEXTURE, WRAP, type TextureRecord } from '../kernels/textures/layout.ts';
import { write, type Slots } from '../math/records.ts';
import { vec3 } from '../math/vector.ts';
import { SLOT_HOLDS, TEXTURE_SLOTS, type Material, type Texture, type TextureSlot } from '../scene/material.ts';
import { featuresOf, recordOf } from './material-record.ts';
import { TexelPlan, type Plane } from './textures.ts';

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

const SCATTERING_SLOTS = TEXTURE_SLOTS.filter((slot) => slot !== 'emissive' && slot !== 'opacity');

function bind({ textures }: Material, slot: TextureSlot, role = slot): Binding[] {
  const texture = textures[slot];
  if (!texture) return [];
  const features: Feature[] = ['textures', `${role}Texture`];
  if (texture.uvSet === 1) features.push('secondUvSet');
  const channels = SLOT_HOLDS[role] === 'alpha' ? 'alpha' : 'color';
  return [{ texture, role, features, image: texture.image, channels, srgb: SLOT_HOLDS[role] === 'srgb' }];
}

/** In the order that kernels expect. */
function bindingsOf(material: Material): Binding[] {
  return [
    ...(material.unlit ? [] : SCATTERING_SLOTS.flatMap((slot) => bind(material, slot))),
    ...(material.alphaMode === 'opaque'
      ? []
      : [...bind(material, 'baseColor', 'opacity'), ...bind(material, 'opacity')]),
    ...bind(material, material.unlit ? 'baseColor' : 'emissive', 'emissive'),
  ];
}

function textureRecordOf(binding: Binding, plan: TexelPlan): TextureRecord {
  const { transform, uvSet, wrapU, wrapV, filter } = binding.texture;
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
  const record = recordOf(material);
  write(MATERIAL, table, slot, {
    ...record,
    textureCount: roles.filter((role) => role !== 'emissive' && role !== 'opacity').length,
    emissionTexture: textureSlot(roles.indexOf('emissive')),
    opacityCount: roles.filter((role) => role === 'opacity').length,
  });
  bindings.forEach((binding, index) => write(TEXTURE, table, textureSlot(index), textureRecordOf(binding, plan)));
  return [...featuresOf(record), ...bindings.flatMap(({ features }) => features)];
}

export class MaterialPacker {
  #plan: TexelPlan | undefined;

  pack(materials: readonly Material[], texelBudget?: number): PackedMaterials {
    const bindings = materials.map(bindingsOf);
    const planes = bindings.flat();
    const plan = this.#plan?.serves(planes, texelBudget) ? this.#plan : new TexelPlan(planes, texelBudget);
    const texels = plan === this.#plan ? undefined : plan.pack();
    this.#plan = plan;

    const table = new Float32Array(
      4 * (SCENE_HEADER.slots + materials.length * MATERIAL.slots + planes.length * TEXTURE.slots),
    );
    const slots: number[] = [];
    const features = new Set<Feature>();
    let slot = SCENE_HEADER.slots;
    materials.forEach((material, index) => {
      slots.push(slot);
      for (const feature of writeMaterial(table, slot, material, bindings[index], plan)) features.add(feature);
      slot += MATERIAL.slots + bindings[index].length * TEXTURE.slots;
    });
    return { table, slots, texels, features: [...features], warnings: plan.warnings };
  }

  /** Makes the next result hold the texels, changed or not. */
  resend(): void {
    this.#plan = undefined;
  }
}
