// Writes a small copy of the backplate, for glass to bend and tint.
import { NONE } from '../kernels/layouts.ts';
import { PROJECTION, TEXTURE, WRAP } from '../kernels/textures/layout.ts';
import { kept } from '../math/kept.ts';
import { write, type Slots } from '../math/records.ts';
import { vec3 } from '../math/vector.ts';
import type { Bitmap } from '../scene/material.ts';
import type { SlotPlan } from './slot-plan.ts';
import { TexelPlan } from './textures.ts';

/** It is sent again with every edit. */
const MOST_TEXELS = 2 ** 18;

function smallCopy(image: Bitmap) {
  const plane = { image, channels: 'color', srgb: true } as const;
  const plan = new TexelPlan([plane], MOST_TEXELS);
  return { place: plan.placeOf(plane), texels: plan.pack() };
}

const copies = new WeakMap<Bitmap, ReturnType<typeof smallCopy>>();

export function planBackplate(
  photo: Bitmap | undefined,
  plan: SlotPlan,
): { readonly address: number; write(tables: Slots): void } {
  if (!photo) return { address: NONE, write: () => {} };
  const { place, texels } = kept(copies, photo, () => smallCopy(photo));
  const address = plan.reserve(TEXTURE.slots);
  const firstTexel = plan.reserve(texels.length / 4);
  return {
    address,
    write(tables) {
      tables.set(texels, 4 * firstTexel);
      write(TEXTURE, tables, address, {
        ...place,
        firstTexel,
        transformU: vec3(1, 0, 0),
        transformV: vec3(0, 1, 0),
        uvSet: 0,
        role: NONE,
        srgb: 1,
        wrapU: WRAP.mirror,
        wrapV: WRAP.mirror,
        nearest: 0,
        projection: PROJECTION.uv,
      });
    },
  };
}
