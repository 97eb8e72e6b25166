// Cutting a picture into rectangles, and copying them out of it and back.
import { SETTLE_BLOCK } from '../../kernels/film/statistics.ts';
import type { Size } from '../../math/size.ts';
import type { Rectangle } from '../film/film.ts';

/**
 * Tiles of nearly one size with no side over `tileSize`, top row first, that cut through no block of adaptive sampling.
 */
export function tilesOf({ width, height }: Size, tileSize: number): Rectangle[] {
  const stepFor = (length: number): number =>
    Math.ceil(length / Math.ceil(length / tileSize) / SETTLE_BLOCK) * SETTLE_BLOCK;
  const [across, up] = [stepFor(width), stepFor(height)];
  const tiles: Rectangle[] = [];
  for (let bottom = (Math.ceil(height / up) - 1) * up; bottom >= 0; bottom -= up) {
    for (let left = 0; left < width; left += across) {
      tiles.push({ left, bottom, width: Math.min(across, width - left), height: Math.min(up, height - bottom) });
    }
  }
  return tiles;
}

/** The tile with `margin` more pixels on each side, as far as the picture goes. */
export function withMargin(tile: Rectangle, margin: number, picture: Size): Rectangle {
  const left = Math.max(tile.left - margin, 0);
  const bottom = Math.max(tile.bottom - margin, 0);
  const right = Math.min(tile.left + tile.width + margin, picture.width);
  const top = Math.min(tile.bottom + tile.height + margin, picture.height);
  return { left, bottom, width: right - left, height: top - bottom };
}

/** Copies a rectangle out of an image `width` pixels wide. */
export function crop(image: Float32Array, width: number, area: Rectangle, channels: number): Float32Array {
  const part = new Float32Array(area.width * area.height * channels);
  for (let row = 0; row < area.height; row++) {
    const start = ((area.bottom + row) * width + area.left) * channels;
    part.set(image.subarray(start, start + area.width * channels), row * area.width * channels);
  }
  return part;
}

/** The reverse of `crop`. */
export function paste(image: Float32Array, width: number, area: Rectangle, channels: number, part: Float32Array): void {
  const rowLength = area.width * channels;
  for (let row = 0; row < area.height; row++) {
    image.set(
      part.subarray(row * rowLength, (row + 1) * rowLength),
      ((area.bottom + row) * width + area.left) * channels,
    );
  }
}
