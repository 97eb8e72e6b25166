// The canvas that the page handed over. Each frame replaces the last in one step, whatever its size, so it is never
// blank in between.

export class CanvasScreen {
  private readonly canvas: OffscreenCanvas;
  private readonly context: ImageBitmapRenderingContext;
  private blank = true;

  constructor(canvas: OffscreenCanvas) {
    const context = canvas.getContext('bitmaprenderer');
    if (!context) throw new Error('This browser cannot draw on a canvas from a worker.');
    this.canvas = canvas;
    this.context = context;
  }

  show(frame: ImageBitmap): void {
    if (this.canvas.width !== frame.width) this.canvas.width = frame.width;
    if (this.canvas.height !== frame.height) this.canvas.height = frame.height;
    this.context.transferFromImageBitmap(frame);
    this.blank = false;
  }

  async thumbnail(size: number): Promise<Blob | undefined> {
    if (this.blank) return undefined;
    const { width, height } = this.canvas;
    const [smallWidth, smallHeight] = [width, height].map((side) =>
      Math.max(Math.round((side * size) / Math.max(width, height)), 1),
    );
    const small = new OffscreenCanvas(smallWidth, smallHeight);
    const context = small.getContext('2d');
    if (!context) return undefined;
    context.imageSmoothingQuality = 'high';
    context.drawImage(this.canvas, 0, 0, smallWidth, smallHeight);
    return small.convertToBlob();
  }
}
