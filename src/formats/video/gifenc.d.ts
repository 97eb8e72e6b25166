// Types for the parts that we use of gifenc, which ships none.

declare module 'gifenc/dist/gifenc.esm.js' {
  interface FrameOptions {
    palette?: number[][];
    /** In milliseconds. */
    delay: number;
    transparent: boolean;
    transparentIndex: number;
  }

  export function GIFEncoder(): {
    readonly stream: { reset(): void };
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };

  export function quantize(rgba: Uint8Array, mostColors: number): number[][];
}
