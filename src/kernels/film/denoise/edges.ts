// Finds the outlines and shadow edges, where most of a guide's noise is, and where more guide samples are therefore
// best spent.
import { loadPixel, type Pixels } from '../../../math/records.ts';
import { square } from '../../../math/scalar.ts';
import { dot, luminance, sub, vec4, xyz, type Vec4 } from '../../../math/vector.ts';
import { guidePixels, guidesAt, guidesNear, isUntraced, type GuideImages, type GuidePixels } from '../../guides.ts';
import { pixelNear } from '../pixel-near.ts';

export interface ContrastInputs {
  readonly mean: Pixels;
  readonly guides: GuideImages;
}

function contrastAlong({ mean, guides }: ContrastInputs, x: number, y: number, dx: number, dy: number): number {
  const ahead = guidesNear(guides, x + dx, y + dy);
  const behind = guidesNear(guides, x - dx, y - dy);
  let brightness = 0;
  for (let i = -1; i <= 1; i++) brightness += luminance(xyz(pixelNear(mean, x + i * dx, y + i * dy))) * (1 / 3);
  // A shadow-catching floor has less light than falls on it, or none.
  const light = Math.max(brightness, (ahead.direct + behind.direct) * (1 / 3), 1e-12);
  const turn = sub(ahead.normal, behind.normal);
  const tint = sub(ahead.albedo, behind.albedo);
  return square((ahead.direct - behind.direct) / light) + 0.25 * dot(turn, turn) + dot(tint, tint);
}

/** In x, from 0 to 1: how much the guides change across the pixel. */
export function contrastKernel(x: number, y: number, inputs: ContrastInputs): Vec4 {
  return vec4(Math.min(contrastAlong(inputs, x, y, 1, 0) + contrastAlong(inputs, x, y, 0, 1), 1), 0, 0, 0);
}

const LEAST_CONTRAST = 0.05;

/**
 * A mask for the guide kernel. An edge must stand out from its surroundings, which keeps the cost down where everything
 * is detail.
 */
export function edgeMaskKernel(x: number, y: number, { contrast }: { readonly contrast: Pixels }): Vec4 {
  let around = 0;
  for (let j = -6; j <= 6; j += 3) {
    for (let i = -6; i <= 6; i += 3) around += pixelNear(contrast, x + i, y + j).x * (1 / 25);
  }
  return vec4(0, 0, 0, loadPixel(contrast, x, y).x > around + LEAST_CONTRAST ? 0 : 1);
}

export interface OverlayInputs {
  readonly under: GuideImages;
  readonly over: GuideImages;
}

export function overlayKernel(x: number, y: number, { under, over }: OverlayInputs): GuidePixels {
  const top = guidesAt(over, x, y);
  return guidePixels(isUntraced(top) ? guidesAt(under, x, y) : top);
}
