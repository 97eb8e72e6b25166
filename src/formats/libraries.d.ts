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
