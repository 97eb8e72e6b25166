// Chooses the sizes that the live picture goes through.
import type { Size } from '../../../math/size.ts';
import type { Device } from '../../device.ts';
import { hasGpu } from '../../engine.ts';

/**
 * While the camera moves, a frame should take about this long, and may take a fifth more or less before the size
 * changes.
 */
const FRAME_MS = 34;
const SLACK = 1.2;

/** What the sides may be divided by. Few enough that the size does not change with every frame. */
const DIVISORS = [1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32];
/** Below this nothing can be made out, so a slow device gets fewer frames instead. */
const LEAST_PIXELS = 4000;

const pixelsOf = ({ width, height }: Size): number => width * height;

const divided = ({ width, height }: Size, divisor: number): Size => ({
  width: Math.max(Math.round(width / divisor), 1),
  height: Math.max(Math.round(height / divisor), 1),
});

/**
 * The window's size, up to 4K for a GPU and full HD for a processor, which would take many seconds over one sample of
 * more.
 */
export function fullSize(window: Size, device: Device): Size {
  const most = Math.min(hasGpu(device) ? 3840 * 2160 : 1920 * 1080, 0.99 * device.maxImagePixels);
  return divided(window, Math.max(Math.sqrt(pixelsOf(window) / most), 1));
}

export class Resolution {
  /** How many pixels a moving frame can afford. */
  private pixels: number;
  private readonly recent: number[] = [];

  constructor(device: Device) {
    this.pixels = hasGpu(device) ? 250_000 : 12_000;
  }

  /** The sizes from a moving frame's up to, but not including, the full one. The first may equal the full one. */
  previewSizes(full: Size): Size[] {
    const divisor =
      DIVISORS.find((candidate) => pixelsOf(divided(full, candidate)) <= this.pixels * SLACK) ??
      DIVISORS[DIVISORS.length - 1];
    const sizes = [divided(full, divisor)];
    for (let finer = divisor / 2; finer > 1.6; finer /= 2) sizes.push(divided(full, finer));
    return sizes;
  }

  record(size: Size, ms: number): void {
    // The median of the last three, because a frame that compiled or waited says nothing about the next.
    this.recent.push((pixelsOf(size) * FRAME_MS) / Math.max(ms, 1));
    if (this.recent.length > 3) this.recent.shift();
    if (this.recent.length < 3) return;
    const [, affordable] = this.recent.toSorted((a, b) => a - b);
    if (affordable > this.pixels * SLACK || affordable < pixelsOf(size) / SLACK)
      this.pixels = Math.max(affordable, LEAST_PIXELS);
  }
}
