// Turns point, spot and directional lights into the records that kernels read.
import { NONE, type DIRECTIONAL_LIGHT } from '../../kernels/layouts.ts';
import type { RecordOf } from '../../math/records.ts';
import { radians } from '../../math/scalar.ts';
import { luminance, negate, normalize, scale, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import type { PlacedLight } from '../contents.ts';
import type { LocalLight } from './light-tree.ts';
import type { PlannedProfiles } from './profiles.ts';

export interface PunctualLights {
  readonly local: readonly LocalLight[];
  readonly directional: readonly RecordOf<typeof DIRECTIONAL_LIGHT>[];
  /** The directional lights' irradiance, as luminance. */
  readonly directionalPower: number;
}

const powerOf = ({ light }: PlacedLight): number => luminance(light.color) * light.intensity;

function localLight(placed: PlacedLight, origin: Vec3, profile: number, group: number): LocalLight {
  const { light, placement } = placed;
  const position = sub(placement.translation, origin);
  const spot = light.type === 'spot';
  const direction = spot ? negate(normalize(placement.z)) : ZERO;
  const cosOuter = Math.cos(radians(light.outerAngle));
  const coneScale = spot ? 1 / Math.max(Math.cos(radians(light.innerAngle)) - cosOuter, 0.001) : 0;
  const coneOffset = spot ? -cosOuter * coneScale : 1;
  return {
    bounds: { min: position, max: position },
    // The tree takes a light with no axis to shine half as much in any one direction.
    intensity: powerOf(placed) * (spot ? 1 : 2),
    axis: direction,
    twoSided: 0,
    record: {
      instance: NONE,
      firstTriangle: 0,
      count: 0,
      position,
      direction,
      coneScale,
      coneOffset,
      intensity: scale(light.color, light.intensity),
      profile,
      group,
    },
    run: NONE,
  };
}

export function punctualLights(
  lights: readonly PlacedLight[],
  origin: Vec3,
  profiles: PlannedProfiles,
  groups: ReadonlyMap<PlacedLight, number>,
): PunctualLights {
  const lit = lights.filter((placed) => powerOf(placed) > 0);
  const distant = lit.filter(({ light }) => light.type === 'directional');
  const directionalPower = distant.reduce((sum, placed) => sum + powerOf(placed), 0);
  return {
    local: lit
      .filter(({ light }) => light.type !== 'directional')
      .map((placed) => localLight(placed, origin, profiles.addressOf(placed), groups.get(placed)!)),
    directional: distant.map((placed) => ({
      toLight: normalize(placed.placement.z),
      irradiance: scale(placed.light.color, placed.light.intensity),
      share: powerOf(placed) / directionalPower,
      group: groups.get(placed)!,
    })),
    directionalPower,
  };
}
