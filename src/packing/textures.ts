// Packs images into `texels`: each once, and scaled down if together they pass the budget.
import { slotsPerRow } from '../kernels/textures/layout.ts';
import { packBytes } from '../math/bytes.ts';
import type { Slots } from '../math/records.ts';
import { vec3 } from '../math/vector.ts';
import type { Bitmap } from '../scene/material.ts';
import { shrinkBitmap } from './shrink-bitmap.ts';

/** 120 MB, which is within the 128 MiB that WebGPU allows one buffer. */
const TEXEL_BUDGET = 30_000_000;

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

const slotsOf = ({ width, height }: StoredPlane): number => slotsPerRow(width) * height;

/** Halves the largest plane until all fit. Among equals, colour goes last, because blur shows most there. */
function fitToBudget(planes: readonly StoredPlane[], budget: number): void {
  const rank = (plane: StoredPlane): number => plane.width * plane.height - (plane.srgb ? 0.5 : 0);
  let slots = planes.reduce((sum, plane) => sum + slotsOf(plane), 0);
  while (4 * slots > budget) {
    const largest = planes.reduce((a, b) => (rank(b) > rank(a) ? b : a));
    if (rank(largest) <= 1) return;
    slots -= slotsOf(largest);
    largest.width = Math.ceil(largest.width / 2);
    largest.height = Math.ceil(largest.height / 2);
    slots += slotsOf(largest);
  }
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
  readonly #slots: number = 0;

  constructor(wanted: readonly Plane[], budget = TEXEL_BUDGET) {
    for (const { image, channels, srgb } of wanted) {
      const plane = { image, channels, srgb, firstTexel: 0, width: image.width, height: image.height };
      this.#byImage.set(image, { [channels]: plane, ...this.#byImage.get(image) });
    }
    this.#planes = [...this.#byImage.values()].flatMap((planes) => Object.values(planes));
    fitToBudget(this.#planes, budget);
    for (const plane of this.#planes) {
      plane.firstTexel = this.#slots;
      this.#slots += slotsOf(plane);
    }
  }

  #find({ image, channels }: Plane): StoredPlane | undefined {
    return this.#byImage.get(image)?.[channels];
  }

  /** Whether it has these planes, and keeps no image that they do not use. */
  serves(wanted: readonly Plane[]): boolean {
    return wanted.every((plane) => this.#find(plane)) && new Set(wanted.map(({ image }) => image)).size === this.#byImage.size;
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
    const { image, width, height } = shrunk.reduce((a, b) => (b.image.width * b.image.height > a.image.width * a.image.height ? b : a));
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
