// Presents an image that lives in main memory.

/** `data` has four display values a pixel, bottom row first. */
export function bitmapOf(width: number, height: number, data: Float32Array): Promise<ImageBitmap> {
  const stride = 4 * width;
  const bytes = new Uint8ClampedArray(stride * height);
  for (let row = 0; row < height; row++) {
    const [from, to] = [row * stride, (height - 1 - row) * stride];
    for (let index = 0; index < stride; index++) bytes[to + index] = data[from + index] * 255;
  }
  return createImageBitmap(new ImageData(bytes, width, height));
}
