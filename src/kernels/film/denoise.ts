// An edge-avoiding à-trous filter (Dammertz et al. 2010), steered by variance as in SVGF (Schied et al. 2017).
import { loadPixel, type Pixels } from '../../math/records.ts';
import { clamp, square } from '../../math/scalar.ts';
import { add, add4, dot, mul, scale4, splat, sub, vec4, withW, xyz, type Vec3, type Vec4 } from '../../math/vector.ts';
import { decodeGuides } from '../guides.ts';
import { squaredDifference } from './statistics.ts';

const albedoAt = (guides: Pixels, x: number, y: number): Vec3 => add(decodeGuides(loadPixel(guides, x, y)).albedo, splat(0.02));

export interface DemodulateInputs {
  readonly mean: Pixels;
  readonly guides: Pixels;
}

export function demodulateKernel(x: number, y: number, { mean, guides }: DemodulateInputs): Vec4 {
  const albedo = albedoAt(guides, x, y);
  const color = loadPixel(mean, x, y);
  return vec4(color.x / albedo.x, color.y / albedo.y, color.z / albedo.z, color.w);
}

export interface FilterInputs {
  readonly light: Pixels;
  readonly guides: Pixels;
  readonly step: number;
}

export function filterKernel(x: number, y: number, { light, guides, step }: FilterInputs): Vec4 {
  const own = loadPixel(light, x, y);
  const { normal } = decodeGuides(loadPixel(guides, x, y));
  let sum = vec4(0, 0, 0, 0);
  let total = 0;
  for (let j = -1; j <= 1; j++) {
    for (let i = -1; i <= 1; i++) {
      const column = clamp(x + i * step, 0, light.width - 1);
      const row = clamp(y + j * step, 0, light.height - 1);
      const other = loadPixel(light, column, row);
      const turn = sub(decodeGuides(loadPixel(guides, column, row)).normal, normal);
      const weight = 1 / square(1 + 20 * dot(turn, turn) + step * squaredDifference(own, other));
      sum = add4(sum, scale4(other, weight));
      total += weight;
    }
  }
  return scale4(sum, 1 / total);
}

export function remodulateKernel(x: number, y: number, { mean, guides }: DemodulateInputs): Vec4 {
  const light = loadPixel(mean, x, y);
  return withW(mul(xyz(light), albedoAt(guides, x, y)), light.w);
}
