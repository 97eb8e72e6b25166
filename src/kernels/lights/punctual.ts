// Lights with no size, as in KHR_lights_punctual: point, spot and directional.
import { read, type RecordOf } from '../../math/records.ts';
import { saturate, square } from '../../math/scalar.ts';
import { dot, length, negate, scale, sub, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import { DIRECTIONAL_LIGHT, NONE, type LOCAL_LIGHT } from '../layouts.ts';
import type { World } from '../world.ts';
import { DIRECTIONAL, NO_SAMPLE, POINT_LIGHT, type LightSample } from './light.ts';
import { profileShare } from './profile.ts';

/** A point light is a spot whose cone lets everything through. */
export function samplePointLight(world: World, light: RecordOf<typeof LOCAL_LIGHT>, from: Vec3): LightSample {
  const toLight = sub(light.position, from);
  const distance = length(toLight);
  if (distance === 0) return NO_SAMPLE;
  const wi = scale(toLight, 1 / distance);
  const cone = square(saturate(light.coneOffset - dot(light.direction, wi) * light.coneScale));
  const beam = features.lightProfiles && light.profile !== NONE ? profileShare(world, light.profile, negate(wi)) : 1;
  return {
    kind: POINT_LIGHT,
    group: light.group,
    wi,
    distance,
    radiance: scale(light.intensity, (cone * beam) / square(distance)),
    pdf: 1,
    sharpness: 1,
  };
}

/** Picks one by its share. Scenes have few, so they are simply counted through. */
export function sampleDirectionalLight(world: World, u: number): LightSample {
  let sample = NO_SAMPLE;
  let remaining = u;
  for (let index = 0; index < world.header.directionalCount && remaining >= 0; index++) {
    const light = read(
      DIRECTIONAL_LIGHT,
      world.scene.tables,
      world.header.directionalLights + index * DIRECTIONAL_LIGHT.slots,
    );
    sample = {
      kind: DIRECTIONAL,
      group: light.group,
      wi: light.toLight,
      distance: FAR,
      radiance: light.irradiance,
      pdf: light.share,
      sharpness: 1,
    };
    remaining -= light.share;
  }
  return sample;
}
