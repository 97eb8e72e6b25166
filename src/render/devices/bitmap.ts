// Presents an image that lives in main memory.

let context: OffscreenCanvasRenderingContext2D | null | undefined;

/** `data` has four display values a pixel, bottom row first. */
export function bitmapOf(width: number, height: number, data: Float32Array): ImageBitmap {
  const stride = 4 * width;
  const bytes = new Uint8ClampedArray(stride * height);
  for (let row = 0; row < height; row++) {
    const [from, to] = [row * stride, (height - 1 - row) * stride];
    for (let index = 0; index < stride; index++) bytes[to + index] = data[from + index] * 255;
  }
  // In Firefox, createImageBitmap would wait for the UI thread. During a screenshot that waits for this one, and both
  // would freeze.
  context ??= new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('This browser cannot draw on a canvas from a worker.');
  const { canvas } = context;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.putImageData(new ImageData(bytes, width, height), 0, 0);
  return canvas.transferToImageBitmap();
}
