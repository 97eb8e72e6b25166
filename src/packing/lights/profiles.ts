// Writes lights' measured beams into `tables`. Lights that share a profile share its grid.
import { NONE } from '../../kernels/layouts.ts';
import { PROFILE } from '../../kernels/lights/profile.ts';
import { write, type Slots } from '../../math/records.ts';
import { negate, normalize } from '../../math/vector.ts';
import type { PlacedLight } from '../contents.ts';
import type { SlotPlan } from '../slot-plan.ts';

export interface PlannedProfiles {
  /** NONE for a light that has none. */
  addressOf(light: PlacedLight): number;
  write(tables: Slots): void;
}

export function planProfiles(lights: readonly PlacedLight[], plan: SlotPlan): PlannedProfiles {
  const profiles = new Set(lights.flatMap(({ profile }) => profile ?? []));
  const grids = new Map([...profiles].map((profile) => [profile, plan.reserve(Math.ceil(profile.shares.length / 4))]));
  const records = new Map(lights.filter(({ profile }) => profile).map((light) => [light, plan.reserve(PROFILE.slots)]));
  return {
    addressOf: (light) => records.get(light) ?? NONE,
    write(tables) {
      for (const [{ shares }, address] of grids) tables.set(shares, 4 * address);
      for (const [
        {
          profile,
          placement: { x, y, z },
        },
        address,
      ] of records) {
        write(PROFILE, tables, address, {
          ...profile!,
          shares: grids.get(profile!)!,
          x: normalize(x),
          y: normalize(y),
          ahead: negate(normalize(z)),
        });
      }
    },
  };
}
