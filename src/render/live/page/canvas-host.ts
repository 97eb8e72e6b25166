// The canvas in the page: its size in device pixels, and a fresh one when a worker that crashed has taken the last with
// it.
import type { Size } from '../../../math/size.ts';

export class CanvasHost {
  private canvas: HTMLCanvasElement;
  private readonly borrowed: boolean;
  private transferred = false;
  private readonly observer: ResizeObserver;
  private readonly listening = new AbortController();
  private readonly onResize: () => void;

  constructor(host: HTMLElement, onResize: () => void) {
    this.onResize = onResize;
    this.borrowed = host instanceof HTMLCanvasElement;
    this.canvas = host instanceof HTMLCanvasElement ? host : host.appendChild(document.createElement('canvas'));
    const { style, width, height } = this.canvas;
    if (!this.borrowed) Object.assign(style, { display: 'block', width: '100%', height: '100%' });
    // Frames come in many sizes. Were they to size the element, each would cause another resize.
    Object.assign(style, {
      contain: 'size',
      containIntrinsicSize: `${width}px ${height}px`,
      aspectRatio: `${width} / ${height}`,
    });
    this.observer = new ResizeObserver(onResize);
    this.observer.observe(this.canvas);
    this.watchPixelRatio();
  }

  get element(): HTMLCanvasElement {
    return this.canvas;
  }

  get bounds(): DOMRect {
    return this.canvas.getBoundingClientRect();
  }

  /** Undefined while the canvas is not laid out. */
  size(maxPixelRatio: number): Size | undefined {
    const { clientWidth, clientHeight } = this.canvas;
    const ratio = Math.min(devicePixelRatio, maxPixelRatio);
    if (clientWidth === 0 || clientHeight === 0) return undefined;
    return {
      width: Math.max(Math.round(clientWidth * ratio), 1),
      height: Math.max(Math.round(clientHeight * ratio), 1),
    };
  }

  /** A canvas can be transferred only once, so after the first time a copy takes its place. */
  transfer(): OffscreenCanvas {
    if (this.transferred) this.replace();
    this.transferred = true;
    return this.canvas.transferControlToOffscreen();
  }

  private replace(): void {
    const copy = this.canvas.cloneNode() as HTMLCanvasElement;
    this.observer.unobserve(this.canvas);
    this.canvas.replaceWith(copy);
    this.canvas = copy;
    this.observer.observe(copy);
  }

  /** Moving to another screen changes the ratio, and not the element's size. */
  private watchPixelRatio(): void {
    const onChange = (): void => {
      this.watchPixelRatio();
      this.onResize();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, {
      once: true,
      signal: this.listening.signal,
    });
  }

  dispose(): void {
    this.observer.disconnect();
    this.listening.abort();
    if (!this.borrowed) this.canvas.remove();
  }
}
