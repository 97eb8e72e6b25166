// The light that goes through smooth glass without being scattered. It is all that a shadow ray asks of a material.
import { toWorld } from '../../math/frame.ts';
import { scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { SceneBuffers, Surface } from '../scene.ts';
import { facetResponse } from './finish.ts';
import { refract } from './fresnel.ts';
import { MIN_ALPHA } from './ggx.ts';
import { prepareLayers } from './layers.ts';
import { parametersAt, type Setting } from './parameters.ts';
import { alphaFor, bendsLight } from './specular.ts';

export interface ClearPassage {
  readonly value: Vec3;
  readonly wi: Vec3;
  readonly bends: boolean;
}

export function passClear(scene: SceneBuffers, surface: Surface, wo: Vec3, setting: Setting): ClearPassage {
  const parameters = parametersAt(scene, surface, setting);
  // With the roughness a constant, all that serves rough surfaces is folded away.
  const { specular, belowSheen } = prepareLayers(
    scene.lookup,
    { ...parameters, roughness: 0, anisotropy: 0 },
    surface,
    wo,
    setting.channel,
  );
  const { ggx, finish } = specular;
  const isClear = specular.transmits && alphaFor(parameters, setting.channel).x < MIN_ALPHA;
  return {
    value: isClear ? scale(facetResponse(finish, ggx.wo.z).transmitted, belowSheen) : ZERO,
    wi: toWorld(ggx.frame, refract(ggx.wo, vec3(0, 0, 1), ggx.wo.z, finish.eta)),
    bends: bendsLight(specular),
  };
}
