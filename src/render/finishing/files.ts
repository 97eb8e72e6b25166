// The backplate and the LUT, decoded. They join the picture after its samples.
import type { Lut } from '../../formats/images/cube-lut.ts';
import type { Photo } from '../../formats/images/photo.ts';
import type { SceneDocument } from '../../scene/document.ts';
import type { ImageFile } from '../../scene/materials/scene-material.ts';
import { backplateOf } from '../../scene/persistence/asset-hashes.ts';

export interface FinishingFiles {
  readonly photo?: Photo;
  readonly lut?: Lut;
}

export type FinishingKind = keyof FinishingFiles;
/** Rejects with an InputError that names the file. */
export type DecodeFinishing = (kind: FinishingKind, file: ImageFile) => Promise<Photo | Lut>;

/** Keeps the latest of each kind. */
export class FinishingCache {
  private readonly decode: DecodeFinishing;
  private readonly latest = new Map<FinishingKind, { readonly hash: string; readonly decoded: Promise<Photo | Lut> }>();

  constructor(decode: DecodeFinishing) {
    this.decode = decode;
  }

  async filesOf({ background, display }: Pick<SceneDocument, 'background' | 'display'>): Promise<FinishingFiles> {
    return {
      photo: (await this.load('photo', backplateOf({ background }))) as Photo | undefined,
      lut: (await this.load('lut', display.lut)) as Lut | undefined,
    };
  }

  private load(kind: FinishingKind, file: ImageFile | undefined): Promise<Photo | Lut> | undefined {
    if (!file) return undefined;
    if (this.latest.get(kind)?.hash !== file.hash)
      this.latest.set(kind, { hash: file.hash, decoded: this.decode(kind, file) });
    return this.latest.get(kind)?.decoded;
  }
}
