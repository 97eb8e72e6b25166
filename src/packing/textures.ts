// Packs images into `texels`: each once, and scaled down if together they pass the budget.
import { slotsPerRow } from '../kernels/textures/layout.ts';
import { packBytes } from '../math/bytes.ts';
import type { Slots } from '../math/records.ts';
import type { Size } from '../math/size.ts';
import { vec3 } from '../math/vector.ts';
import type { Bitmap } from '../scene/material.ts';
import { shrinkBitmap } from './shrink-bitmap.ts';

/** The 128 MiB that WebGPU guarantees a buffer. */
export const GUARANTEED_TEXELS = 2 ** 25;

/** The part of an image that a texture reads. Few images need their alpha, so it is stored apart, as a grey image. */
export interface Plane {
  readonly image: Bitmap;
  readonly channels: 'color' | 'alpha';
  readonly srgb: boolean;
}

interface StoredPlane extends Plane {
  firstTexel: number;
  width: number;
  height: number;
}

const slotsOf = ({ width, height }: Size): number => slotsPerRow(width) * height;

/** The same shape, with at most this many texels. */
function sizeWithin({ width, height }: Size, texels: number): Size {
  const factor = Math.min(Math.sqrt(texels / (width * height)), 1);
  return { width: Math.max(Math.floor(factor * width), 1), height: Math.max(Math.floor(factor * height), 1) };
}

/** Finds the most texels that any one plane may have. Smaller planes stay whole, and all larger ones get that many. */
function fitToBudget(planes: readonly StoredPlane[], budget: number): void {
  const fits = (share: number): boolean =>
    4 * planes.reduce((sum, { image }) => sum + slotsOf(sizeWithin(image, share)), 0) <= budget;
  if (fits(Infinity)) return;
  let [share, tooMuch] = [1, budget + 1];
  while (tooMuch - share > 1) {
    const middle = Math.floor((share + tooMuch) / 2);
    if (fits(middle)) share = middle;
    else tooMuch = middle;
  }
  for (const plane of planes) Object.assign(plane, sizeWithin(plane.image, share));
}

const isShrunk = ({ image, width, height }: StoredPlane): boolean => width !== image.width || height !== image.height;

function writePlane(texels: Slots, plane: StoredPlane): void {
  const { width, height, firstTexel } = plane;
  const { data } = isShrunk(plane) ? shrinkBitmap(plane.image, width, height, plane.srgb) : plane.image;
  const [red, green, blue] = plane.channels === 'alpha' ? [3, 3, 3] : [0, 1, 2];
  for (let row = 0, from = 0; row < height; row++) {
    const start = 4 * (firstTexel + row * slotsPerRow(width));
    for (let column = 0; column < width; column++, from += 4) {
      texels[start + column] = packBytes(vec3(data[from + red], data[from + green], data[from + blue]));
    }
  }
}

/** Where each of a set of planes lies in `texels`. */
export class TexelPlan {
  readonly #byImage = new Map<Bitmap, Partial<Record<Plane['channels'], StoredPlane>>>();
  readonly #planes: StoredPlane[];
  readonly #budget: number;
  readonly #slots: number = 0;

  constructor(wanted: readonly Plane[], budget = GUARANTEED_TEXELS) {
    for (const { image, channels, srgb } of wanted) {
      const plane = { image, channels, srgb, firstTexel: 0, width: image.width, height: image.height };
      this.#byImage.set(image, { [channels]: plane, ...this.#byImage.get(image) });
    }
    this.#planes = [...this.#byImage.values()].flatMap((planes) => Object.values(planes));
    this.#budget = budget;
    fitToBudget(this.#planes, budget);
    for (const plane of this.#planes) {
      plane.firstTexel = this.#slots;
      this.#slots += slotsOf(plane);
    }
  }

  #find({ image, channels }: Plane): StoredPlane | undefined {
    return this.#byImage.get(image)?.[channels];
  }

  /**
   * Whether it has these planes, and keeps no image that they do not use, and would be no different under this budget.
   */
  serves(wanted: readonly Plane[], budget = GUARANTEED_TEXELS): boolean {
    if (budget !== this.#budget && (4 * this.#slots > budget || this.#planes.some(isShrunk))) return false;
    return (
      wanted.every((plane) => this.#find(plane)) &&
      new Set(wanted.map(({ image }) => image)).size === this.#byImage.size
    );
  }

  placeOf(wanted: Plane): Pick<StoredPlane, 'firstTexel' | 'width' | 'height'> {
    const stored = this.#find(wanted);
    if (!stored) throw new Error('A texture was asked for that is not in the plan.');
    return { firstTexel: stored.firstTexel, width: stored.width, height: stored.height };
  }

  get warnings(): string[] {
    const shrunk = this.#planes.filter(isShrunk);
    if (shrunk.length === 0) return [];
    const count = new Set(shrunk.map(({ image }) => image)).size;
    const { image, width, height } = shrunk.reduce((a, b) =>
      b.image.width * b.image.height > a.image.width * a.image.height ? b : a,
    );
    const change = `from ${image.width}×${image.height} to ${width}×${height}`;
    if (count === 1) return [`A texture was scaled down to fit in memory, ${change}.`];
    return [`${count} textures were scaled down to fit in memory, the largest ${change}.`];
  }

  pack(): Slots {
    const texels = new Float32Array(4 * Math.max(this.#slots, 1));
    for (const plane of this.#planes) writePlane(texels, plane);
    return texels;
  }
}
