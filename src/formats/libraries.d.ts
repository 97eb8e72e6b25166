// Types for the parts that we use of libraries that ship none.

declare module 'three' {
  export const FloatType: number;
}

declare module 'three/addons/loaders/EXRLoader.js' {
  export class EXRLoader {
    setDataType(type: number): this;
    parse(buffer: ArrayBuffer): { data: Float32Array };
  }
}

declare module 'bmpimagejs' {
  export function decode(buffer: ArrayBuffer): { width: number; height: number; pixels: Uint8Array };
}

declare module 'utif2/UTIF.js' {
  export type Page = Partial<Record<`t${number}`, ArrayLike<number>>> & {
    readonly data: Uint8Array;
    readonly isLE: boolean;
  };
  const UTIF: {
    decode(buffer: ArrayBuffer): Page[];
    decodeImage(buffer: ArrayBuffer, page: Page): void;
    toRGBA8(page: Page): Uint8Array;
    JpegDecoder: new () => {
      readonly width: number;
      readonly height: number;
      parse(bytes: Uint8Array): void;
      getData(options: { width: number; height: number; forceRGB: boolean; isSourcePDF: boolean }): Uint8ClampedArray;
    };
  };
  export default UTIF;
}

declare module 'lcms-wasm' {
  export const TYPE_RGB_8: number;
  export const TYPE_CMYK_8: number;
  export function instantiate(
    options: object,
  ): Promise<{
    cmsOpenProfileFromMem(bytes: Uint8Array, length: number): number;
    cmsCreate_sRGBProfile(): number;
    cmsCreateTransform(
      from: number,
      fromType: number,
      to: number,
      toType: number,
      intent: number,
      flags: number,
    ): number;
    cmsDoTransform(transform: number, pixels: Uint8Array, count: number): Uint8Array;
  }>;
}
