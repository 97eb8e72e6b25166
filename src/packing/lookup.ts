// The `lookup` buffer, which is the same for every scene.
import { FIELD } from '../kernels/guiding/field.ts';
import { KEY_COUNT } from '../kernels/sampler.ts';
import type { Slots } from '../math/records.ts';
import { SAMPLER_POINT_SLOTS, writeSamplerKeys, writeSamplerPoints } from './sampler-table.ts';
import { scatteringTables } from './scattering-tables.ts';
import { SlotPlan } from './slot-plan.ts';

export interface PackedLookup {
  readonly lookup: Slots;
  readonly header: { readonly samplerPoints: number; readonly samplerKeys: number };
}

export function packLookup(): PackedLookup {
  const scattering = scatteringTables();
  const plan = new SlotPlan('lookup tables');
  plan.reserve(Math.ceil(scattering.length / 4));
  const header = { samplerPoints: plan.reserve(SAMPLER_POINT_SLOTS), samplerKeys: plan.reserve(KEY_COUNT) };
  plan.reserve(FIELD.slots);
  const lookup = plan.allocate();
  lookup.set(scattering);
  writeSamplerPoints(lookup, header.samplerPoints);
  writeSamplerKeys(lookup, header.samplerKeys);
  return { lookup, header };
}
