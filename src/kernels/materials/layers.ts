// Stacks a material's lobes as glTF does: clearcoat over sheen over specular over diffuse.
// Each layer gets the light that those above did not return, so the stack neither gains energy nor loses it.
import { frameAround } from '../../math/frame.ts';
import type { Slots } from '../../math/records.ts';
import { maxComponent, scale, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { Surface } from '../scene.ts';
import { NO_CLEARCOAT, prepareClearcoat, type Clearcoat } from './clearcoat.ts';
import type { Diffuse } from './diffuse.ts';
import type { Parameters } from './parameter-record.ts';
import { alongGrain, brushedFrame, leaning, mappedNormal, reflectingNormal } from './shading-frame.ts';
import { NO_SHEEN, prepareSheen, type Sheen } from './sheen.ts';
import { NO_SPECULAR, prepareSpecular, type Specular } from './specular.ts';

export interface Layers {
  readonly clearcoat: Clearcoat;
  readonly sheen: Sheen;
  readonly specular: Specular;
  readonly diffuse: Diffuse;
  /** The share of the light that gets past the clearcoat, and past the sheen as well. */
  readonly belowCoat: number;
  readonly belowSheen: number;
}

function clearcoatOf(lookup: Slots, p: Parameters, surface: Surface, wo: Vec3): Clearcoat {
  if (!features.clearcoat || p.clearcoat === 0) return NO_CLEARCOAT;
  const mapped = features.clearcoatNormalTexture ? mappedNormal(surface, p.mappedCoatNormal) : surface.normal;
  const normal = features.clearcoatNormalTexture && features.projections ? leaning(mapped, p.coatLean) : mapped;
  return prepareClearcoat(lookup, p, reflectingNormal(normal, surface.geometricNormal, wo), wo);
}

function specularOf(lookup: Slots, p: Parameters, surface: Surface, normal: Vec3, wo: Vec3, channel: number): Specular {
  if (!features.specular || p.specular + p.metallic + p.transmission + p.iridescence === 0) return NO_SPECULAR;
  const frame =
    features.anisotropy && p.anisotropy > 0
      ? brushedFrame(
          features.patterns || features.projections ? alongGrain(surface, p.grain) : surface,
          normal,
          p.anisotropyDirection,
        )
      : frameAround(normal);
  return prepareSpecular(lookup, p, frame, wo, surface.front, channel);
}

export function prepareLayers(lookup: Slots, p: Parameters, surface: Surface, wo: Vec3, channel: number): Layers {
  const mapped = features.normalTexture ? mappedNormal(surface, p.mappedNormal) : surface.normal;
  const normal = features.patterns || features.projections ? leaning(mapped, p.lean) : mapped;
  // The diffuse lobe ignores the view, so it keeps the true normal, and shades smoothly right to the outline.
  const facing = reflectingNormal(normal, surface.geometricNormal, wo);

  const clearcoat = clearcoatOf(lookup, p, surface, wo);
  const sheen = features.sheen && maxComponent(p.sheenColor) > 0 ? prepareSheen(lookup, p, facing, wo) : NO_SHEEN;
  const specular = specularOf(lookup, p, surface, facing, wo, channel);
  const through = features.diffuseTransmission ? specular.finish.entering * p.diffuseTransmission : 0;
  const diffuse = {
    normal,
    albedo: scale(p.baseColor, specular.finish.entering - through),
    transmitted: scale(p.diffuseTransmissionColor, through),
  };
  const belowCoat = 1 - clearcoat.albedo;
  return {
    clearcoat,
    sheen,
    specular,
    diffuse,
    belowCoat,
    belowSheen: belowCoat * Math.max(1 - maxComponent(sheen.albedo), 0),
  };
}
