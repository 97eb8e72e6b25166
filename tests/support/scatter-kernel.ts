// A kernel that scatters one ray off one material, so that tests can run the materials in float32.
import { evalBsdf, prepareBsdf, sampleBsdf } from '../../src/kernels/materials/bsdf.ts';
import type { SceneBuffers } from '../../src/kernels/scene.ts';
import { frameAround } from '../../src/math/frame.ts';
import { layout, read } from '../../src/math/records.ts';
import { dot, ONE, vec2, vec3, vec4, ZERO, type Vec4 } from '../../src/math/vector.ts';

/** Stored in `geometry`, one for each pixel of a row. */
export const TRIAL = layout({
  material: 'float',
  front: 'float',
  geometricNormal: 'vec3',
  normal: 'vec3',
  wo: 'vec3',
  wi: 'vec3',
  u: 'vec3',
});

export interface ScatterInputs {
  readonly scene: SceneBuffers;
}

/** The weight and density of a sample, then the value and density towards `wi`. Colours are summed. */
export function scatterKernel(x: number, _y: number, { scene }: ScatterInputs): Vec4 {
  const { material, front, geometricNormal, normal, wo, wi, u } = read(TRIAL, scene.geometry, x * TRIAL.slots);
  const coordinates = {
    uv0: vec2(0, 0),
    uv1: vec2(0, 0),
    color: vec4(1, 1, 1, 1),
    dressing: 0,
    position: vec3(0, 0, 0),
    normal: vec3(0, 0, 1),
  };
  const frame = frameAround(normal);
  const surface = {
    ...frame,
    secondTangent: frame.tangent,
    secondBitangent: frame.bitangent,
    position: ZERO,
    geometricNormal,
    front: front > 0,
    coordinates,
    material,
  };
  const bsdf = prepareBsdf(scene, surface, wo, { channel: 2, surround: 1, smoothAlpha: 0 });
  const sample = sampleBsdf(scene, bsdf, u);
  const towards = evalBsdf(scene, bsdf, wi);
  return vec4(dot(sample.weight, ONE), sample.pdf, dot(towards.value, ONE), towards.pdf);
}
